package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.LANES;
import static org.rorqual.internal.simd.Species.all;
import static org.rorqual.internal.simd.Species.load;

final class VectorCombining implements Combining {
    @Override
    public void combine(double[][] rows, int[] operands, double[] factors, int from, int to, int width) {
        for (int step = from; step < to; step++) {
            double[] out = rows[operands[4 * step]];
            double[] a = rows[operands[4 * step + 1]];
            double[] b = rows[operands[4 * step + 2]];
            double[] c = rows[operands[4 * step + 3]];
            var s = all(factors[2 * step]);
            var t = all(factors[2 * step + 1]);
            for (int i = 0; i < width; i += LANES) {
                load(a, i).mul(s).fma(load(b, i), load(c, i).mul(t)).intoArray(out, i);
            }
        }
    }
}
