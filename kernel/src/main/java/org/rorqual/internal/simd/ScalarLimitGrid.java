package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Fused.fma;

final class ScalarLimitGrid implements LimitGrid {
    @Override
    public void start(Rows rows, int length, double least, double rate) {
        for (int i = 0; i < length; i++) {
            double odds = rows.odds()[i];
            double capacity = fma(odds, least, least);
            double squared = 1 / (capacity * capacity);
            rows.stock()[i] = capacity;
            rows.crowding()[i] = squared * (rate / 2);
            rows.weight()[i] = squared * odds * least;
            rows.growth()[i] = 1 + rate;
            rows.slope()[i] = 0;
            rows.sum()[i] = 0;
            rows.squares()[i] = 0;
        }
    }

    @Override
    public void grow(Rows rows, int length, double[] catches, int from, int to) {
        double[] stocks = rows.stock();
        double[] slopes = rows.slope();
        double[] growths = rows.growth();
        double[] crowding = rows.crowding();
        for (int t = from; t < to; t++) {
            double change = -catches[t];
            for (int i = 0; i < length; i++) {
                double stock = stocks[i];
                double loss = stock * crowding[i] * (stock + Math.abs(stock));
                stocks[i] = fma(stock, growths[i] - loss, change);
                slopes[i] = fma(slopes[i], fma(loss, -3, growths[i]), change);
            }
        }
    }

    @Override
    public void observe(
            Rows rows, int length, double[] earlier, double[] row, double scale, double shift, double unit) {
        for (int i = 0; i < length; i++) {
            long bits = Double.doubleToRawLongBits(rows.stock()[i]) + Elementary.TO_ONE;
            double k = Double.longBitsToDouble((bits >>> 52) | Elementary.TWO_52) - Elementary.EXPONENT_OFFSET;
            double m = Double.longBitsToDouble((bits & Elementary.MANTISSA) + Elementary.ROOT_HALF);
            double s = (m - 1) / (m + 1);
            double z = s * s;
            double series = fma(fma(fma(z, 2.0 / 7, 2.0 / 5), z, 2.0 / 3), z, 2);
            double residual = fma(fma(series, s, fma(k, Elementary.LN2, earlier[i])), scale, shift);
            row[i] = residual;
            rows.sum()[i] = fma(residual, unit, rows.sum()[i]);
            rows.squares()[i] = fma(residual, residual, rows.squares()[i]);
        }
    }

    @Override
    public void standardise(Rows rows, int length, double h, double bound) {
        double inverse = 1 / h;
        double root = Math.sqrt(h);
        for (int i = 0; i < length; i++) {
            double sum = rows.sum()[i];
            double mean = sum * inverse;
            double z = (mean - bound) * -root;
            double misfit = fma(z, (z - Math.abs(z)) * 0.5, rows.squares()[i] - sum * mean);
            rows.sum()[i] = z;
            rows.tail()[i] = z * z * -0.5;
            rows.squares()[i] = fma(misfit, -0.5, mean);
        }
    }

    @Override
    public void weigh(Rows rows, int length) {
        for (int i = 0; i < length; i++) {
            double z = rows.sum()[i];
            double t = NormalTail.SCALE / (Math.abs(z) + NormalTail.SCALE);
            double t2 = t * t;
            double even = fma(fma(fma(t2, NormalTail.T8, NormalTail.T6), t2, NormalTail.T4), t2, NormalTail.T2);
            double odd = fma(fma(fma(t2, NormalTail.T9, NormalTail.T7), t2, NormalTail.T5), t2, NormalTail.T3);
            double ratio = fma(fma(odd, t, even), t2, fma(t, NormalTail.T1, NormalTail.T0)) * t;
            double positive = Math.copySign(0.5, z) + 0.5;
            double rest = fma(positive, 1 - fma(rows.tail()[i], ratio, ratio), ratio);
            rows.weight()[i] = -(rows.weight()[i] * rows.slope()[i] * rest);
        }
    }
}
