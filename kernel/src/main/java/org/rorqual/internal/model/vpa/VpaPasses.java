package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Workload;

/**
 * The four stages of an objective with its gradient. The parts are the cohorts, shares and capacity, and the readers are the
 * terms that read them.
 */
record VpaPasses(VpaParts parts, int parameters) {
    double objective(double[] x, double[] gradient) {
        Kernels kernels = Dispatch.kernelsFor(Workload.COHORTS, parts.cohorts.grid.size());
        forwardThroughParts(x, 1, kernels);
        double value = forwardThroughReaders(x, kernels);
        backwardThroughReaders(gradient, kernels);
        backwardThroughParts(gradient, kernels);
        return value;
    }

    /** Takes the order of the derivatives that will be needed. */
    void forwardThroughParts(double[] x, int order, Kernels kernels) {
        parts.cohorts.space.setOrder(order);
        parts.sensitivity.invalidate(kernels);
        parts.cohorts.forward(x, kernels);
        parts.terms.forwardThroughParts(x, kernels);
    }

    /** Returns the objective, or infinity. */
    double forwardThroughReaders(double[] x, Kernels kernels) {
        double total = parts.terms.forwardThroughReaders(x, kernels);
        return Double.isFinite(total) ? total : Double.POSITIVE_INFINITY;
    }

    /** Starts the gradient. The readers hand their other derivatives to the parts. */
    void backwardThroughReaders(double[] gradient, Kernels kernels) {
        Arrays.fill(gradient, 0, parameters, 0);
        parts.terms.backwardThroughReaders(gradient, kernels);
    }

    /** Adds to the gradient what the parts were handed. */
    void backwardThroughParts(double[] gradient, Kernels kernels) {
        parts.terms.backwardThroughParts(gradient, kernels);
        parts.cohorts.backward(gradient, kernels);
    }
}
