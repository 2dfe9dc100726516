package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.LANES;
import static org.rorqual.internal.simd.Species.all;
import static org.rorqual.internal.simd.Species.load;

final class VectorCatching implements Catching {
    @Override
    public void exponents(Batch batch, double[] f, double[] share, double[] out) {
        int width = batch.width();
        for (int a = 0; a < batch.ages(); a++) {
            for (int l = 0; l < width; l += LANES) {
                load(f, l)
                        .mul(load(batch.selectivity(), a * width + l))
                        .mul(load(share, a * width + l).neg())
                        .intoArray(out, a * width + l);
            }
        }
    }

    @Override
    public void weigh(
            Batch batch, double[] weight, double[] bySlope, double level, double sign, double[] escape, Total out) {
        int width = batch.width();
        for (int l = 0; l < width; l += LANES) {
            var sum = all(0);
            var slope = all(0);
            for (int a = 0; a < batch.ages(); a++) {
                int i = a * width + l;
                var n = load(batch.numbers(), i);
                var spared = load(escape, i);
                sum = sum.add(n.mul(spared.mul(sign).add(level)).mul(load(weight, i)));
                slope = slope.add(
                        n.mul(spared).mul(load(batch.selectivity(), i)).mul(load(bySlope, i)));
            }
            sum.intoArray(out.sum(), l);
            slope.intoArray(out.slope(), l);
        }
    }

    @Override
    public void baranov(Batch batch, double[] f, double[] weight, double[] escape, Total out) {
        int width = batch.width();
        for (int l = 0; l < width; l += LANES) {
            var sum = all(0);
            var slope = all(0);
            for (int a = 0; a < batch.ages(); a++) {
                int i = a * width + l;
                var s = load(batch.selectivity(), i);
                var fished = load(f, l).mul(s);
                var perZ = all(1).div(fished.add(load(batch.m(), i)));
                var survival = load(escape, i).mul(load(batch.spared(), i));
                var dying = all(1).sub(survival).mul(perZ);
                var exposed = load(batch.numbers(), i).mul(load(weight, i));
                sum = sum.add(exposed.mul(dying).mul(fished));
                slope = slope.add(exposed.mul(s)
                        .mul(perZ)
                        .mul(dying.mul(load(batch.m(), i)).add(fished.mul(survival))));
            }
            sum.intoArray(out.sum(), l);
            slope.intoArray(out.slope(), l);
        }
    }

    @Override
    public void survive(Batch batch, double[] escape, double plus) {
        int width = batch.width();
        int oldest = batch.ages() - 1;
        double[] n = batch.numbers();
        for (int l = 0; l < width; l += LANES) {
            var staying = load(n, oldest * width + l)
                    .mul(load(escape, oldest * width + l))
                    .mul(load(batch.spared(), oldest * width + l).mul(plus));
            for (int a = oldest - 1; a >= 0; a--) {
                int i = a * width + l;
                load(n, i)
                        .mul(load(escape, i))
                        .mul(load(batch.spared(), i))
                        .add(staying)
                        .intoArray(n, i + width);
                staying = all(0);
            }
        }
    }
}
