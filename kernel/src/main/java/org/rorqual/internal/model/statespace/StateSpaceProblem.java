package org.rorqual.internal.model.statespace;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fishery.Curve;
import org.rorqual.internal.fishery.Fishery;

/**
 * Settings bound to data, as plain values. Years, ages and fleets count from 0.
 *
 * <p>A key couples parameters of one kind, such as q: equal keys share a parameter, across fleets too, and {@link #NONE} has
 * none. Keys need not be consecutive. A key that no observation or state uses gives no parameter.
 *
 * @param years more than the fishery's, where surveys run past the catches
 * @param mScale the factor on M; null to estimate it
 * @param fleets the catch, then the surveys
 * @param observations in any order. They are kept by year, fleet and age, which is the order of a simulated data set
 * @param redrawsStates whether a simulation draws new states from their processes, and not only new observations
 */
public record StateSpaceProblem(
        Fishery fishery,
        int years,
        @Nullable Double mScale,
        Fishing fishing,
        Numbers numbers,
        List<Fleet> fleets,
        List<Observation> observations,
        boolean redrawsStates) {
    public static final int NONE = -1;

    /** The correlation of the steps of states i and j: 0, rho, {@code rho^abs(i - j)} or 0.99. */
    public enum Steps {
        INDEPENDENT,
        COMPOUND,
        AUTOREGRESSIVE,
        PARALLEL
    }

    /**
     * The random walk of ln F.
     *
     * @param state by age: its state, or NONE if it is unfished. States count from 0, without gaps
     * @param sdKey by state
     */
    public record Fishing(int[] state, int[] sdKey, Steps steps) {}

    /**
     * The process of ln N.
     *
     * @param sdKey by age
     * @param curve null for a random walk of recruits
     * @param period by year, the key of the mean that {@link Curve#MEAN} takes; unused otherwise
     */
    public record Numbers(int[] sdKey, @Nullable Curve curve, int[] period) {}

    /** What a fleet observes. All but the first two are one number a year, which stands at age 0. */
    public enum Measure {
        CATCH_AT_AGE,
        NUMBERS_AT_AGE,
        SSB,
        CATCH_WEIGHT,
        FISHABLE_BIOMASS,
        BIOMASS,
        NUMBERS,
        FBAR;

        public boolean byAge() {
            return this == CATCH_AT_AGE || this == NUMBERS_AT_AGE;
        }
    }

    /** How the errors of one fleet's year are correlated: SAM's ID, AR and US. */
    public enum Errors {
        INDEPENDENT,
        AUTOREGRESSIVE,
        UNSTRUCTURED
    }

    /**
     * A fleet's keys, each by the model's ages.
     *
     * @param power the b of {@code ln q + b ln X}
     * @param link the k of a variance link
     * @param distance of the step from each age to the next, where errors are autoregressive
     */
    public record Keys(int[] q, int[] power, int[] sd, int[] link, int[] distance) {}

    /**
     * The catch, or a survey.
     *
     * @param timing the share of the year's mortality that comes before a survey
     * @param plusGroup whether a survey's last age holds the sum from there up
     * @param knownVariances whether the weights of its observations are their variances
     * @param ageing empty if all ages are exact. Otherwise by year: null, or the chance of each read age (row) for each true age
     */
    public record Fleet(
            String name,
            Measure measure,
            double timing,
            int firstAge,
            int lastAge,
            boolean plusGroup,
            Keys keys,
            Errors errors,
            boolean knownVariances,
            List<double @Nullable [][]> ageing) {}

    /**
     * One value above zero, on the natural scale. A catch must be at a fished age.
     *
     * @param weight NaN for none
     * @param extraSdKey of a factor on its SD
     * @param scaleKey of the scale that its prediction is divided by
     */
    public record Observation(
            int year, int fleet, int age, double value, double weight, int extraSdKey, int scaleKey) {}

    public StateSpaceProblem {
        fleets = List.copyOf(fleets);
        observations = observations.stream()
                .sorted(Comparator.comparingInt(Observation::year)
                        .thenComparingInt(Observation::fleet)
                        .thenComparingInt(Observation::age))
                .toList();
    }

    public int firstYear() {
        return fishery.firstYear();
    }

    public int firstAge() {
        return fishery.firstAge();
    }

    public boolean plusGroup() {
        return fishery.plusGroup();
    }

    public int ages() {
        return fishing.state.length;
    }

    /** The number of states of ln F in each year. */
    public int fStates() {
        return fishing.sdKey.length;
    }

    /** The states of one year: ln N by age, and then ln F. */
    public int statesPerYear() {
        return ages() + fStates();
    }
}
