package org.rorqual.internal.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.rorqual.internal.simd.Species.DOUBLES;
import static org.rorqual.internal.simd.Species.LANES;
import static org.rorqual.internal.simd.Species.all;
import static org.rorqual.internal.simd.Species.load;

import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;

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

    /**
     * Each stock's year waits for its last, so four vectors go through the years together, in registers. So deep in a method, C2
     * inlines only the Vector API's own methods, and a helper of ours would box its vector.
     */
    @Override
    public void grow(Rows rows, int length, double[] catches, int from, int to) {
        double[] stocks = rows.stock();
        double[] slopes = rows.slope();
        double[] growths = rows.growth();
        double[] crowding = rows.crowding();
        var minusThree = all(-3);
        for (int i = 0; i < length; i += 4 * LANES) {
            var p0 = load(stocks, i);
            var p1 = load(stocks, i + LANES);
            var p2 = load(stocks, i + 2 * LANES);
            var p3 = load(stocks, i + 3 * LANES);
            var g0 = load(slopes, i);
            var g1 = load(slopes, i + LANES);
            var g2 = load(slopes, i + 2 * LANES);
            var g3 = load(slopes, i + 3 * LANES);
            for (int t = from; t < to; t++) {
                var change = broadcast(DOUBLES, -catches[t]);
                var growth = fromArray(DOUBLES, growths, i);
                var loss = p0.mul(fromArray(DOUBLES, crowding, i)).mul(p0.add(p0.abs()));
                p0 = p0.fma(growth.sub(loss), change);
                g0 = g0.fma(loss.fma(minusThree, growth), change);
                growth = fromArray(DOUBLES, growths, i + LANES);
                loss = p1.mul(fromArray(DOUBLES, crowding, i + LANES)).mul(p1.add(p1.abs()));
                p1 = p1.fma(growth.sub(loss), change);
                g1 = g1.fma(loss.fma(minusThree, growth), change);
                growth = fromArray(DOUBLES, growths, i + 2 * LANES);
                loss = p2.mul(fromArray(DOUBLES, crowding, i + 2 * LANES)).mul(p2.add(p2.abs()));
                p2 = p2.fma(growth.sub(loss), change);
                g2 = g2.fma(loss.fma(minusThree, growth), change);
                growth = fromArray(DOUBLES, growths, i + 3 * LANES);
                loss = p3.mul(fromArray(DOUBLES, crowding, i + 3 * LANES)).mul(p3.add(p3.abs()));
                p3 = p3.fma(growth.sub(loss), change);
                g3 = g3.fma(loss.fma(minusThree, growth), change);
            }
            p0.intoArray(stocks, i);
            p1.intoArray(stocks, i + LANES);
            p2.intoArray(stocks, i + 2 * LANES);
            p3.intoArray(stocks, i + 3 * LANES);
            g0.intoArray(slopes, i);
            g1.intoArray(slopes, i + LANES);
            g2.intoArray(slopes, i + 2 * LANES);
            g3.intoArray(slopes, i + 3 * LANES);
        }
    }

    @Override
    public void observe(
            Rows rows, int length, double[] earlier, double[] row, double scale, double shift, double unit) {
        double[] stocks = rows.stock();
        double[] sums = rows.sum();
        double[] squares = rows.squares();
        for (int i = 0; i < length; i += LANES) {
            LongVector bits = load(stocks, i).reinterpretAsLongs().add(Elementary.TO_ONE);
            var k = bits.lanewise(VectorOperators.LSHR, 52)
                    .or(Elementary.TWO_52)
                    .reinterpretAsDoubles()
                    .sub(Elementary.EXPONENT_OFFSET);
            var m = bits.and(Elementary.MANTISSA).add(Elementary.ROOT_HALF).reinterpretAsDoubles();
            var s = m.sub(1).div(m.add(1));
            var z = s.mul(s);
            var series = z.fma(2.0 / 7, 2.0 / 5).fma(z, all(2.0 / 3)).fma(z, all(2));
            var residual =
                    series.fma(s, k.fma(all(Elementary.LN2), load(earlier, i))).fma(scale, shift);
            residual.intoArray(row, i);
            residual.fma(all(unit), load(sums, i)).intoArray(sums, i);
            residual.fma(residual, load(squares, i)).intoArray(squares, i);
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
