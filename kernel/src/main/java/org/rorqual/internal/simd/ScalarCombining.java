package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Fused.fma;

final class ScalarCombining implements Combining {
    @Override
    public void combine(double[][] rows, int[] operands, double[] factors, int from, int to, int width) {
        for (int step = from; step < to; step++) {
            double[] out = rows[operands[4 * step]];
            double[] a = rows[operands[4 * step + 1]];
            double[] b = rows[operands[4 * step + 2]];
            double[] c = rows[operands[4 * step + 3]];
            double s = factors[2 * step];
            double t = factors[2 * step + 1];
            for (int i = 0; i < width; i++) {
                out[i] = fma(a[i] * s, b[i], c[i] * t);
            }
        }
    }
}
