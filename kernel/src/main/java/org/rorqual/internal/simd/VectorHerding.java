package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.LANES;
import static org.rorqual.internal.simd.Species.all;
import static org.rorqual.internal.simd.Species.load;

final class VectorHerding implements Herding {
    @Override
    public void sum(double[] weights, double[] numbers, double[] out, int ages, int width) {
        for (int lane = 0; lane < width; lane += LANES) {
            var sum = all(0);
            for (int a = 0; a < ages; a++) {
                sum = load(weights, a * width + lane).fma(load(numbers, a * width + lane), sum);
            }
            sum.intoArray(out, lane);
        }
    }

    @Override
    public void expose(double[] selectivity, double[] rate, double[] loss, double[] most, int ages, int width) {
        for (int lane = 0; lane < width; lane += LANES) {
            var own = load(rate, lane);
            var highest = all(0);
            for (int a = 0; a < ages; a++) {
                int i = a * width + lane;
                var lost = load(selectivity, i).fma(own, load(loss, i));
                lost.intoArray(loss, i);
                highest = highest.max(lost);
            }
            highest.intoArray(most, lane);
        }
    }

    @Override
    public void survive(double[] numbers, double[] loss, double[] scale, double[] survival, int ages, int width) {
        for (int a = ages - 2; a >= 0; a--) {
            for (int lane = 0; lane < width; lane += LANES) {
                int i = a * width + lane;
                all(1).sub(load(scale, lane).mul(load(loss, i)))
                        .mul(load(numbers, i))
                        .mul(load(survival, i))
                        .intoArray(numbers, i + width);
            }
        }
    }

    @Override
    public void advance(Stages herd) {
        int width = herd.width();
        int plus = herd.ogive().length - 1;
        double[] outside = herd.outside();
        double[] inside = herd.inside();
        for (int lane = 0; lane < width; lane += LANES) {
            var fromAll = load(herd.fromAll(), lane);
            var spared = all(1).sub(fromAll.add(load(herd.fromStage(), lane)));
            var pooled = load(inside, plus * width + lane)
                    .mul(load(herd.survival(), plus * width + lane))
                    .mul(spared);
            var total = all(0);
            var staged = all(0);
            var adults = all(0);
            for (int a = plus; a > 0; a--) {
                int i = (a - 1) * width + lane;
                var survival = load(herd.survival(), i);
                var out = load(outside, i).mul(survival).mul(fromAll.fma(-Math.min(a - 1, 1), 1));
                var in = load(inside, i).mul(survival).fma(spared, pooled);
                var nowInside = in.fma(all(herd.stays()[a]), out.mul(herd.enters()[a]));
                in.fma(all(1 - herd.stays()[a]), out.mul(1 - herd.enters()[a])).intoArray(outside, i + width);
                nowInside.intoArray(inside, i + width);
                var both = in.add(out);
                total = total.add(both);
                staged = staged.add(nowInside);
                adults = both.fma(all(herd.ogive()[a]), adults);
                pooled = all(0);
            }
            total.intoArray(herd.total(), lane);
            staged.intoArray(herd.staged(), lane);
            adults.intoArray(herd.adults(), lane);
        }
    }
}
