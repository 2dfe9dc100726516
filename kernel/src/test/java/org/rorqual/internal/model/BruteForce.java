package org.rorqual.internal.model;

import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Maximisation by ever finer grids. */
public final class BruteForce {
    private BruteForce() {}

    /** Where a function is highest between 0 and {@code most}. */
    public static double maximum(DoubleUnaryOperator function, double most) {
        double best = most / 2;
        for (double step = most / 100; step > 1e-8; step /= 10) {
            double centre = best;
            double spacing = step;
            int reach = step == most / 100 ? 49 : 10;
            best = IntStream.rangeClosed(-reach, reach)
                    .mapToObj(i -> Math.clamp(centre + i * spacing, 0, most))
                    .map(at -> Map.entry(at, function.applyAsDouble(at)))
                    .max(Map.Entry.comparingByValue())
                    .orElseThrow()
                    .getKey();
        }
        return best;
    }
}
