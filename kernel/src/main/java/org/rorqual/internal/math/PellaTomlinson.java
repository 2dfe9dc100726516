package org.rorqual.internal.math;

import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;

/** The response {@code 1 + A (1 - d^z)} of births to a depletion d. */
public final class PellaTomlinson {
    private PellaTomlinson() {}

    /** Takes {@code d^z}. The response may be negative: each model has its own floor. */
    public static double response(double resilience, double density) {
        return 1 + resilience * (1 - density);
    }

    /** Turns ln d into the response. */
    public static Jet response(Jet logDepletion, Jet resilience, Jet compensation) {
        double power = Elementary.exp(logDepletion.times(compensation).value());
        return logDepletion.apply(1 - power, -power, -power).times(resilience).add(1);
    }

    /** Turns each lane's positive d into the response. */
    public static void response(double[] lanes, double[] resilience, double[] compensation, Kernels kernels) {
        int width = lanes.length;
        kernels.likelihood.log(lanes, lanes, width);
        kernels.algebra.multiply(lanes, compensation, lanes, width);
        kernels.likelihood.exp(lanes, lanes, width);
        kernels.algebra.scale(-1, 1, lanes, 0, lanes, width);
        kernels.algebra.multiply(lanes, resilience, lanes, width);
        kernels.algebra.scale(1, 1, lanes, 0, lanes, width);
    }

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
