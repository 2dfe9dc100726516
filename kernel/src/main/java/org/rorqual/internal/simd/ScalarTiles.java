package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Fused.fma;

final class ScalarTiles implements Tiles {
    @Override
    public void multiply(Tile out, Tile start, double sign, Tile a, Tile b, int rows, int depth, int columns) {
        for (int row = 0; row < rows; row += PANEL) {
            for (int column = 0; column < columns; column += 2) {
                multiplyPair(out, start, sign, a, b, row, depth, column);
            }
        }
    }

    private static void multiplyPair(
            Tile out, Tile start, double sign, Tile a, Tile b, int row, int depth, int column) {
        double[] as = a.values;
        double[] bs = b.values;
        int down = a.down;
        int across = a.across;
        int step = b.down;
        double p0 = 0;
        double p1 = 0;
        double q0 = 0;
        double q1 = 0;
        double r0 = 0;
        double r1 = 0;
        double s0 = 0;
        double s1 = 0;
        for (int k = 0, i = a.origin + row * down, j = b.origin + column; k < depth; k++, i += across, j += step) {
            double left = bs[j];
            double right = bs[j + 1];
            double p = as[i];
            double q = as[i + down];
            double r = as[i + 2 * down];
            double s = as[i + 3 * down];
            p0 = fma(left, p, p0);
            p1 = fma(right, p, p1);
            q0 = fma(left, q, q0);
            q1 = fma(right, q, q1);
            r0 = fma(left, r, r0);
            r1 = fma(right, r, r1);
            s0 = fma(left, s, s0);
            s1 = fma(right, s, s1);
        }
        store(out, start, row, column, sign * p0, sign * p1);
        store(out, start, row + 1, column, sign * q0, sign * q1);
        store(out, start, row + 2, column, sign * r0, sign * r1);
        store(out, start, row + 3, column, sign * s0, sign * s1);
    }

    private static void store(Tile out, Tile start, int row, int column, double left, double right) {
        int to = out.origin + row * out.down + column;
        int from = start.origin + row * start.down + column;
        out.values[to] = left + start.values[from];
        out.values[to + 1] = right + start.values[from + 1];
    }

    @Override
    public void multiplyRow(
            double[] out, double[] start, double sign, double[] a, int from, Tile b, int depth, int columns) {
        double[] bs = b.values;
        int down = b.down;
        for (int column = 0; column < columns; column += PANEL) {
            double p = 0;
            double q = 0;
            double r = 0;
            double s = 0;
            for (int k = from, j = b.origin + column; k < from + depth; k++, j += down) {
                double weight = a[k];
                p = fma(bs[j], weight, p);
                q = fma(bs[j + 1], weight, q);
                r = fma(bs[j + 2], weight, r);
                s = fma(bs[j + 3], weight, s);
            }
            out[column] = sign * p + start[column];
            out[column + 1] = sign * q + start[column + 1];
            out[column + 2] = sign * r + start[column + 2];
            out[column + 3] = sign * s + start[column + 3];
        }
    }

    @Override
    public void substitute(double[] lower, Tile panel, int columns) {
        double[] x = panel.values;
        int down = panel.down;
        for (int i = panel.origin; i < panel.origin + columns; i++) {
            double p = x[i] * lower[0];
            double q = fma(p, -lower[1], x[i + down]) * lower[2];
            double r = fma(q, -lower[4], fma(p, -lower[3], x[i + 2 * down])) * lower[5];
            double s = fma(r, -lower[8], fma(q, -lower[7], fma(p, -lower[6], x[i + 3 * down]))) * lower[9];
            x[i] = p;
            x[i + down] = q;
            x[i + 2 * down] = r;
            x[i + 3 * down] = s;
        }
    }
}
