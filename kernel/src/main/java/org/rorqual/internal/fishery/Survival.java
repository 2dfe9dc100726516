package org.rorqual.internal.fishery;

import org.rorqual.internal.simd.Elementary;

/** The share of the fish on 1 January that are left later in the year. */
public final class Survival {
    private Survival() {}

    /** {@code exp(-F - M)}. */
    public static double ofYear(double f, double m) {
        return Elementary.exp(-f - m);
    }

    /** {@code exp(-F fBefore - M mBefore)}. */
    public static double toSpawning(double f, double fBefore, double m, double mBefore) {
        double before = f * fBefore + m * mBefore;
        return before == 0 ? 1 : Elementary.exp(-before);
    }

    /** {@code exp(-t Z)} at a time t, or for NaN the year's mean, {@code (1 - exp(-Z)) / Z}. */
    public static double toSurvey(double timing, double z) {
        return Double.isNaN(timing) ? CatchEquation.dying(z) / z : Elementary.exp(-timing * z);
    }
}
