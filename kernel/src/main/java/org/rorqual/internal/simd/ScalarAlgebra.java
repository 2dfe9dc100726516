package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Fused.fma;

final class ScalarAlgebra implements Algebra {
    @Override
    public double dot(double[] x, double[] y, int from, int length) {
        double sum = 0;
        for (int lane = 0; lane < Lanes.BLOCK; lane += 2) {
            double even = 0;
            double odd = 0;
            for (int i = from + lane; i < from + length; i += Lanes.BLOCK) {
                even = fma(x[i], y[i], even);
                odd = fma(x[i + 1], y[i + 1], odd);
            }
            sum += even + odd;
        }
        return sum;
    }

    @Override
    public void addScaled(double factor, double[] x, int from, double[] y, int to, int length) {
        for (int i = 0; i < length; i++) {
            y[to + i] = fma(x[from + i], factor, y[to + i]);
        }
    }

    @Override
    public void eliminate(double[] u, int stride, int row, int[] earlier, int count, int from, int to) {
        for (int column = from; column < to; column += 2) {
            eliminatePair(u, stride, row, earlier, count, column);
        }
    }

    private static void eliminatePair(double[] u, int stride, int row, int[] earlier, int count, int column) {
        double a0 = 0;
        double a1 = 0;
        double b0 = 0;
        double b1 = 0;
        double c0 = 0;
        double c1 = 0;
        double d0 = 0;
        double d1 = 0;
        for (int i = 0; i < count; i++) {
            int k = earlier[i] * stride;
            double left = u[k + column];
            double right = u[k + column + 1];
            double a = u[k + row];
            double b = u[k + row + 1];
            double c = u[k + row + 2];
            double d = u[k + row + 3];
            a0 = fma(left, a, a0);
            a1 = fma(right, a, a1);
            b0 = fma(left, b, b0);
            b1 = fma(right, b, b1);
            c0 = fma(left, c, c0);
            c1 = fma(right, c, c1);
            d0 = fma(left, d, d0);
            d1 = fma(right, d, d1);
        }
        int at = row * stride + column;
        u[at] -= a0;
        u[at + 1] -= a1;
        u[at + stride] -= b0;
        u[at + stride + 1] -= b1;
        u[at + 2 * stride] -= c0;
        u[at + 2 * stride + 1] -= c1;
        u[at + 3 * stride] -= d0;
        u[at + 3 * stride + 1] -= d1;
    }

    @Override
    public void substitute(double[] u, int stride, int row, double keep, double[] x, int from, int to) {
        double x0 = x[row];
        double x1 = x[row + 1];
        double x2 = x[row + 2];
        double x3 = x[row + 3];
        double x4 = x[row + 4];
        double x5 = x[row + 5];
        double x6 = x[row + 6];
        double x7 = x[row + 7];
        for (int column = from; column < to; column++) {
            int at = row * stride + column;
            double even = u[at] * x0;
            double odd = u[at + stride] * x1;
            even = fma(u[at + 2 * stride], x2, even);
            odd = fma(u[at + 3 * stride], x3, odd);
            even = fma(u[at + 4 * stride], x4, even);
            odd = fma(u[at + 5 * stride], x5, odd);
            even = fma(u[at + 6 * stride], x6, even);
            odd = fma(u[at + 7 * stride], x7, odd);
            x[column] = x[column] * keep - (even + odd);
        }
    }

    @Override
    public void multiply(double[] x, double[] y, double[] out, int length) {
        for (int i = 0; i < length; i++) {
            out[i] = x[i] * y[i];
        }
    }

    @Override
    public void divide(double[] x, double[] y, double[] out, int length) {
        for (int i = 0; i < length; i++) {
            out[i] = x[i] / y[i];
        }
    }

    @Override
    public void scale(double factor, double shift, double[] x, int from, double[] out, int length) {
        for (int i = from; i < from + length; i++) {
            out[i] = fma(x[i], factor, shift);
        }
    }

    @Override
    public void subtractDots(double[] u, int stride, int row, double[] x, int length) {
        for (int k = row; k < row + 4; k++) {
            double sum = 0;
            for (int lane = 0; lane < Lanes.BLOCK; lane += 2) {
                double even = 0;
                double odd = 0;
                for (int i = lane; i < length; i += Lanes.BLOCK) {
                    even = fma(u[k * stride + i], x[i], even);
                    odd = fma(u[k * stride + i + 1], x[i + 1], odd);
                }
                sum += even + odd;
            }
            x[k] -= sum;
        }
    }

    @Override
    public void addTriangle(double weight, double[] x, int from, int to, double[] out, int[] origin) {
        for (int i = from; i < to; i++) {
            addScaled(weight * x[i], x, from, out, origin[i] + from, Lanes.pad(i + 1 - from));
        }
    }
}
