package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.LANES;
import static org.rorqual.internal.simd.Species.all;
import static org.rorqual.internal.simd.Species.load;

import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;

/** Uses no masks, which x86 does not compile at two lanes. */
final class VectorLikelihood implements Likelihood {
    private static final long LEAST_NORMAL = Double.doubleToRawLongBits(Double.MIN_NORMAL);

    @Override
    public void exp(double[] in, double[] out, int length) {
        for (int i = 0; i < length; i += LANES) {
            var x = load(in, i).min(Elementary.LIMIT).max(-Elementary.LIMIT);
            var rounded = x.fma(Elementary.LOG2_E, Elementary.ROUNDER);
            var k = rounded.sub(Elementary.ROUNDER);
            var r = k.fma(all(-Elementary.LN2_REST), k.fma(all(-Elementary.LN2), x));
            var r2 = r.mul(r);
            var even = r2.fma(Elementary.E12, Elementary.E10)
                    .fma(r2, all(Elementary.E8))
                    .fma(r2, all(Elementary.E6));
            even = even.fma(r2, all(Elementary.E4)).fma(r2, all(Elementary.E2));
            var odd = r2.fma(Elementary.E11, Elementary.E9).fma(r2, all(Elementary.E7));
            odd = odd.fma(r2, all(Elementary.E5)).fma(r2, all(Elementary.E3));
            var scale = rounded.reinterpretAsLongs()
                    .lanewise(VectorOperators.LSHL, 52)
                    .reinterpretAsDoubles();
            odd.fma(r, even).fma(r2, r).fma(scale, scale).intoArray(out, i);
        }
    }

    @Override
    public void log(double[] in, double[] out, int length) {
        for (int i = 0; i < length; i += LANES) {
            var x = load(in, i);
            LongVector raw = x.reinterpretAsLongs();
            LongVector bits = raw.add(Elementary.TO_ONE);
            var k = bits.lanewise(VectorOperators.LSHR, 52)
                    .or(Elementary.TWO_52)
                    .reinterpretAsDoubles()
                    .sub(Elementary.EXPONENT_OFFSET);
            var m = bits.and(Elementary.MANTISSA).add(Elementary.ROOT_HALF).reinterpretAsDoubles();
            var s = m.sub(1).div(m.add(1));
            var z = s.mul(s);
            var z2 = z.mul(z);
            var even = z2.fma(2.0 / 19, 2.0 / 15)
                    .fma(z2, all(2.0 / 11))
                    .fma(z2, all(2.0 / 7))
                    .fma(z2, all(2.0 / 3));
            var odd = z2.fma(2.0 / 17, 2.0 / 13).fma(z2, all(2.0 / 9)).fma(z2, all(2.0 / 5));
            var log = k.fma(all(Elementary.LN2), odd.fma(z, even).fma(z.mul(s), s.add(s)));
            // Zero times x is NaN for an infinite or NaN argument, and all bits are set for one below the normal range.
            LongVector tooSmall = raw.sub(LEAST_NORMAL)
                    .or(raw)
                    .lanewise(VectorOperators.LSHR, 63)
                    .neg();
            x.fma(all(0), log)
                    .reinterpretAsLongs()
                    .or(tooSmall)
                    .reinterpretAsDoubles()
                    .intoArray(out, i);
        }
    }

    @Override
    public void multinomial(Multinomial data, double lambda) {
        int width = data.width();
        double[] expected = data.expected();
        for (int y = 0; y < width; y += LANES) {
            var sum = all(0);
            for (int g = 0; g < data.groups(); g++) {
                sum = sum.add(load(expected, g * width + y));
            }
            var inverse = all(1.0).div(sum);
            var perExpected = load(data.aged(), y).mul(inverse);
            for (int g = 0; g < data.groups(); g++) {
                int i = g * width + y;
                var number = load(expected, i);
                number.mul(inverse).mul(load(data.inverseShare(), i)).intoArray(data.ratio(), i);
                perExpected
                        .sub(load(data.observed(), i).div(number))
                        .mul(lambda)
                        .intoArray(data.byExpected(), i);
            }
        }
    }
}
