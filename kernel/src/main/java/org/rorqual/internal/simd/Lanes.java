package org.rorqual.internal.simd;

import java.util.Arrays;

/** Rows are padded to whole blocks, so that no kernel needs a mask or a scalar tail. */
public final class Lanes {
    /** Doubles in the widest supported vector. Sums keep this many partial sums at every width. */
    public static final int BLOCK = 8;

    private Lanes() {}

    /** Rounds a length up to whole blocks. */
    public static int pad(int length) {
        return (length + BLOCK - 1) & -BLOCK;
    }

    /** A padded array of ones, whose inner product with a row is that row's sum. */
    public static double[] ones(int length) {
        double[] ones = new double[pad(length)];
        Arrays.fill(ones, 1);
        return ones;
    }

    /** The width of a convolution over this many columns: whole blocks, and at least two. */
    public static int width(int columns) {
        return Math.max(2 * BLOCK, pad(columns));
    }

    /** A row stride of an odd number of blocks, which spreads a column over the cache's sets. */
    public static int stride(int length) {
        return pad(length) | BLOCK;
    }
}
