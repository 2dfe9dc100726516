package org.rorqual.internal.future.limits;

import org.rorqual.internal.simd.Elementary;

/**
 * Potential biological removal (Wade 1998): {@code Nmin rmax recovery / 2}, where {@code Nmin = estimate / exp(0.842
 * sqrt(ln(1 + cv^2)))} is the 20th percentile of the latest estimate.
 */
public record Pbr(double rmax, double recovery) {
    public static final Pbr DEFAULT = new Pbr(0.04, 0.5);

    /** The years after which an estimate says little of the present stock. The formula has no phase-out of its own. */
    public static final int FRESH_YEARS = 8;

    private static final double Z_80 = 0.842;

    /** Nmin, from the last estimate before a year. There must be one. */
    public static double minimum(History history, int year) {
        int last = history.estimatesBefore(year) - 1;
        double cv = history.cv(last);
        return history.estimate(last) / Elementary.exp(Z_80 * Math.sqrt(Elementary.log(1 + cv * cv)));
    }

    public double limit(History history, int year) {
        return minimum(history, year) * rmax * recovery / 2;
    }
}
