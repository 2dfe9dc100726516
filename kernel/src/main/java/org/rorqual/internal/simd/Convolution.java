package org.rorqual.internal.simd;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Sums over ages, with lanes across years: ageing error, age groups, totals, and the adjoints of these. */
public interface Convolution extends Kernel {
    /**
     * Applies a stencil to {@code width} columns.
     *
     * @param offset added to every source row
     * @param width from {@link Lanes#width}
     * @param add whether the sums are added to {@code out} or replace it
     */
    void apply(Stencil stencil, double[] weight, double[] in, int offset, double[] out, int width, boolean add);

    @Override
    default List<IntConsumer> exercises() {
        double[] ones = Lanes.ones(EXERCISE_LENGTH);
        double[] out = new double[EXERCISE_LENGTH];
        Stencil stencil = Stencil.of(IntStream.range(0, 6)
                .mapToObj(i -> new Stencil.Term(i / 3, i, i, 1))
                .toList());
        return List.of(round -> apply(stencil, ones, ones, 0, out, 16 + 8 * (round % 6), round % 5 == 0));
    }
}
