package org.rorqual.internal.solve.linear;

import java.util.Arrays;
import org.rorqual.internal.simd.Lanes;

/** A symmetric matrix of a {@link BlockShape}. */
public final class BlockMatrix implements ShapedHessian {
    final BlockShape shape;
    final int stride;

    /** By row, its columns in the core; of the core's own square only the lower half counts. A row may spill by a block. */
    public final double[] cells;

    /** Among the local parameters: row i, column i - d is at {@code i (reach + 1) + d}. */
    final double[] narrow;

    private final int[] rows;
    private final int locals;
    private final int[] listed;
    private final double[] column;

    public BlockMatrix(BlockShape shape) {
        this.shape = shape;
        rows = shape.rows();
        locals = shape.locals();
        stride = Lanes.stride(Cholesky.padded(shape.core()) + Lanes.BLOCK);
        cells = new double[rows.length * stride];
        narrow = new double[locals * (shape.reach() + 1)];
        listed = new int[shape.parameters()];
        column = new double[shape.parameters()];
    }

    public void clear() {
        Arrays.fill(cells, 0);
        Arrays.fill(narrow, 0);
    }

    /** Where a variable's row starts in {@link #cells}. */
    public int origin(int variable) {
        return rows[variable] * stride;
    }

    @Override
    public void add(int first, int second, double value) {
        int i = Math.max(rows[first], rows[second]);
        int j = Math.min(rows[first], rows[second]);
        if (i >= locals) {
            cells[cell(i, j)] += value;
        } else if (i - j <= shape.reach()) {
            narrow[i * (shape.reach() + 1) + i - j] += value;
        } else if (value != 0 && Double.isFinite(value)) {
            throw new IllegalStateException("parameters " + first + " and " + second + " meet outside the band");
        }
    }

    /** Takes a row of the core, and any row up to it. */
    private int cell(int i, int j) {
        return j < locals ? j * stride + i - locals : i * stride + j - locals;
    }

    @Override
    public double get(int first, int second) {
        int i = Math.max(rows[first], rows[second]);
        int j = Math.min(rows[first], rows[second]);
        return i >= locals ? cells[cell(i, j)] : i - j <= shape.reach() ? narrow[i * (shape.reach() + 1) + i - j] : 0;
    }

    @Override
    public boolean addSquare(double weight, double[] v) {
        int count = 0;
        int firstLocal = locals;
        int lastLocal = 0;
        for (int i = 0; i < listed.length; i++) {
            if (v[i] != 0) {
                listed[count++] = i;
                firstLocal = Math.min(firstLocal, rows[i]);
                lastLocal = rows[i] < locals ? Math.max(lastLocal, rows[i]) : lastLocal;
            }
        }
        if (lastLocal - firstLocal > shape.reach()) {
            return false;
        }
        for (int k = 0; k < count; k++) {
            for (int m = 0; m <= k; m++) {
                add(listed[k], listed[m], weight * v[listed[k]] * v[listed[m]]);
            }
        }
        return true;
    }

    /** Fills the dense matrix of the parameters, with the auxiliary variables eliminated. No two of those may meet. */
    public void copyTo(double[] hessian) {
        int n = shape.parameters();
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                hessian[i * n + j] = get(i, j);
            }
        }
        for (int variable = n; variable < rows.length; variable++) {
            double pivot = get(variable, variable);
            for (int i = 0; i < n; i++) {
                column[i] = get(variable, i);
                double factor = column[i] / pivot;
                for (int j = 0; factor != 0 && j <= i; j++) {
                    hessian[i * n + j] -= factor * column[j];
                }
            }
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                hessian[j * n + i] = hessian[i * n + j];
            }
        }
    }

    @Override
    public BlockCholesky newFactor() {
        return new BlockCholesky(this);
    }
}
