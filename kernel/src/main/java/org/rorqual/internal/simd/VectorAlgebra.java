package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.DOUBLES;
import static org.rorqual.internal.simd.Species.LANES;

import jdk.incubator.vector.DoubleVector;

final class VectorAlgebra implements Algebra {
    @Override
    public double dot(double[] x, double[] y, int from, int length) {
        double sum = 0;
        for (int lane = 0; lane < Lanes.BLOCK; lane += LANES) {
            var partial = DoubleVector.zero(DOUBLES);
            for (int i = from + lane; i < from + length; i += Lanes.BLOCK) {
                partial = partial.add(DoubleVector.fromArray(DOUBLES, x, i).mul(DoubleVector.fromArray(DOUBLES, y, i)));
            }
            // reduceLanes has no fixed order.
            sum += partial.lane(0) + partial.lane(1);
            if (LANES > 2) {
                sum += partial.lane(2) + partial.lane(3);
            }
            if (LANES > 4) {
                sum += partial.lane(4) + partial.lane(5);
                sum += partial.lane(6) + partial.lane(7);
            }
        }
        return sum;
    }

    @Override
    public void addScaled(double factor, double[] x, int from, double[] y, int to, int length) {
        for (int i = 0; i < length; i += LANES) {
            DoubleVector.fromArray(DOUBLES, y, to + i)
                    .add(DoubleVector.fromArray(DOUBLES, x, from + i).mul(factor))
                    .intoArray(y, to + i);
        }
    }

    @Override
    public void eliminate(double[] u, int stride, int row, int[] earlier, int count, int from, int to) {
        for (int column = from; column < to; column += 2 * LANES) {
            eliminatePair(u, stride, row, earlier, count, column);
        }
    }

    private static void eliminatePair(double[] u, int stride, int row, int[] earlier, int count, int column) {
        var a0 = DoubleVector.zero(DOUBLES);
        var a1 = a0;
        var b0 = a0;
        var b1 = a0;
        var c0 = a0;
        var c1 = a0;
        var d0 = a0;
        var d1 = a0;
        for (int i = 0; i < count; i++) {
            int k = earlier[i] * stride;
            var left = DoubleVector.fromArray(DOUBLES, u, k + column);
            var right = DoubleVector.fromArray(DOUBLES, u, k + column + LANES);
            var a = DoubleVector.broadcast(DOUBLES, u[k + row]);
            var b = DoubleVector.broadcast(DOUBLES, u[k + row + 1]);
            var c = DoubleVector.broadcast(DOUBLES, u[k + row + 2]);
            var d = DoubleVector.broadcast(DOUBLES, u[k + row + 3]);
            a0 = a0.add(left.mul(a));
            a1 = a1.add(right.mul(a));
            b0 = b0.add(left.mul(b));
            b1 = b1.add(right.mul(b));
            c0 = c0.add(left.mul(c));
            c1 = c1.add(right.mul(c));
            d0 = d0.add(left.mul(d));
            d1 = d1.add(right.mul(d));
        }
        int at = row * stride + column;
        DoubleVector.fromArray(DOUBLES, u, at).sub(a0).intoArray(u, at);
        DoubleVector.fromArray(DOUBLES, u, at + LANES).sub(a1).intoArray(u, at + LANES);
        at += stride;
        DoubleVector.fromArray(DOUBLES, u, at).sub(b0).intoArray(u, at);
        DoubleVector.fromArray(DOUBLES, u, at + LANES).sub(b1).intoArray(u, at + LANES);
        at += stride;
        DoubleVector.fromArray(DOUBLES, u, at).sub(c0).intoArray(u, at);
        DoubleVector.fromArray(DOUBLES, u, at + LANES).sub(c1).intoArray(u, at + LANES);
        at += stride;
        DoubleVector.fromArray(DOUBLES, u, at).sub(d0).intoArray(u, at);
        DoubleVector.fromArray(DOUBLES, u, at + LANES).sub(d1).intoArray(u, at + LANES);
    }

    @Override
    public void substitute(double[] u, int stride, int row, double[] x, int from, int to) {
        var x0 = DoubleVector.broadcast(DOUBLES, x[row]);
        var x1 = DoubleVector.broadcast(DOUBLES, x[row + 1]);
        var x2 = DoubleVector.broadcast(DOUBLES, x[row + 2]);
        var x3 = DoubleVector.broadcast(DOUBLES, x[row + 3]);
        var x4 = DoubleVector.broadcast(DOUBLES, x[row + 4]);
        var x5 = DoubleVector.broadcast(DOUBLES, x[row + 5]);
        var x6 = DoubleVector.broadcast(DOUBLES, x[row + 6]);
        var x7 = DoubleVector.broadcast(DOUBLES, x[row + 7]);
        for (int column = from; column < to; column += LANES) {
            int at = row * stride + column;
            var first = DoubleVector.fromArray(DOUBLES, u, at)
                    .mul(x0)
                    .add(DoubleVector.fromArray(DOUBLES, u, at + stride).mul(x1));
            var second = DoubleVector.fromArray(DOUBLES, u, at + 2 * stride)
                    .mul(x2)
                    .add(DoubleVector.fromArray(DOUBLES, u, at + 3 * stride).mul(x3));
            var third = DoubleVector.fromArray(DOUBLES, u, at + 4 * stride)
                    .mul(x4)
                    .add(DoubleVector.fromArray(DOUBLES, u, at + 5 * stride).mul(x5));
            var fourth = DoubleVector.fromArray(DOUBLES, u, at + 6 * stride)
                    .mul(x6)
                    .add(DoubleVector.fromArray(DOUBLES, u, at + 7 * stride).mul(x7));
            DoubleVector.fromArray(DOUBLES, x, column)
                    .sub(first.add(second).add(third.add(fourth)))
                    .intoArray(x, column);
        }
    }
}
