package org.rorqual.internal.model.baleen;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.SourceModel;
import org.rorqual.internal.model.Survey;

/**
 * A checked BALEEN II problem.
 *
 * @param catches by year from {@code firstYear}, then by {@link #FEMALE} or {@link #MALE} plus {@link #FROM_ALL} if they
 *     come from all aged 1 and over and not from the mature
 * @param relativeSeries the abundance series with an estimated q
 */
public record BaleenProblem(
        int firstYear,
        int endYear,
        Setting mortality,
        Maturity maturity,
        double[][] catches,
        boolean cappedBirths,
        Part densityDependence,
        Msy msy,
        List<Integer> capacityYears,
        double beta,
        double mostRatio,
        @Nullable RecruitmentSeries recruitment,
        List<Survey> surveys,
        Set<String> relativeSeries,
        Setting cvAdd) {
    public static final int FEMALE = 0;
    public static final int MALE = 1;
    public static final int FROM_ALL = 2;

    /** A part of the stock. */
    public enum Part {
        MATURE("the mature", "MSYR_mature"),
        AGES_1_PLUS("ages 1+", "MSYR_1plus");

        final String label;
        final String msyrName;

        Part(String label, String msyrName) {
            this.label = label;
            this.msyrName = msyrName;
        }

        Part other() {
            return this == MATURE ? AGES_1_PLUS : MATURE;
        }
    }

    /** How a setting enters the model. A held one is a parameter between equal bounds. */
    public enum Use {
        CONSTANT,
        HELD,
        ESTIMATED
    }

    /** M or the additional CV. The value of an estimated one is its start. */
    public record Setting(double value, Use use) {}

    /**
     * The maturity ogive, and how it acts.
     *
     * @param ogive the share mature by age, from calves to the plus group
     * @param byAge whether that share is mature whatever was caught before; if not, maturity is a stage
     */
    public record Maturity(double[] ogive, boolean byAge) {
        /** The logistic ogive: nothing mature below {@code firstAge}, everything in the plus group. */
        public static Maturity logistic(double age50, double age95, int firstAge, int plusGroup, boolean byAge) {
            return new Maturity(
                    IntStream.rangeClosed(0, plusGroup)
                            .mapToDouble(age -> age < firstAge
                                    ? 0
                                    : age == plusGroup
                                            ? 1
                                            : 1 / (1 + StrictMath.pow(19, (age50 - age) / (age95 - age50))))
                            .toArray(),
                    byAge);
        }

        int plusGroup() {
            return ogive.length - 1;
        }
    }

    /**
     * The point of highest yield from one part of the stock.
     *
     * @param level MSYL
     * @param rate a fixed MSYR, or null to estimate it up to {@code mostRate}
     */
    public record Msy(Part on, double level, @Nullable Double rate, double mostRate) {}

    /**
     * Numbers at one age, summed over the years from {@code halfWidth} before each listed year to as many after it.
     *
     * @param source a fitted model that the numbers and M came from, and whose bootstrap redraws them
     */
    public record RecruitmentSeries(
            int age,
            int halfWidth,
            int[] years,
            double[] numbers,
            @Nullable SourceModel source) {}

    int years() {
        return endYear - firstYear + 1;
    }

    /** The levels of K: K1, then one for each ratio. */
    int levels() {
        return Math.max(1, capacityYears.size());
    }
}
