package org.rorqual.internal.bench.stress;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Searches of one variable that need no derivative, and put up with infinite values. */
final class Grids {
    private Grids() {}

    /** Bisects between two points at which a function has opposite signs, and returns the end on the side of {@code b}. */
    static double root(DoubleUnaryOperator f, double a, double b) {
        boolean positive = f.applyAsDouble(b) > 0;
        double from = a;
        double to = b;
        for (int i = 0; i < 52; i++) {
            double middle = (from + to) / 2;
            boolean same = f.applyAsDouble(middle) > 0 == positive;
            from = same ? from : middle;
            to = same ? middle : to;
        }
        return to;
    }

    /** Where a function with one dip is least. */
    static double golden(DoubleUnaryOperator f, double from, double to, int steps) {
        double a = from;
        double b = to;
        double best = a + 0.381966 * (b - a);
        double least = f.applyAsDouble(best);
        for (int i = 0; i < steps; i++) {
            double next = b - best > best - a ? best + 0.381966 * (b - best) : best - 0.381966 * (best - a);
            double value = f.applyAsDouble(next);
            double dropped = value < least ? best : next;
            best = value < least ? next : best;
            least = Math.min(least, value);
            a = dropped < best ? dropped : a;
            b = dropped > best ? dropped : b;
        }
        return best;
    }

    /** The least value on an even grid, whose lowest two dips are then gridded again, {@code depth} times over. */
    static double least(DoubleUnaryOperator f, double from, double to, int cells, int depth) {
        double step = (to - from) / cells;
        double[] values = IntStream.rangeClosed(0, cells)
                .mapToDouble(i -> f.applyAsDouble(i == cells ? to : from + i * step))
                .toArray();
        double lowest = Arrays.stream(values).filter(Double::isFinite).min().orElse(0);
        List<Integer> dips = IntStream.rangeClosed(0, cells)
                .filter(i -> Double.isFinite(values[i])
                        && values[i] <= values[Math.max(0, i - 1)]
                        && values[i] <= values[Math.min(cells, i + 1)])
                .boxed()
                .sorted(Comparator.comparingDouble(i -> values[i]))
                .filter(i -> values[i] < lowest + 3)
                .limit(cells > 10 ? 2 : 1)
                .toList();
        double least = Double.POSITIVE_INFINITY;
        for (int i : dips) {
            double low = Math.max(from, from + (i - 1) * step);
            double high = Math.min(to, from + (i + 1) * step);
            least = Math.min(least, depth == 0 ? values[i] : least(f, low, high, cells > 100 ? 24 : 6, depth - 1));
        }
        return least;
    }
}
