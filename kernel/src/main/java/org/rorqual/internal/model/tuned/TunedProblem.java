package org.rorqual.internal.model.tuned;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fishery.Biology;
import org.rorqual.internal.fishery.Fishery;
import org.rorqual.internal.fishery.Reference;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.stock.Span;

/**
 * A tuned VPA's settings bound to data. Tables run by age and then by year, both counted from 0, with at least one more year of biology
 * than of catches. Null marks a value that is estimated, or a part that is left out.
 *
 * @param ratios of F at the oldest age to that at the one before, by the first year of each block
 * @param recruitment the given numbers of the first age in the last year
 * @param carriesFAfter the share of the year after the last past which an index meets the last year's F, and not 0
 * @param fbar the ages whose mean F is reported
 */
public record TunedProblem(
        int firstYear,
        int firstAge,
        double[][] catches,
        Biology biology,
        boolean baranov,
        boolean plusGroup,
        List<Ratio> ratios,
        LastYear lastYear,
        @Nullable Double recruitment,
        double carriesFAfter,
        List<Index> indices,
        Fitting fitting,
        Span fbar,
        Reference reference) {

    public record Ratio(int firstYear, @Nullable Double value, double least, double most) {}

    /** The rule for F in the last year, below the oldest age. */
    public sealed interface LastYear {}

    /** By age: the free age whose F it follows, at what multiple, and for a free age its bounds. */
    public record Free(int[] follows, double[] multiple, double[] least, double[] most) implements LastYear {}

    public record Update(Span reference, double least, double most) implements LastYear {}

    public record Untuned(Span reference) implements LastYear {}

    public enum Selectivity {
        GIVEN,
        FISHERY,
        ANNUAL,
        POOLED
    }

    /**
     * An abundance index. Its arrays by year reach one year past the catches.
     *
     * @param values NaN where there is none
     * @param variances c^2
     * @param measures its unit, in words
     * @param unit by age and year: 1, a weight or a mature weight, times any given selectivity
     * @param share of the catch that is this index's, where its selectivity follows from that
     * @param timing the share of the year that has passed; null for the year's mean
     * @param group of the indices that share a sigma
     */
    public record Index(
            String name,
            double[] values,
            double[] variances,
            Span ages,
            String measures,
            double[][] unit,
            Selectivity selectivity,
            double[][] share,
            @Nullable Double timing,
            @Nullable Double power,
            double weight,
            String group) {
        public int count() {
            return (int) Arrays.stream(values).filter(value -> value > 0).count();
        }
    }

    /**
     * A penalty on the steps between the last years.
     *
     * @param skipped the cells that it steps over, since their catch was replaced
     */
    public record Link(int years, double sd, Span ages, List<Cell> skipped) {
        public record Cell(int age, int year) {}

        boolean skips(int age, int year) {
            for (int i = 0; i < skipped.size(); i++) {
                if (skipped.get(i).age == age && skipped.get(i).year == year) {
                    return true;
                }
            }
            return false;
        }
    }

    /** What follows when the last year's F runs away. */
    public enum OnRunaway {
        LINK,
        STOP,
        KEEP,
        /** It has, and the selectivity link is the safeguards' own. */
        LINKED
    }

    /**
     * What keeps the last year's F from being arbitrary.
     *
     * @param link the selectivity link to refit with
     * @param assumesUnseen whether a cohort that no index sees is held to the recent mean
     */
    public record Safeguards(OnRunaway runaway, Link link, boolean assumesUnseen) {
        /** Takes the number of ages. */
        public static Safeguards of(OnRunaway runaway, int ages, boolean assumesUnseen) {
            return new Safeguards(runaway, new Link(3, 0.5, new Span(0, ages - 2), List.of()), assumesUnseen);
        }
    }

    /**
     * What is minimised.
     *
     * @param sigmas those that are given, by group
     * @param ridge lambda, with its factors by age
     * @param resampled whether the bootstrap resamples the residuals, and does not draw normal ones
     */
    public record Fitting(
            boolean leastSquares,
            Map<String, Double> sigmas,
            double ridge,
            double[] ridgeFactors,
            @Nullable Link recruitmentLink,
            @Nullable Link selectivityLink,
            boolean resampled,
            Safeguards safeguards) {
        Fitting with(@Nullable Link recruitment, @Nullable Link selectivity, OnRunaway runaway, Link spare) {
            return new Fitting(
                    leastSquares,
                    sigmas,
                    ridge,
                    ridgeFactors,
                    recruitment,
                    selectivity,
                    resampled,
                    new Safeguards(runaway, spare, safeguards.assumesUnseen));
        }
    }

    /** The same, with the safeguards' selectivity link. Their next has half its sd. */
    TunedProblem linked() {
        Link link = fitting.safeguards.link;
        return new TunedProblem(
                firstYear,
                firstAge,
                catches,
                biology,
                baranov,
                plusGroup,
                ratios,
                lastYear,
                recruitment,
                carriesFAfter,
                indices,
                fitting.with(
                        fitting.recruitmentLink,
                        link,
                        OnRunaway.LINKED,
                        new Link(link.years, link.sd / 2, link.ages, link.skipped)),
                fbar,
                reference);
    }

    Fishery fishery() {
        return new Fishery(firstYear, firstAge, years(), biology, plusGroup, fbar, reference);
    }

    /** The year's mean is of mid-year. */
    boolean carriesF(Index index) {
        return (index.timing == null ? 0.5 : index.timing) > carriesFAfter;
    }

    int ages() {
        return catches.length;
    }

    int years() {
        return catches[0].length;
    }

    /** The length of a padded row of years. */
    int width() {
        return Lanes.pad(years() + 1);
    }
}
