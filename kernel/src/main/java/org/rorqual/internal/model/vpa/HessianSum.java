package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;

/** Adds up a Hessian from products of sparse rows. Cohorts come first, so a row's other parameters lie below its band. */
final class HessianSum {
    private final int size;
    private final int stride;
    // Only the lower triangle counts: padded loops spill over the diagonal.
    private final double[] lower;
    private Algebra algebra = Kernels.SCALAR.algebra;

    HessianSum(int size) {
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

    /** Adds to the second derivative for two parameters, and so to its mirror image. */
    void add(int i, int j, double value) {
        lower[Math.max(i, j) * stride + Math.min(i, j)] += value;
    }

    /** Adds {@code weight r r'}. */
    void addSquare(double weight, GradientRow r) {
        for (int i = r.from; i < r.to; i++) {
            addBand(weight * r.band[i], r, i, i + 1);
        }
        for (int k = 0; k < r.count; k++) {
            int i = r.indices[k];
            double factor = weight * r.others[i];
            addBand(factor, r, i, r.to);
            for (int m = 0; m <= k; m++) {
                add(i, r.indices[m], factor * r.others[r.indices[m]]);
            }
        }
    }

    /** Adds {@code weight (r e' + e r')}, with e the unit vector of a parameter that is no cohort's. */
    void addCross(double weight, GradientRow r, int index) {
        addBand(weight, r, index, r.to);
        for (int k = 0; k < r.count; k++) {
            int i = r.indices[k];
            add(i, index, (i == index ? 2 : 1) * weight * r.others[i]);
        }
    }

    /** Adds {@code weight (r s' + s r')}, where s has no band. */
    void addCross(double weight, GradientRow r, GradientRow s) {
        for (int k = 0; k < s.count; k++) {
            addCross(weight * s.others[s.indices[k]], r, s.indices[k]);
        }
    }

    private void addBand(double factor, GradientRow r, int row, int end) {
        algebra.addScaled(factor, r.band, r.from, lower, row * stride + r.from, Lanes.pad(end - r.from));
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
