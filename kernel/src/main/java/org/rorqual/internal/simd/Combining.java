package org.rorqual.internal.simd;

import java.util.List;
import java.util.function.IntConsumer;

/** Runs a list of steps on rows whose lanes are years. */
public interface Combining extends Kernel {
    /**
     * For each step from {@code from} up to {@code to}, sets {@code out = s a b + t c}. The row out may be one of the others.
     *
     * @param operands by step, the rows out, a, b and c
     * @param factors by step, s and t
     * @param width whole blocks
     */
    void combine(double[][] rows, int[] operands, double[] factors, int from, int to, int width);

    @Override
    default List<IntConsumer> exercises() {
        double[][] rows = {new double[EXERCISE_LENGTH]};
        int[] operands = new int[32];
        double[] factors = new double[16];
        return List.of(round -> combine(rows, operands, factors, 0, round % 7, 8 * (round % 10)));
    }
}
