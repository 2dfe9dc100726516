package org.rorqual.internal.simd;

final class ScalarAlgebra implements Algebra {
    @Override
    public double dot(double[] x, double[] y, int from, int length) {
        double sum = 0;
        for (int lane = 0; lane < Lanes.BLOCK; lane += 2) {
            double even = 0;
            double odd = 0;
            for (int i = from + lane; i < from + length; i += Lanes.BLOCK) {
                even += x[i] * y[i];
                odd += x[i + 1] * y[i + 1];
            }
            sum += even + odd;
        }
        return sum;
    }

    @Override
    public void addScaled(double factor, double[] x, int from, double[] y, int to, int length) {
        for (int i = 0; i < length; i++) {
            y[to + i] += x[from + i] * factor;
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
            a0 += left * a;
            a1 += right * a;
            b0 += left * b;
            b1 += right * b;
            c0 += left * c;
            c1 += right * c;
            d0 += left * d;
            d1 += right * d;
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
    public void substitute(double[] u, int stride, int row, double[] x, int from, int to) {
        for (int column = from; column < to; column++) {
            int at = row * stride + column;
            double first = u[at] * x[row] + u[at + stride] * x[row + 1];
            double second = u[at + 2 * stride] * x[row + 2] + u[at + 3 * stride] * x[row + 3];
            double third = u[at + 4 * stride] * x[row + 4] + u[at + 5 * stride] * x[row + 5];
            double fourth = u[at + 6 * stride] * x[row + 6] + u[at + 7 * stride] * x[row + 7];
            x[column] -= (first + second) + (third + fourth);
        }
    }
}
