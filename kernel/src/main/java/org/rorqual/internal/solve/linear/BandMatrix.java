package org.rorqual.internal.solve.linear;

import java.util.Arrays;

/** A symmetric matrix of a {@link BandShape}. */
public final class BandMatrix implements ShapedHessian {
    final BandShape shape;
    /** The band's upper half: row i, column j is at {@code i reach + j}. */
    final double[] band;
    /** By row of the border, its columns in the band. */
    final double[][] edge;
    /** The border's own square, of which the upper half counts. */
    final double[] corner;

    public BandMatrix(BandShape shape) {
        this.shape = shape;
        band = new double[shape.banded() * (shape.reach() + 1)];
        edge = new double[shape.border()][Cholesky.padded(shape.banded())];
        corner = new double[shape.border() * shape.border()];
    }

    public void clear() {
        Arrays.fill(band, 0);
        Arrays.fill(corner, 0);
        for (double[] row : edge) {
            Arrays.fill(row, 0);
        }
    }

    @Override
    public void add(int first, int second, double value) {
        int i = Math.min(shape.rows()[first], shape.rows()[second]);
        int j = Math.max(shape.rows()[first], shape.rows()[second]);
        int banded = shape.banded();
        if (i >= banded) {
            corner[(i - banded) * edge.length + j - banded] += value;
        } else if (j >= banded) {
            edge[j - banded][i] += value;
        } else if (j - i <= shape.reach()) {
            band[i * shape.reach() + j] += value;
        } else if (value != 0 && Double.isFinite(value)) {
            throw new IllegalStateException("parameters " + first + " and " + second + " meet outside the band");
        }
    }

    @Override
    public double get(int first, int second) {
        int i = Math.min(shape.rows()[first], shape.rows()[second]);
        int j = Math.max(shape.rows()[first], shape.rows()[second]);
        int banded = shape.banded();
        if (j >= banded) {
            return i >= banded ? corner[(i - banded) * edge.length + j - banded] : edge[j - banded][i];
        }
        return j - i <= shape.reach() ? band[i * shape.reach() + j] : 0;
    }

    @Override
    public boolean addSquare(double weight, double[] v) {
        int first = shape.banded();
        int last = 0;
        for (int i = 0; i < shape.parameters(); i++) {
            if (v[i] != 0 && shape.rows()[i] < shape.banded()) {
                first = Math.min(first, shape.rows()[i]);
                last = Math.max(last, shape.rows()[i]);
            }
        }
        if (last - first > shape.reach()) {
            return false;
        }
        for (int i = 0; i < shape.parameters(); i++) {
            for (int j = 0; v[i] != 0 && j <= i; j++) {
                if (v[j] != 0) {
                    add(i, j, weight * v[i] * v[j]);
                }
            }
        }
        return true;
    }

    @Override
    public BandCholesky newFactor() {
        return new BandCholesky(this);
    }
}
