package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.LANES;
import static org.rorqual.internal.simd.Species.all;
import static org.rorqual.internal.simd.Species.load;

/** Uses no masks, which x86 does not compile at two lanes. */
final class VectorLimitGrid implements LimitGrid {
    private static final long HALF = Double.doubleToRawLongBits(0.5);

    @Override
    public void start(Rows rows, int length, double least, double rate) {
        for (int i = 0; i < length; i += LANES) {
            var odds = load(rows.odds(), i);
            var capacity = odds.fma(least, least);
            var squared = all(1).div(capacity.mul(capacity));
            capacity.intoArray(rows.stock(), i);
            squared.mul(rate / 2).intoArray(rows.crowding(), i);
            squared.mul(odds).mul(least).intoArray(rows.weight(), i);
            all(1 + rate).intoArray(rows.growth(), i);
            var zero = all(0);
            zero.intoArray(rows.slope(), i);
            zero.intoArray(rows.sum(), i);
            zero.intoArray(rows.squares(), i);
        }
    }

    /** The years are the outer loop: each stock's year waits for its last, but the stocks overlap. */
    @Override
    public void grow(Rows rows, int length, double[] catches, int from, int to) {
        double[] stocks = rows.stock();
        double[] slopes = rows.slope();
        double[] growths = rows.growth();
        double[] crowding = rows.crowding();
        for (int t = from; t < to; t++) {
            var change = all(-catches[t]);
            for (int i = 0; i < length; i += LANES) {
                var stock = load(stocks, i);
                var growth = load(growths, i);
                var loss = stock.mul(load(crowding, i)).mul(stock.add(stock.abs()));
                stock.fma(growth.sub(loss), change).intoArray(stocks, i);
                load(slopes, i).fma(loss.fma(all(-3), growth), change).intoArray(slopes, i);
            }
        }
    }

    @Override
    public void observe(Rows rows, int length, double[] row, double scale, double shift, double unit) {
        for (int i = 0; i < length; i += LANES) {
            var residual = load(row, i).fma(scale, shift);
            residual.intoArray(row, i);
            residual.fma(all(unit), load(rows.sum(), i)).intoArray(rows.sum(), i);
            residual.fma(residual, load(rows.squares(), i)).intoArray(rows.squares(), i);
        }
    }

    @Override
    public void standardise(Rows rows, int length, double h, double bound) {
        double inverse = 1 / h;
        double root = Math.sqrt(h);
        for (int i = 0; i < length; i += LANES) {
            var sum = load(rows.sum(), i);
            var mean = sum.mul(inverse);
            var z = mean.sub(bound).mul(-root);
            var misfit = z.fma(z.sub(z.abs()).mul(0.5), load(rows.squares(), i).sub(sum.mul(mean)));
            z.intoArray(rows.sum(), i);
            z.mul(z).mul(-0.5).intoArray(rows.tail(), i);
            misfit.fma(all(-0.5), mean).intoArray(rows.squares(), i);
        }
    }

    @Override
    public void weigh(Rows rows, int length) {
        for (int i = 0; i < length; i += LANES) {
            var z = load(rows.sum(), i);
            var t = all(NormalTail.SCALE).div(z.abs().add(NormalTail.SCALE));
            var t2 = t.mul(t);
            var even = t2.fma(NormalTail.T8, NormalTail.T6)
                    .fma(t2, all(NormalTail.T4))
                    .fma(t2, all(NormalTail.T2));
            var odd = t2.fma(NormalTail.T9, NormalTail.T7)
                    .fma(t2, all(NormalTail.T5))
                    .fma(t2, all(NormalTail.T3));
            var ratio = odd.fma(t, even)
                    .fma(t2, t.fma(NormalTail.T1, NormalTail.T0))
                    .mul(t);
            var positive = z.reinterpretAsLongs()
                    .and(Long.MIN_VALUE)
                    .or(HALF)
                    .reinterpretAsDoubles()
                    .add(0.5);
            var rest = positive.fma(all(1).sub(load(rows.tail(), i).fma(ratio, ratio)), ratio);
            load(rows.weight(), i).mul(load(rows.slope(), i)).mul(rest).neg().intoArray(rows.weight(), i);
        }
    }
}
