package org.rorqual.internal.simd;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** A year of a projected fish stock, with lanes across simulations. A lane fishes each age at {@code F = f s}. */
public interface Catching extends Kernel {
    /**
     * Rows of {@code width} lanes, one after another by age. So are the weights and shares that go with it.
     *
     * @param m M, above 0
     * @param spared {@code exp(-M)}
     */
    record Batch(int width, int ages, double[] numbers, double[] selectivity, double[] m, double[] spared) {}

    /** A sum over the ages in each lane, and its slope in f. */
    record Total(double[] sum, double[] slope) {
        public Total(int width) {
            this(new double[width], new double[width]);
        }
    }

    /** {@code out = -share F}. */
    void exponents(Batch batch, double[] f, double[] share, double[] out);

    /** {@code sum = sum weight N (level + sign E)} and {@code slope = sum bySlope N E s}, where E is a row like N. */
    void weigh(Batch batch, double[] weight, double[] bySlope, double level, double sign, double[] escape, Total out);

    /** Baranov's catch {@code sum weight N (1 - exp(-Z)) F / Z}, where the escape is {@code exp(-F)}. */
    void baranov(Batch batch, double[] f, double[] weight, double[] escape, Total out);

    /** Moves the survivors up one age, and leaves the first as it is. The oldest keeps {@code plus} times its own. */
    void survive(Batch batch, double[] escape, double plus);

    @Override
    default List<IntConsumer> exercises() {
        double[] ones = Lanes.ones(EXERCISE_LENGTH);
        double[] out = new double[EXERCISE_LENGTH];
        var total = new Total(32);
        List<Batch> batches = IntStream.range(0, 16)
                .mapToObj(i -> new Batch(
                        Lanes.BLOCK * (1 + i % 4), 2 + i / 2, ones.clone(), ones, ones, new double[EXERCISE_LENGTH]))
                .toList();
        return List.of(
                round -> exponents(batches.get(round % 16), ones, ones, out),
                round -> weigh(batches.get(round % 16), ones, ones, 1, -1, ones, total),
                round -> baranov(batches.get(round % 16), ones, ones, ones, total),
                round -> survive(batches.get(round % 16), ones, 1));
    }
}
