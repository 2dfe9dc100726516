package org.rorqual.internal.simd;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * A year's survival of numbers at age that carry their derivatives, with lanes across the ages. Each number is multiplied
 * by the jet {@code spared - exposed[a] taken}, one term at a time by the product rule.
 */
public interface Thinning extends Kernel {
    /** Thins the value (term 0), a first derivative, or any term if the jet is a constant, and returns its weighted sum. */
    double first(Rows rows, int from, int t);

    /** Thins the second derivative at term t, whose first derivatives are the terms i and j, and returns its weighted sum. */
    double second(Rows rows, int from, int t, int i, int j);

    /**
     * The operands.
     *
     * @param numbers by term; a call works on as many from {@code from} as there are weights, which are padded
     * @param spared by term, as is {@code taken}
     */
    record Rows(double[][] numbers, double[] spared, double[] taken, double[] exposed, double[] weights) {}

    @Override
    default List<IntConsumer> exercises() {
        double[] ones = Lanes.ones(EXERCISE_LENGTH);
        double[] zeros = new double[EXERCISE_LENGTH];
        Rows[] herds = IntStream.rangeClosed(1, 8)
                .mapToObj(blocks -> new Rows(
                        new double[][] {zeros, zeros}, ones, zeros, Lanes.ones(8 * blocks), Lanes.ones(8 * blocks)))
                .toArray(Rows[]::new);
        return List.of(
                round -> first(herds[round / 8], round, round % 2), round -> second(herds[round / 8], round, 1, 0, 0));
    }
}
