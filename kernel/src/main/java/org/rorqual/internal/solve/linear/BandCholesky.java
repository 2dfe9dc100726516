package org.rorqual.internal.solve.linear;

import java.util.Arrays;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Dispatch;

/**
 * The factor of a {@link BandMatrix}, in time and memory that grow linearly. With the band A, the edge B and the corner C:
 *
 * <pre>
 * A = U'U,   Y = U'^-1 B,   C - Y'Y = V'V
 * </pre>
 *
 * An auxiliary variable has a zero on every right-hand side, which eliminates it.
 */
public final class BandCholesky implements ShapedFactor {
    /** A vector in the order of the rows. */
    private record Split(double[] band, double[] border) {}

    private final BandMatrix hessian;
    private final BandShape shape;
    private final Cholesky u;
    private final double[][] y;
    private final Cholesky v;
    private final double[] remainder;
    private final boolean[] heldInBand;
    private final boolean[] heldInBorder;
    private final double[] borderDiagonal;
    private final int length;

    @SuppressWarnings("ThreadLocalUsage") // Its size is this factor's, and threads share a factor.
    private final ThreadLocal<Split> work = ThreadLocal.withInitial(this::newSplit);

    BandCholesky(BandMatrix hessian) {
        this.hessian = hessian;
        shape = hessian.shape;
        length = Cholesky.padded(shape.banded());
        u = new Cholesky(shape.banded(), shape.reach(), 0);
        y = new double[shape.border()][length];
        v = new Cholesky(y.length);
        remainder = new double[y.length * y.length];
        heldInBand = new boolean[shape.banded()];
        heldInBorder = new boolean[y.length];
        borderDiagonal = new double[y.length];
    }

    private Split newSplit() {
        return new Split(new double[length], new double[Cholesky.padded(y.length)]);
    }

    @Override
    public double logDeterminant() {
        return u.logDeterminant() + v.logDeterminant();
    }

    @Override
    public boolean factor(boolean[] held, double shift) {
        for (int i = 0; i < shape.parameters(); i++) {
            int row = shape.rows()[i];
            if (row < heldInBand.length) {
                heldInBand[row] = held[i];
            } else {
                heldInBorder[row - heldInBand.length] = held[i];
            }
        }
        if (!u.factor(hessian.band, shape.reach(), heldInBand, shift)) {
            return false;
        }
        Algebra algebra = Dispatch.kernels().algebra;
        for (int j = 0; j < y.length; j++) {
            for (int i = 0; i < heldInBand.length; i++) {
                y[j][i] = heldInBand[i] || heldInBorder[j] ? 0 : hessian.edge[j][i];
            }
            Arrays.fill(y[j], heldInBand.length, length, 0);
            u.whiten(y[j]);
            for (int i = 0; i <= j; i++) {
                remainder[i * y.length + j] = hessian.corner[i * y.length + j] - algebra.dot(y[i], y[j], length);
            }
            remainder[j * y.length + j] += shape.banded() + j < shape.parameters() ? shift : 0;
            borderDiagonal[j] = Math.abs(hessian.corner[j * y.length + j]) + shift;
        }
        return v.factor(remainder, heldInBorder, 0);
    }

    @Override
    public int width() {
        return Math.min(shape.parameters(), 2 * shape.reach() + y.length);
    }

    @Override
    public boolean holds(int i) {
        int row = shape.rows()[i];
        return row < heldInBand.length ? heldInBand[row] : heldInBorder[row - heldInBand.length];
    }

    @Override
    public double diagonal(int i) {
        int row = shape.rows()[i];
        return row < heldInBand.length ? u.diagonal(row) : borderDiagonal[row - heldInBand.length];
    }

    /** Leaves {@code U'^-1 x} in the band's part, and in the border's what is left for V. */
    private Split reduce(double[] x, Algebra algebra) {
        Split split = work.get();
        Arrays.fill(split.band, heldInBand.length, length, 0);
        Arrays.fill(split.border, 0);
        for (int i = 0; i < shape.parameters(); i++) {
            int row = shape.rows()[i];
            if (row < heldInBand.length) {
                split.band[row] = heldInBand[row] ? 0 : x[i];
            } else {
                split.border[row - heldInBand.length] = holds(i) ? 0 : x[i];
            }
        }
        u.whiten(split.band);
        for (int j = 0; j < y.length; j++) {
            split.border[j] -= algebra.dot(y[j], split.band, length);
        }
        return split;
    }

    @Override
    public void solve(double[] x) {
        Algebra algebra = Dispatch.kernels().algebra;
        Split split = reduce(x, algebra);
        v.solve(split.border);
        for (int j = 0; j < y.length; j++) {
            algebra.addScaled(-split.border[j], y[j], 0, split.band, 0, length);
        }
        u.unwhiten(split.band);
        for (int i = 0; i < shape.parameters(); i++) {
            int row = shape.rows()[i];
            x[i] = row < heldInBand.length ? split.band[row] : split.border[row - heldInBand.length];
        }
    }

    @Override
    public double[] whitened(double[] g) {
        Split split = reduce(g, Dispatch.kernels().algebra);
        v.whiten(split.border);
        double[] white = Arrays.copyOf(split.band, length + y.length);
        System.arraycopy(split.border, 0, white, length, y.length);
        return white;
    }
}
