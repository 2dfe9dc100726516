package org.rorqual.internal.solve;

import org.jspecify.annotations.Nullable;
import org.rorqual.internal.solve.linear.Cholesky;
import org.rorqual.internal.solve.linear.Factor;
import org.rorqual.internal.solve.linear.ShapedFactor;
import org.rorqual.internal.solve.linear.ShapedHessian;

/** An objective's Hessian and its factor: in a shape when the objective offers one, and otherwise dense. Each is made when first needed. */
final class Curvature {
    private final int size;
    private double[] dense = {};
    private @Nullable Cholesky denseFactor;
    private @Nullable ShapedHessian shaped;
    private @Nullable ShapedFactor shapedFactor;

    Curvature(int size) {
        this.size = size;
    }

    void evaluate(Objective objective, double[] x) {
        shaped = objective.shapedHessian(x);
        if (shaped == null) {
            dense = dense.length == 0 ? new double[size * size] : dense;
            objective.hessian(x, dense);
        }
    }

    /** The factor of {@code hessian + shift I}, which the next call overwrites; null if that is not positive definite. */
    @Nullable
    Factor factor(boolean[] held, double shift) {
        if (shaped != null) {
            shapedFactor = shapedFactor == null ? shaped.newFactor() : shapedFactor;
            return shapedFactor.factor(held, shift) ? shapedFactor : null;
        }
        denseFactor = denseFactor == null ? new Cholesky(size) : denseFactor;
        return denseFactor.factor(dense, held, shift) ? denseFactor : null;
    }
}
