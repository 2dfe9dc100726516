package org.rorqual.internal.math;

import org.rorqual.internal.simd.Elementary;

/** The response {@code 1 + A (1 - d^z)} of births to a depletion d. */
public final class PellaTomlinson {
    private PellaTomlinson() {}

    /** The positive z with {@code (1 + k z) d^z = 1}, which puts the highest yield at d; NaN if there is none. */
    public static double compensation(double logDepletion, double k) {
        if (!(logDepletion < 0 && k > -logDepletion)) {
            return Double.NaN;
        }
        // ln(1 + k z) + z ln d is concave, so Newton's method descends to the root from any point beyond it.
        double z = k / (logDepletion * logDepletion);
        for (int i = 0; i < 200; i++) {
            double next = z - (Elementary.log(1 + k * z) + z * logDepletion) / (k / (1 + k * z) + logDepletion);
            if (!(next < z)) {
                break;
            }
            z = next;
        }
        return z;
    }
}
