package org.rorqual.internal.model.vpa.hessian;

import java.util.Arrays;

/** Copies of {@link GradientRow}s, without their zeros. Allocates only while it grows. */
public final class PackedRows {
    private int[] starts = new int[1];
    private int[] indices = {};
    private double[] values = {};
    private int rows;

    public void clear() {
        rows = 0;
    }

    public void append(GradientRow row) {
        int end = starts[rows];
        int most = end + row.to - row.from + row.count;
        if (most > values.length) {
            indices = Arrays.copyOf(indices, 2 * most);
            values = Arrays.copyOf(values, 2 * most);
        }
        if (++rows == starts.length) {
            starts = Arrays.copyOf(starts, 2 * rows);
        }
        for (int i = row.from; i < row.to; i++) {
            end = put(end, i, row.band[i]);
        }
        for (int k = 0; k < row.count; k++) {
            end = put(end, row.indices[k], row.others[row.indices[k]]);
        }
        starts[rows] = end;
    }

    private int put(int at, int index, double value) {
        indices[at] = index;
        values[at] = value;
        return value == 0 ? at : at + 1;
    }

    public double dot(int row, double[] x) {
        double sum = 0;
        for (int k = starts[row]; k < starts[row + 1]; k++) {
            sum += values[k] * x[indices[k]];
        }
        return sum;
    }

    public void addTo(int row, double factor, double[] x) {
        for (int k = starts[row]; k < starts[row + 1]; k++) {
            x[indices[k]] += factor * values[k];
        }
    }
}
