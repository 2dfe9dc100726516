package org.rorqual.internal.future.limits;

import java.util.Map;

/**
 * The settings of the Catch Limit Algorithm (IWC 2012), and its two adjustments. {@link ClaCalculator} gives the nominal limit.
 *
 * @param percentile of the posterior of {@code slope mu max(0, D - 0.54) P}, as a share
 * @param phaseOut the age of the last survey, in years, beyond which the limit falls
 * @param block the years for which a limit is set
 */
public record Cla(double percentile, double slope, int phaseOut, int block) {
    /** The IWC's percentiles, by the median final depletion that they give in its trial T1-D1. */
    public static final Map<Double, Double> TUNINGS = Map.of(0.72, 0.4020, 0.66, 0.4629, 0.60, 0.5222);

    public static final Cla DEFAULT = new Cla(0.4020, 3, 10, 6);

    /** The depletion below which nothing is caught. */
    public static final double PROTECTION = 0.54;

    /** The years before a limit whose catches give the sex ratio. */
    public static final int SEX_RATIO_YEARS = 5;

    /** The upper end of the prior on mu. */
    static final double MOST_PRODUCTIVITY = 0.05;

    private static final int PHASE_OUT_YEARS = 5;

    public Cla withBlock(int years) {
        return new Cla(percentile, slope, phaseOut, years);
    }

    /** The control law's limit for a stock of this size that is undepleted and as productive as can be. */
    public double mostFrom(double stock) {
        return slope * MOST_PRODUCTIVITY * (1 - PROTECTION) * stock;
    }

    /** What is left in {@code year} of a limit set for {@code first}: a fifth less for each year that the survey is too old. */
    public double phaseOutFactor(History history, int first, int year) {
        int late = year - history.year(history.estimatesBefore(first) - 1) - phaseOut;
        return Math.clamp(PHASE_OUT_YEARS - late, 0, PHASE_OUT_YEARS) / (double) PHASE_OUT_YEARS;
    }

    /** {@code 0.5 / p} if the share p of females in the recent catches exceeds a half. */
    public static double sexRatioFactor(History history, int first) {
        double share = history.femaleShare(SEX_RATIO_YEARS, first);
        return share > 0.5 ? 0.5 / share : 1;
    }

    /** The limit in {@code year}, from the nominal one of the block that starts in {@code first}. */
    public double adjusted(double nominal, History history, int first, int year) {
        return nominal * phaseOutFactor(history, first, year) * sexRatioFactor(history, first);
    }
}
