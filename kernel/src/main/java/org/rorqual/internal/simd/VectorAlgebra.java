package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.LANES;
import static org.rorqual.internal.simd.Species.addLanes;
import static org.rorqual.internal.simd.Species.all;
import static org.rorqual.internal.simd.Species.load;

final class VectorAlgebra implements Algebra {
    @Override
    public double dot(double[] x, double[] y, int from, int length) {
        double sum = 0;
        for (int lane = 0; lane < Lanes.BLOCK; lane += LANES) {
            var partial = all(0);
            for (int i = from + lane; i < from + length; i += Lanes.BLOCK) {
                partial = load(x, i).fma(load(y, i), partial);
            }
            sum = addLanes(sum, partial);
        }
        return sum;
    }

    @Override
    public void addScaled(double factor, double[] x, int from, double[] y, int to, int length) {
        for (int i = 0; i < length; i += LANES) {
            load(x, from + i).fma(all(factor), load(y, to + i)).intoArray(y, to + i);
        }
    }

    @Override
    public void eliminate(double[] u, int stride, int row, int[] earlier, int count, int from, int to) {
        for (int column = from; column < to; column += 2 * LANES) {
            eliminatePair(u, stride, row, earlier, count, column);
        }
    }

    private static void eliminatePair(double[] u, int stride, int row, int[] earlier, int count, int column) {
        var a0 = all(0);
        var a1 = a0;
        var b0 = a0;
        var b1 = a0;
        var c0 = a0;
        var c1 = a0;
        var d0 = a0;
        var d1 = a0;
        for (int i = 0; i < count; i++) {
            int k = earlier[i] * stride;
            var left = load(u, k + column);
            var right = load(u, k + column + LANES);
            var a = all(u[k + row]);
            var b = all(u[k + row + 1]);
            var c = all(u[k + row + 2]);
            var d = all(u[k + row + 3]);
            a0 = left.fma(a, a0);
            a1 = right.fma(a, a1);
            b0 = left.fma(b, b0);
            b1 = right.fma(b, b1);
            c0 = left.fma(c, c0);
            c1 = right.fma(c, c1);
            d0 = left.fma(d, d0);
            d1 = right.fma(d, d1);
        }
        int at = row * stride + column;
        load(u, at).sub(a0).intoArray(u, at);
        load(u, at + LANES).sub(a1).intoArray(u, at + LANES);
        at += stride;
        load(u, at).sub(b0).intoArray(u, at);
        load(u, at + LANES).sub(b1).intoArray(u, at + LANES);
        at += stride;
        load(u, at).sub(c0).intoArray(u, at);
        load(u, at + LANES).sub(c1).intoArray(u, at + LANES);
        at += stride;
        load(u, at).sub(d0).intoArray(u, at);
        load(u, at + LANES).sub(d1).intoArray(u, at + LANES);
    }

    @Override
    public void substitute(double[] u, int stride, int row, double keep, double[] x, int from, int to) {
        var x0 = all(x[row]);
        var x1 = all(x[row + 1]);
        var x2 = all(x[row + 2]);
        var x3 = all(x[row + 3]);
        var x4 = all(x[row + 4]);
        var x5 = all(x[row + 5]);
        var x6 = all(x[row + 6]);
        var x7 = all(x[row + 7]);
        for (int column = from; column < to; column += LANES) {
            int at = row * stride + column;
            var even = load(u, at).mul(x0);
            var odd = load(u, at + stride).mul(x1);
            even = load(u, at + 2 * stride).fma(x2, even);
            odd = load(u, at + 3 * stride).fma(x3, odd);
            even = load(u, at + 4 * stride).fma(x4, even);
            odd = load(u, at + 5 * stride).fma(x5, odd);
            even = load(u, at + 6 * stride).fma(x6, even);
            odd = load(u, at + 7 * stride).fma(x7, odd);
            load(x, column).mul(keep).sub(even.add(odd)).intoArray(x, column);
        }
    }

    @Override
    public void multiply(double[] x, double[] y, double[] out, int length) {
        for (int i = 0; i < length; i += LANES) {
            load(x, i).mul(load(y, i)).intoArray(out, i);
        }
    }

    @Override
    public void divide(double[] x, double[] y, double[] out, int length) {
        for (int i = 0; i < length; i += LANES) {
            load(x, i).div(load(y, i)).intoArray(out, i);
        }
    }

    @Override
    public void scale(double factor, double shift, double[] x, int from, double[] out, int length) {
        for (int i = from; i < from + length; i += LANES) {
            load(x, i).fma(factor, shift).intoArray(out, i);
        }
    }

    @Override
    public void subtractDots(double[] u, int stride, int row, double[] x, int length) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        for (int lane = 0; lane < Lanes.BLOCK; lane += LANES) {
            var a = all(0);
            var b = a;
            var c = a;
            var d = a;
            for (int i = lane; i < length; i += Lanes.BLOCK) {
                var factor = load(x, i);
                int at = row * stride + i;
                a = load(u, at).fma(factor, a);
                b = load(u, at + stride).fma(factor, b);
                c = load(u, at + 2 * stride).fma(factor, c);
                d = load(u, at + 3 * stride).fma(factor, d);
            }
            first = addLanes(first, a);
            second = addLanes(second, b);
            third = addLanes(third, c);
            fourth = addLanes(fourth, d);
        }
        x[row] -= first;
        x[row + 1] -= second;
        x[row + 2] -= third;
        x[row + 3] -= fourth;
    }

    @Override
    public void addTriangle(double weight, double[] x, int from, int to, double[] out, int[] origin) {
        for (int column = from; column < to; column += Lanes.BLOCK) {
            for (int j = column; j < column + Lanes.BLOCK; j += LANES) {
                var part = load(x, j);
                for (int i = column; i < to; i++) {
                    int at = origin[i] + j;
                    part.fma(all(weight * x[i]), load(out, at)).intoArray(out, at);
                }
            }
        }
    }
}
