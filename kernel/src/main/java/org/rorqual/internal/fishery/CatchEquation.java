package org.rorqual.internal.fishery;

import org.rorqual.internal.math.Roots;
import org.rorqual.internal.simd.Elementary;

/**
 * How a catch follows from F.
 *
 * <pre>
 * Baranov: C = N (1 - exp(-Z)) F / Z
 * Pope:    C = N (1 - exp(-F)) exp(-M / 2)
 * </pre>
 */
public record CatchEquation(boolean baranov) {
    /** C / N. */
    public double caught(double f, double m) {
        return baranov ? dying(f + m) * f / (f + m) : dying(f) * Elementary.exp(-m / 2);
    }

    /** At a given catch, minus the derivative of F for the log of the survivors. That of ln N for F is then {@code 1 - 1 / thinning}. */
    public double thinning(double f, double m) {
        return baranov ? f / (1 + f * (1 / dying(f + m) - 1 / (f + m))) : dying(f);
    }

    /** {@code 1 - exp(-z)}, to full precision for a small z. */
    public static double dying(double z) {
        return z < 0.01
                ? z * (1 - z / 2 * (1 - z / 3 * (1 - z / 4 * (1 - z / 5 * (1 - z / 6)))))
                : 1 - Elementary.exp(-z);
    }

    /** The F that takes a share of N, by halving; NaN if none does. */
    public double solve(double share, double m) {
        double rate = Roots.edge(f -> !(caught(f, m) < share), 0, 30, 80, Roots.MIDDLE);
        return rate < 30 ? rate : Double.NaN;
    }
}
