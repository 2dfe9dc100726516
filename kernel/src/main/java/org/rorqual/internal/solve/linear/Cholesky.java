package org.rorqual.internal.solve.linear;

import java.util.Arrays;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Workload;

/**
 * The Cholesky factor of a dense or banded Hessian. The upper triangle holds U and the lower its transpose, so both solves
 * run along rows and need no sums across lanes. Row i, column j is at {@code i stride + j} in a band too: its rows are
 * then closer together than the matrix is wide, and each uses only a window about the diagonal.
 */
public final class Cholesky implements Factor {
    private static final int BLOCK = Lanes.BLOCK;

    private final int size;
    private final int padded;
    private final int reach;
    private final int window;
    private final int eliminated;
    final int stride;
    final double[] u;
    private final double[] inverse;
    // Minus the inverses of the diagonal blocks, and their transposes, laid out as a matrix with a stride of one block.
    private final double[] forward;
    private final double[] backward;
    private final double[] diagonal;
    private final boolean[] held;
    private final int[] earlier;

    public Cholesky(int size) {
        this(size, size, 0);
    }

    /**
     * For a matrix that is zero further than {@code reach} from its diagonal.
     *
     * @param eliminated rows Y after the factor's own in {@link #u}, which the caller fills; Y'Y is taken from the matrix
     */
    Cholesky(int size, int reach, int eliminated) {
        this.eliminated = eliminated;
        this.size = size;
        this.reach = reach;
        padded = padded(size);
        window = padded(reach + 2 * BLOCK);
        stride = Lanes.stride(Math.min(padded, 2 * window) + BLOCK);
        u = new double[(padded + eliminated) * (stride + 1)];
        inverse = new double[padded];
        forward = new double[padded * (BLOCK + 1)];
        backward = new double[forward.length];
        diagonal = new double[size];
        held = new boolean[size];
        earlier = new int[padded + eliminated];
    }

    /** The length of the vectors that {@link #solve} takes. */
    public static int padded(int size) {
        return (size + 2 * BLOCK - 1) & -(2 * BLOCK);
    }

    @Override
    public int width() {
        return size;
    }

    @Override
    public boolean holds(int i) {
        return held[i];
    }

    @Override
    public double diagonal(int i) {
        return diagonal[i];
    }

    /** Factors {@code hessian + shift I} over the free parameters; returns false if that is not positive definite. */
    public boolean factor(double[] hessian, boolean[] hold, double shift) {
        return factor(hessian, size, hold, shift);
    }

    /** One past the last column that a row of U can fill. */
    private int end(int row) {
        return Math.min(padded, (row & -(2 * BLOCK)) + window);
    }

    /** The first row of U that can fill a column. */
    private int start(int column) {
        return Math.max(0, (column & -(2 * BLOCK)) + 2 * BLOCK - window);
    }

    /** Reads the upper triangle, with row i and column j at {@code i rowStep + j}. */
    boolean factor(double[] hessian, int rowStep, boolean[] hold, double shift) {
        Algebra algebra = Dispatch.kernelsFor(Workload.FACTORS, hessian.length).algebra;
        load(hessian, rowStep, hold, shift);
        for (int row = 0; row < padded; row += 4) {
            // Hessians here are largely zero, and so are many rows of the factor above these columns.
            int count = 0;
            for (int k = padded, at = k * stride + row; row < size && k < padded + eliminated; k++, at += stride) {
                earlier[count] = k;
                count += isZero(at) ? 0 : 1;
            }
            if (row == 0 && count > 0) {
                algebra.eliminate(u, stride, row, earlier, count, 0, padded);
            }
            for (int k = start(row), at = k * stride + row; k < row; k++, at += stride) {
                if (!isZero(at)) {
                    earlier[count++] = k;
                }
                if (count > 0 && (k + 1 == row || end(k + 1) > end(k))) {
                    algebra.eliminate(u, stride, row, earlier, count, row & -(2 * BLOCK), end(k));
                    count = 0;
                }
            }
            for (int j = row; j < row + 4; j++) {
                if (!finishRow(j, row, algebra)) {
                    return false;
                }
            }
        }
        for (int row = 0; row < size; row += BLOCK) {
            invertBlock(row);
            for (int j = start(row); j < row; j++) {
                for (int i = row; i < row + BLOCK; i++) {
                    u[i * stride + j] = u[j * stride + i];
                }
            }
        }
        return true;
    }

