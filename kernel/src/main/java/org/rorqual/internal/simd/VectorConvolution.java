package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.LANES;
import static org.rorqual.internal.simd.Species.all;
import static org.rorqual.internal.simd.Species.load;

/** Works in tiles of three and two vectors, which cover any width and share the cost of reading the stencil. */
final class VectorConvolution implements Convolution {
    @Override
    public void apply(Stencil stencil, double[] weight, double[] in, int offset, double[] out, int width, boolean add) {
        int column = 0;
        for (int left = width / LANES; left == 3 || left > 4; left -= 3) {
            threeVectors(stencil, weight, in, offset, out, column, add);
            column += 3 * LANES;
        }
        for (; column < width; column += 2 * LANES) {
            twoVectors(stencil, weight, in, offset, out, column, add);
        }
    }

    private static void threeVectors(
            Stencil stencil, double[] weight, double[] in, int offset, double[] out, int column, boolean add) {
        int[] source = stencil.source();
        int[] age = stencil.age();
        double[] share = stencil.share();
        int[] target = stencil.target();
        var zero = all(0);
        var a = zero;
        var b = zero;
        var c = zero;
        for (int i = 0; i < source.length; i++) {
            var factor = all(share[i] * weight[age[i]]);
            int from = source[i] + offset + column;
            a = load(in, from).fma(factor, a);
            b = load(in, from + LANES).fma(factor, b);
            c = load(in, from + 2 * LANES).fma(factor, c);
            if (target[i] >= 0) {
                int to = target[i] + column;
                if (add) {
                    a = a.add(load(out, to));
                    b = b.add(load(out, to + LANES));
                    c = c.add(load(out, to + 2 * LANES));
                }
                a.intoArray(out, to);
                b.intoArray(out, to + LANES);
                c.intoArray(out, to + 2 * LANES);
                a = zero;
                b = zero;
                c = zero;
            }
        }
    }

    private static void twoVectors(
            Stencil stencil, double[] weight, double[] in, int offset, double[] out, int column, boolean add) {
        int[] source = stencil.source();
        int[] age = stencil.age();
        double[] share = stencil.share();
        int[] target = stencil.target();
        var zero = all(0);
        var a = zero;
        var b = zero;
        for (int i = 0; i < source.length; i++) {
            var factor = all(share[i] * weight[age[i]]);
            int from = source[i] + offset + column;
            a = load(in, from).fma(factor, a);
            b = load(in, from + LANES).fma(factor, b);
            if (target[i] >= 0) {
                int to = target[i] + column;
                if (add) {
                    a = a.add(load(out, to));
                    b = b.add(load(out, to + LANES));
                }
                a.intoArray(out, to);
                b.intoArray(out, to + LANES);
                a = zero;
                b = zero;
            }
        }
    }
}
