package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Fused.fma;

final class ScalarHerding implements Herding {
    @Override
    public void sum(double[] weights, double[] numbers, double[] out, int ages, int width) {
        for (int lane = 0; lane < width; lane++) {
            double sum = 0;
            for (int a = 0; a < ages; a++) {
                sum = fma(weights[a * width + lane], numbers[a * width + lane], sum);
            }
            out[lane] = sum;
        }
    }

    @Override
    public void expose(double[] selectivity, double[] rate, double[] loss, double[] most, int ages, int width) {
        for (int lane = 0; lane < width; lane++) {
            double highest = 0;
            for (int a = 0; a < ages; a++) {
                int i = a * width + lane;
                loss[i] = fma(selectivity[i], rate[lane], loss[i]);
                highest = Math.max(highest, loss[i]);
            }
            most[lane] = highest;
        }
    }

    @Override
    public void survive(double[] numbers, double[] loss, double[] scale, double[] survival, int ages, int width) {
        for (int a = ages - 2; a >= 0; a--) {
            for (int lane = 0; lane < width; lane++) {
                int i = a * width + lane;
                numbers[i + width] = (1 - scale[lane] * loss[i]) * numbers[i] * survival[i];
            }
        }
    }

    @Override
    public void advance(Stages herd) {
        int width = herd.width();
        int plus = herd.ogive().length - 1;
        double[] outside = herd.outside();
        double[] inside = herd.inside();
        for (int lane = 0; lane < width; lane++) {
            double fromAll = herd.fromAll()[lane];
            double spared = 1 - (fromAll + herd.fromStage()[lane]);
            double pooled = inside[plus * width + lane] * herd.survival()[plus * width + lane] * spared;
            double total = 0;
            double staged = 0;
            double adults = 0;
            for (int a = plus; a > 0; a--) {
                int i = (a - 1) * width + lane;
                // No catch touches the calves.
                double out = outside[i] * herd.survival()[i] * fma(fromAll, -Math.min(a - 1, 1), 1);
                double in = fma(inside[i] * herd.survival()[i], spared, pooled);
                double nowInside = fma(in, herd.stays()[a], out * herd.enters()[a]);
                outside[i + width] = fma(in, 1 - herd.stays()[a], out * (1 - herd.enters()[a]));
                inside[i + width] = nowInside;
                total += in + out;
                staged += nowInside;
                adults = fma(in + out, herd.ogive()[a], adults);
                pooled = 0;
            }
            herd.total()[lane] = total;
            herd.staged()[lane] = staged;
            herd.adults()[lane] = adults;
        }
    }
}
