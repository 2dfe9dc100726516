package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Lanes;

/** A {@link HessianSum} for a dense matrix. */
final class DenseSum extends HessianSum {
    private final int size;
    private final int stride;
    // Only the lower triangle counts: padded loops spill over the diagonal.
    private final double[] lower;

    DenseSum(int size) {
        this.size = size;
        stride = Lanes.stride(size + Lanes.BLOCK);
        lower = new double[size * stride];
    }

    void clear(Algebra kernels) {
        algebra = kernels;
        for (int i = 0; i < size; i++) {
            Arrays.fill(lower, i * stride, i * stride + i + Lanes.BLOCK, 0);
        }
    }

    @Override
    void add(int i, int j, double value) {
        lower[Math.max(i, j) * stride + Math.min(i, j)] += value;
    }

    @Override
    void eliminate(int variable, double curvature, GradientRow r) {
        addSquare(-1 / curvature, r);
    }

    @Override
    void addBand(double factor, GradientRow r, int parameter, int end) {
        algebra.addScaled(factor, r.band, r.from, lower, parameter * stride + r.from, Lanes.pad(end - r.from));
    }

    void copyTo(double[] hessian) {
        for (int i = 0; i < size; i++) {
            System.arraycopy(lower, i * stride, hessian, i * size, i + 1);
            for (int j = i + 1; j < size; j++) {
                hessian[i * size + j] = lower[j * stride + i];
            }
        }
    }
}
