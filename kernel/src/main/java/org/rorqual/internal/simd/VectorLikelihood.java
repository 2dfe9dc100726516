package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.DOUBLES;
import static org.rorqual.internal.simd.Species.LANES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;

final class VectorLikelihood implements Likelihood {
    @Override
    public void exp(double[] in, double[] out, int length) {
        for (int i = 0; i < length; i += LANES) {
            var x = DoubleVector.fromArray(DOUBLES, in, i);
            x = x.blend(Elementary.LIMIT, x.compare(VectorOperators.GT, Elementary.LIMIT))
                    .blend(-Elementary.LIMIT, x.compare(VectorOperators.LT, -Elementary.LIMIT));
            var rounded = x.mul(Elementary.LOG2_E).add(Elementary.ROUNDER);
            var k = rounded.sub(Elementary.ROUNDER);
            var r = x.sub(k.mul(Elementary.LN2_HIGH)).sub(k.mul(Elementary.LN2_LOW));
            var r2 = r.mul(r);
            var even = r2.mul(Elementary.E12).add(Elementary.E10).mul(r2).add(Elementary.E8);
            even = even.mul(r2).add(Elementary.E6).mul(r2).add(Elementary.E4);
            even = even.mul(r2).add(Elementary.E2);
            var odd = r2.mul(Elementary.E11).add(Elementary.E9).mul(r2).add(Elementary.E7);
            odd = odd.mul(r2).add(Elementary.E5).mul(r2).add(Elementary.E3);
            var scale = rounded.reinterpretAsLongs()
                    .lanewise(VectorOperators.LSHL, 52)
                    .reinterpretAsDoubles();
            odd.mul(r).add(even).mul(r2).add(r).add(1).mul(scale).intoArray(out, i);
        }
    }

    @Override
    public void log(double[] in, double[] out, int length) {
        for (int i = 0; i < length; i += LANES) {
            var x = DoubleVector.fromArray(DOUBLES, in, i);
            LongVector bits = x.reinterpretAsLongs().add(Elementary.TO_ONE);
            var k = bits.lanewise(VectorOperators.LSHR, 52)
                    .or(Elementary.TWO_52)
                    .reinterpretAsDoubles()
                    .sub(Elementary.EXPONENT_OFFSET);
            var m = bits.and(Elementary.MANTISSA).add(Elementary.ROOT_HALF).reinterpretAsDoubles();
            var s = m.sub(1).div(m.add(1));
            var z = s.mul(s);
            var z2 = z.mul(z);
            var even = z2.mul(2.0 / 19).add(2.0 / 15).mul(z2).add(2.0 / 11);
            even = even.mul(z2).add(2.0 / 7).mul(z2).add(2.0 / 3);
            var odd = z2.mul(2.0 / 17).add(2.0 / 13).mul(z2).add(2.0 / 9);
            odd = odd.mul(z2).add(2.0 / 5);
            var log = odd.mul(z).add(even).mul(z.mul(s)).add(k.mul(Elementary.LN2_LOW));
            log = log.add(s.add(s)).add(k.mul(Elementary.LN2_HIGH));
            // x - x is zero, but NaN for an infinite or NaN argument.
            log.add(x.sub(x))
                    .blend(Double.NaN, x.compare(VectorOperators.LT, Double.MIN_NORMAL))
                    .intoArray(out, i);
        }
    }

    @Override
    public void multinomial(Multinomial data, double lambda) {
        int width = data.width();
        double[] expected = data.expected();
        for (int y = 0; y < width; y += LANES) {
            var sum = DoubleVector.zero(DOUBLES);
            for (int g = 0; g < data.groups(); g++) {
                sum = sum.add(DoubleVector.fromArray(DOUBLES, expected, g * width + y));
            }
            var inverse = DoubleVector.broadcast(DOUBLES, 1.0).div(sum);
            var perExpected = DoubleVector.fromArray(DOUBLES, data.aged(), y).mul(inverse);
            for (int g = 0; g < data.groups(); g++) {
                int i = g * width + y;
                var number = DoubleVector.fromArray(DOUBLES, expected, i);
                number.mul(inverse)
                        .mul(DoubleVector.fromArray(DOUBLES, data.inverseShare(), i))
                        .intoArray(data.ratio(), i);
                perExpected
                        .sub(DoubleVector.fromArray(DOUBLES, data.observed(), i).div(number))
                        .mul(lambda)
                        .intoArray(data.byExpected(), i);
            }
        }
    }
}
