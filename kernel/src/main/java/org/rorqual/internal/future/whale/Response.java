package org.rorqual.internal.future.whale;

import org.rorqual.internal.simd.Kernels;

/** The Pella-Tomlinson response of births to a depletion d, {@code 1 + A (1 - d^z)}, with each lane's own A and z. */
final class Response {
    final double[] resilience;
    final double[] compensation;

    Response(int width) {
        resilience = new double[width];
        compensation = new double[width];
    }

    /** The response may be negative: each model has its own floor. */
    void at(double[] depletion, double[] response, Kernels kernels) {
        int width = resilience.length;
        for (int lane = 0; lane < width; lane++) {
            response[lane] = Math.max(depletion[lane], Pod.LEAST);
        }
        kernels.likelihood.log(response, response, width);
        kernels.algebra.multiply(response, compensation, response, width);
        kernels.likelihood.exp(response, response, width);
        kernels.algebra.scale(-1, 1, response, 0, response, width);
        kernels.algebra.multiply(response, resilience, response, width);
        kernels.algebra.scale(1, 1, response, 0, response, width);
    }
}
