package org.rorqual.internal.simd;

/** Sums over ages, with lanes across years: ageing error, age groups, totals, and the adjoints of these. */
public interface Convolution {
    /**
     * Applies a stencil to {@code width} columns.
     *
     * @param offset added to every source row
     * @param width from {@link Lanes#width}
     * @param add whether the sums are added to {@code out} or replace it
     */
    void apply(Stencil stencil, double[] weight, double[] in, int offset, double[] out, int width, boolean add);
}
