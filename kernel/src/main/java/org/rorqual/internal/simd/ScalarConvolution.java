package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Fused.fma;

final class ScalarConvolution implements Convolution {
    @Override
    public void apply(Stencil stencil, double[] weight, double[] in, int offset, double[] out, int width, boolean add) {
        for (int column = 0; column < width; column += 4) {
            fourColumns(stencil, weight, in, offset, out, column, add);
        }
    }

    private static void fourColumns(
            Stencil stencil, double[] weight, double[] in, int offset, double[] out, int column, boolean add) {
        int[] source = stencil.source();
        int[] age = stencil.age();
        double[] share = stencil.share();
        int[] target = stencil.target();
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int i = 0; i < source.length; i++) {
            double factor = share[i] * weight[age[i]];
            int from = source[i] + offset + column;
            a = fma(in[from], factor, a);
            b = fma(in[from + 1], factor, b);
            c = fma(in[from + 2], factor, c);
            d = fma(in[from + 3], factor, d);
            if (target[i] >= 0) {
                int to = target[i] + column;
                out[to] = add ? a + out[to] : a;
                out[to + 1] = add ? b + out[to + 1] : b;
                out[to + 2] = add ? c + out[to + 2] : c;
                out[to + 3] = add ? d + out[to + 3] : d;
                a = 0;
                b = 0;
                c = 0;
                d = 0;
            }
        }
    }
}
