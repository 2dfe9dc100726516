package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.LANES;
import static org.rorqual.internal.simd.Species.all;
import static org.rorqual.internal.simd.Species.load;

final class VectorTiles implements Tiles {
    @Override
    public void multiply(Tile out, Tile start, double sign, Tile a, Tile b, int rows, int depth, int columns) {
        for (int row = 0; row < rows; row += PANEL) {
            int column = 0;
            for (; column + LANES < columns; column += 2 * LANES) {
                multiplyPair(out, start, sign, a, b, row, depth, column);
            }
            if (column < columns) {
                multiplyOne(out, start, sign, a, b, row, depth, column);
            }
        }
    }

    private static void multiplyPair(
            Tile out, Tile start, double sign, Tile a, Tile b, int row, int depth, int column) {
        double[] as = a.values;
        double[] bs = b.values;
        int down = a.down;
        var p0 = all(0);
        var p1 = p0;
        var q0 = p0;
        var q1 = p0;
        var r0 = p0;
        var r1 = p0;
        var s0 = p0;
        var s1 = p0;
        for (int k = 0, i = a.origin + row * down, j = b.origin + column; k < depth; k++, i += a.across, j += b.down) {
            var left = load(bs, j);
            var right = load(bs, j + LANES);
            var p = all(as[i]);
            var q = all(as[i + down]);
            var r = all(as[i + 2 * down]);
            var s = all(as[i + 3 * down]);
            p0 = left.fma(p, p0);
            p1 = right.fma(p, p1);
            q0 = left.fma(q, q0);
            q1 = right.fma(q, q1);
            r0 = left.fma(r, r0);
            r1 = right.fma(r, r1);
            s0 = left.fma(s, s0);
            s1 = right.fma(s, s1);
        }
        var signs = all(sign);
        int to = out.origin + row * out.down + column;
        int from = start.origin + row * start.down + column;
        p0.fma(signs, load(start.values, from)).intoArray(out.values, to);
        p1.fma(signs, load(start.values, from + LANES)).intoArray(out.values, to + LANES);
        to += out.down;
        from += start.down;
        q0.fma(signs, load(start.values, from)).intoArray(out.values, to);
        q1.fma(signs, load(start.values, from + LANES)).intoArray(out.values, to + LANES);
        to += out.down;
        from += start.down;
        r0.fma(signs, load(start.values, from)).intoArray(out.values, to);
        r1.fma(signs, load(start.values, from + LANES)).intoArray(out.values, to + LANES);
        to += out.down;
        from += start.down;
        s0.fma(signs, load(start.values, from)).intoArray(out.values, to);
        s1.fma(signs, load(start.values, from + LANES)).intoArray(out.values, to + LANES);
    }

    private static void multiplyOne(Tile out, Tile start, double sign, Tile a, Tile b, int row, int depth, int column) {
        double[] as = a.values;
        double[] bs = b.values;
        int down = a.down;
        var p = all(0);
        var q = p;
        var r = p;
        var s = p;
        for (int k = 0, i = a.origin + row * down, j = b.origin + column; k < depth; k++, i += a.across, j += b.down) {
            var part = load(bs, j);
            p = part.fma(all(as[i]), p);
            q = part.fma(all(as[i + down]), q);
            r = part.fma(all(as[i + 2 * down]), r);
            s = part.fma(all(as[i + 3 * down]), s);
        }
        var signs = all(sign);
        int to = out.origin + row * out.down + column;
        int from = start.origin + row * start.down + column;
        p.fma(signs, load(start.values, from)).intoArray(out.values, to);
        q.fma(signs, load(start.values, from + start.down)).intoArray(out.values, to + out.down);
        r.fma(signs, load(start.values, from + 2 * start.down)).intoArray(out.values, to + 2 * out.down);
        s.fma(signs, load(start.values, from + 3 * start.down)).intoArray(out.values, to + 3 * out.down);
    }

    @Override
    public void multiplyRow(
            double[] out, double[] start, double sign, double[] a, int from, Tile b, int depth, int columns) {
        double[] bs = b.values;
        int down = b.down;
        for (int column = 0; column < columns; column += LANES) {
            var sum = all(0);
            for (int k = from, j = b.origin + column; k < from + depth; k++, j += down) {
                sum = load(bs, j).fma(all(a[k]), sum);
            }
            sum.fma(all(sign), load(start, column)).intoArray(out, column);
        }
    }

    @Override
    public void substitute(double[] lower, Tile panel, int columns) {
        double[] x = panel.values;
        int down = panel.down;
        for (int i = panel.origin; i < panel.origin + columns; i += LANES) {
            var p = load(x, i).mul(lower[0]);
            var q = p.fma(all(-lower[1]), load(x, i + down)).mul(lower[2]);
            var r = q.fma(all(-lower[4]), p.fma(all(-lower[3]), load(x, i + 2 * down)))
                    .mul(lower[5]);
            var s = r.fma(all(-lower[8]), q.fma(all(-lower[7]), p.fma(all(-lower[6]), load(x, i + 3 * down))))
                    .mul(lower[9]);
            p.intoArray(x, i);
            q.intoArray(x, i + down);
            r.intoArray(x, i + 2 * down);
            s.intoArray(x, i + 3 * down);
        }
    }
}
