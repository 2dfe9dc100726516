package org.rorqual.internal.solve.linear;

import java.util.Arrays;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Lanes;

/**
 * The factor of a {@link BlockMatrix}. With A among the local parameters, C in the core and B between them:
 *
 * <pre>
 * A = L L',   Y = L^-1 B,   C - Y'Y = V'V
 * </pre>
 *
 * The rows of Y lie below V in its array, and a work vector has the core and then the local parameters.
 */
public final class BlockCholesky implements ShapedFactor {
    private static final int BLOCK = Lanes.BLOCK;

    private final BlockMatrix matrix;
    final int locals;
    final int core;
    final int reach;
    private final int padded;
    private final Cholesky v;
    // As the matrix's narrow band, with the inverse of each diagonal element in its place, and then a row of zeros.
    final double[] l;
    private final double[] upper;
    private final boolean[] heldInCore;
    private final boolean[] held;
    private final double[] diagonal;
    // By parameter its place in a work vector, and by local row its parameter.
    private final int[] places;
    final int[] localParameters;

    @SuppressWarnings("ThreadLocalUsage") // Its size is this factor's, and threads share a factor.
    private final ThreadLocal<double[]> work = ThreadLocal.withInitial(this::newVector);

    BlockCholesky(BlockMatrix matrix) {
        this.matrix = matrix;
        BlockShape shape = matrix.shape;
        locals = shape.locals();
        core = shape.core();
        reach = shape.reach();
        padded = Cholesky.padded(core);
        v = new Cholesky(core, core, Lanes.pad(locals));
        l = new double[matrix.narrow.length + reach + 1];
        upper = new double[core * core];
        heldInCore = new boolean[core];
        held = new boolean[shape.parameters()];
        diagonal = new double[held.length];
        places = new int[held.length];
        localParameters = new int[locals];
        for (int i = 0; i < places.length; i++) {
            int row = shape.rows()[i];
            places[i] = row < locals ? padded + row : row - locals;
            if (row < locals) {
                localParameters[row] = i;
            }
        }
    }

    private double[] newVector() {
        return new double[padded + Lanes.pad(locals)];
    }

    @Override
    public boolean factor(boolean[] hold, double shift) {
        for (int j = 0; j < core; j++) {
            for (int i = 0, from = (locals + j) * matrix.stride; i <= j; i++) {
                upper[i * core + j] = matrix.cells[from + i];
            }
        }
        for (int i = 0; i < held.length; i++) {
            held[i] = hold[i];
            diagonal[i] = Math.abs(matrix.get(i, i)) + shift;
            if (places[i] < padded) {
                heldInCore[places[i]] = hold[i];
                upper[places[i] * (core + 1)] += shift;
            }
        }
        Algebra algebra = Dispatch.kernels().algebra;
        for (int row = 0; row < locals; row++) {
            if (!eliminate(row, shift, algebra)) {
                return false;
            }
        }
        for (int j = 0; j < core; j++) {
            for (int row = 0; heldInCore[j] && row < locals; row++) {
                v.u[(padded + row) * v.stride + j] = 0;
            }
        }
        return v.factor(upper, heldInCore, 0);
    }

    /** Computes one row of L and of Y. */
    private boolean eliminate(int row, double shift, Algebra algebra) {
        int at = row * (reach + 1);
        int y = (padded + row) * v.stride;
        if (held[localParameters[row]]) {
            Arrays.fill(l, at, at + reach + 1, 0);
            Arrays.fill(v.u, y, y + padded, 0);
            l[at] = 1;
            return true;
        }
        System.arraycopy(matrix.cells, row * matrix.stride, v.u, y, core);
        Arrays.fill(v.u, y + core, y + padded, 0);
        double pivot = matrix.narrow[at] + shift;
        for (int d = Math.min(reach, row); d > 0; d--) {
            int earlier = (row - d) * (reach + 1);
            double sum = held[localParameters[row - d]] ? 0 : matrix.narrow[at + d];
            for (int k = Math.min(reach, row); k > d; k--) {
                sum -= l[at + k] * l[earlier + k - d];
            }
            l[at + d] = sum * l[earlier];
            pivot -= l[at + d] * l[at + d];
            if (sum != 0) {
                algebra.addScaled(-l[at + d], v.u, y - d * v.stride, v.u, y, padded);
            }
        }
        if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
            return false;
        }
        l[at] = 1 / Math.sqrt(pivot);
        algebra.scale(l[at], 0, v.u, y, v.u, padded);
        return true;
    }

    @Override
    public double logDeterminant() {
        return v.logDeterminant() - 2 * Cholesky.logProduct(l, reach + 1, locals);
    }

    @Override
    public int width() {
        return core + locals / 4;
    }

    @Override
    public boolean holds(int i) {
        return held[i];
    }

    @Override
    public double diagonal(int i) {
        return diagonal[i];
    }

    @Override
    public void solve(double[] x) {
        unwhiten(whiten(x), x);
    }

    @Override
    public double[] whitened(double[] g) {
        return whiten(g).clone();
    }

    /** Fills the column of the inverse factor for a row of the core, unless that is held; says whether it did. */
    boolean coreRoot(int row, double[] column) {
        if (!heldInCore[row]) {
            double[] z = work.get();
            Arrays.fill(z, 0);
            z[row] = 1;
            unwhiten(z, column);
        }
        return !heldInCore[row];
    }

    private double[] whiten(double[] x) {
        double[] z = work.get();
        Arrays.fill(z, 0);
        for (int i = 0; i < places.length; i++) {
            z[places[i]] = held[i] ? 0 : x[i];
        }
        forward(z);
        Algebra algebra = Dispatch.kernels().algebra;
        for (int row = padded; row < z.length; row += BLOCK) {
            algebra.substitute(v.u, v.stride, row, 1, z, 0, Lanes.pad(core));
        }
        v.whiten(z);
        return z;
    }

    private void unwhiten(double[] z, double[] x) {
        v.unwhiten(z);
        Algebra algebra = Dispatch.kernels().algebra;
        for (int row = padded; row < z.length; row += 4) {
            algebra.subtractDots(v.u, v.stride, row, z, Lanes.pad(core));
        }
        backward(z);
        for (int i = 0; i < places.length; i++) {
            x[i] = z[places[i]];
        }
    }

    /** Solves with L. The nearest neighbour stays in a register, since each row waits for it. */
    private void forward(double[] z) {
        double last = 0;
        for (int row = 0, at = 0; row < locals; row++, at += reach + 1) {
            double sum = z[padded + row];
            for (int d = Math.min(reach, row); d > 1; d--) {
                sum -= l[at + d] * z[padded + row - d];
            }
            last = sum * l[at] - l[at + 1] * l[at] * last;
            z[padded + row] = last;
        }
    }

    /** Solves with L'. */
    private void backward(double[] z) {
        double last = 0;
        for (int row = locals - 1, at = row * (reach + 1); row >= 0; row--, at -= reach + 1) {
            double sum = z[padded + row];
            for (int d = Math.min(reach, locals - 1 - row); d > 1; d--) {
                sum -= l[at + d * (reach + 2)] * z[padded + row + d];
            }
            last = sum * l[at] - l[at + reach + 2] * l[at] * last;
            z[padded + row] = last;
        }
    }
}