    private boolean isZero(int at) {
        return u[at] == 0 && u[at + 1] == 0 && u[at + 2] == 0 && u[at + 3] == 0;
    }

    public double logDeterminant() {
        return -2 * logProduct(inverse, 1, size);
    }

    /** The logarithm of the product of every {@code step}-th number, with a logarithm for each four. */
    static double logProduct(double[] numbers, int step, int count) {
        double sum = 0;
        double product = 1;
        for (int i = 0; i < count; i++) {
            product *= numbers[i * step];
            if (i % 4 == 3 || i == count - 1) {
                sum += Elementary.log(product);
                product = 1;
            }
        }
        return sum;
    }

    private void load(double[] hessian, int rowStep, boolean[] hold, double shift) {
        System.arraycopy(hold, 0, held, 0, size);
        for (int i = 0; i < padded; i++) {
            boolean free = i < size && !held[i];
            int filled = free ? Math.min(size - i, reach + 1) : 0;
            Arrays.fill(u, i * stride + (i & -(2 * BLOCK)), i * stride + i, 0);
            System.arraycopy(hessian, free ? i * rowStep + i : 0, u, i * stride + i, filled);
            Arrays.fill(u, i * stride + i + filled, i * stride + end(i), 0);
            u[i * stride + i] += free ? shift : 1;
        }
        for (int j = 0; j < size; j++) {
            diagonal[j] = Math.abs(hessian[j * rowStep + j]) + shift;
            for (int i = start(j); held[j] && i < j; i++) {
                u[i * stride + j] = 0;
            }
        }
    }

    private boolean finishRow(int j, int first, Algebra algebra) {
        int from = j & -BLOCK;
        for (int k = first; k < j; k++) {
            algebra.addScaled(-u[k * stride + j], u, k * stride + from, u, j * stride + from, end(j) - from);
        }
        double pivot = u[j * stride + j];
        if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
            return false;
        }
        double scale = 1 / Math.sqrt(pivot);
        inverse[j] = scale;
        algebra.scale(scale, 0, u, j * stride + from, u, end(j) - from);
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

    @Override
    public void solve(double[] x) {
        whiten(x);
        unwhiten(x);
    }

    @Override
    public double[] whitened(double[] g) {
        double[] white = new double[padded];
        for (int i = 0; i < size; i++) {
            white[i] = held[i] ? 0 : g[i];
        }
        whiten(white);
        return white;
    }

    /** Replaces x by {@code U'^-1 x}. */
    public void whiten(double[] x) {
        Algebra algebra = Dispatch.kernels().algebra;
        int last = Lanes.pad(size);
        for (int row = 0; row < last; row += BLOCK) {
            algebra.substitute(forward, BLOCK, row, 0, x, row, row + BLOCK);
            algebra.substitute(u, stride, row, 1, x, row + BLOCK, Math.min(last, Lanes.pad(row + BLOCK + reach)));
        }
    }

    /** Replaces x by {@code U^-1 x}. */
    public void unwhiten(double[] x) {
        Algebra algebra = Dispatch.kernels().algebra;
        for (int row = Lanes.pad(size) - BLOCK; row >= 0; row -= BLOCK) {
            algebra.substitute(backward, BLOCK, row, 0, x, row, row + BLOCK);
            algebra.substitute(u, stride, row, 1, x, Math.max(0, (row - reach) & -BLOCK), row);
        }
    }
}
