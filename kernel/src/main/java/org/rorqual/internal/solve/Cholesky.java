package org.rorqual.internal.solve;

import java.util.Arrays;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Lanes;

/**
 * The Cholesky factor of a Hessian in which some parameters are held. Once factored it may be shared by threads. The
 * upper triangle holds U and the lower its transpose, so both solves run along rows and need no sums across lanes.
 */
public final class Cholesky {
    private static final int BLOCK = Lanes.BLOCK;

    private final int size;
    private final int padded;
    private final int stride;
    private final double[] u;
    private final double[] inverse;
    // Minus the inverses of the diagonal blocks, and their transposes, laid out as a matrix with a stride of one block.
    private final double[] forward;
    private final double[] backward;
    private final double[] diagonal;
    private final boolean[] held;
    private final int[] earlier;

    public Cholesky(int size) {
        this.size = size;
        padded = padded(size);
        stride = Lanes.stride(padded + BLOCK);
        u = new double[padded * stride];
        inverse = new double[padded];
        forward = new double[padded * (BLOCK + 1)];
        backward = new double[forward.length];
        diagonal = new double[size];
        held = new boolean[size];
        earlier = new int[padded];
    }

    /** The length of the vectors that {@link #solve} takes. */
    public static int padded(int size) {
        return (size + 2 * BLOCK - 1) & -(2 * BLOCK);
    }

    boolean holds(int i) {
        return held[i];
    }

    double diagonal(int i) {
        return diagonal[i];
    }

    /** Factors {@code hessian + shift I} over the free parameters; returns false if that is not positive definite. */
    public boolean factor(double[] hessian, boolean[] hold, double shift) {
        Algebra algebra = Dispatch.kernelsFor(hessian.length).algebra;
        load(hessian, hold, shift);
        for (int row = 0; row < padded; row += 4) {
            // Hessians here are largely zero, and so are many rows of the factor above these columns.
            int count = 0;
            for (int k = 0, at = row; k < row; k++, at += stride) {
                if (u[at] != 0 || u[at + 1] != 0 || u[at + 2] != 0 || u[at + 3] != 0) {
                    earlier[count++] = k;
                }
            }
            algebra.eliminate(u, stride, row, earlier, count, row & -(2 * BLOCK), padded);
            for (int j = row; j < row + 4; j++) {
                if (!finishRow(j, row, algebra)) {
                    return false;
                }
            }
        }
        for (int row = 0; row < size; row += BLOCK) {
            invertBlock(row);
            for (int j = 0; j < row; j++) {
                for (int i = row; i < row + BLOCK; i++) {
                    u[i * stride + j] = u[j * stride + i];
                }
            }
        }
        return true;
    }

    private void load(double[] hessian, boolean[] hold, double shift) {
        System.arraycopy(hold, 0, held, 0, size);
        for (int i = 0; i < padded; i++) {
            boolean free = i < size && !held[i];
            int from = i & -(2 * BLOCK);
            Arrays.fill(u, i * stride + (free ? size : from), i * stride + padded, 0);
            if (free) {
                System.arraycopy(hessian, i * size + from, u, i * stride + from, size - from);
            }
            u[i * stride + i] += free ? shift : 1;
        }
        for (int j = 0; j < size; j++) {
            diagonal[j] = Math.abs(hessian[j * size + j]) + shift;
            for (int i = 0; held[j] && i < j; i++) {
                u[i * stride + j] = 0;
            }
        }
    }

    private boolean finishRow(int j, int first, Algebra algebra) {
        int from = j & -BLOCK;
        for (int k = first; k < j; k++) {
            algebra.addScaled(-u[k * stride + j], u, k * stride + from, u, j * stride + from, padded - from);
        }
        double pivot = u[j * stride + j];
        if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
            return false;
        }
        double scale = 1 / Math.sqrt(pivot);
        inverse[j] = scale;
        algebra.scale(scale, 0, u, j * stride + from, u, padded - from);
        return true;
    }

    /** Inverts a diagonal block, so that a solve needs no scalar recurrence. */
    private void invertBlock(int row) {
        int origin = row * (BLOCK + 1);
        for (int j = 0; j < BLOCK; j++) {
            for (int i = j; i >= 0; i--) {
                double sum = i == j ? 1 : 0;
                for (int k = i + 1; k <= j; k++) {
                    sum += u[(row + i) * stride + row + k] * forward[origin + k * BLOCK + j];
                }
                forward[origin + i * BLOCK + j] = -sum * inverse[row + i];
                backward[origin + j * BLOCK + i] = -sum * inverse[row + i];
            }
        }
    }

    /** Replaces x by the inverse matrix times x. Elements of held parameters must be zero, and stay so. */
    public void solve(double[] x) {
        Algebra algebra = Dispatch.kernels().algebra;
        whiten(x);
        for (int row = Lanes.pad(size) - BLOCK; row >= 0; row -= BLOCK) {
            algebra.substitute(backward, BLOCK, row, 0, x, row, row + BLOCK);
            algebra.substitute(u, stride, row, 1, x, 0, row);
        }
    }

    /** The first half of {@link #solve}: afterwards the squares of x add up to {@code x' H^-1 x}. */
    public void whiten(double[] x) {
        Algebra algebra = Dispatch.kernels().algebra;
        int end = Lanes.pad(size);
        for (int row = 0; row < end; row += BLOCK) {
            algebra.substitute(forward, BLOCK, row, 0, x, row, row + BLOCK);
            algebra.substitute(u, stride, row, 1, x, row + BLOCK, end);
        }
    }
}
