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
        return baranov ? 1 / perThinning(1 / f, 1 / (f + m), 1 / dying(f + m)) : dying(f);
    }

    /** Baranov's {@code 1 / thinning}, from the inverses of F, Z and {@link #dying}. */
    public static double perThinning(double perF, double perZ, double perDying) {
        return perF + (perDying - perZ);
    }

    /** {@code 1 - exp(-z)}, to full precision for a small z. */
    public static double dying(double z) {
        return dying(z, Elementary.exp(-z));
    }

    /** The same, where {@code exp(-z)} is at hand. */
    public static double dying(double z, double survival) {
        return z < 0.01 ? z * (1 - z / 2 * (1 - z / 3 * (1 - z / 4 * (1 - z / 5 * (1 - z / 6))))) : 1 - survival;
    }

    /** The F that takes a share of N, by halving; NaN if none does. */
    public double solve(double share, double m) {
        double rate = Roots.edge(f -> !(caught(f, m) < share), 0, 30, 80, Roots.MIDDLE);
        return rate < 30 ? rate : Double.NaN;
    }
}
