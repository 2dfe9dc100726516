package org.rorqual.internal.modelfile;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Finds the years of a series that seem to be in another unit than the rest, as grams among kilograms are. */
final class UnitSlip {
    /** Beyond what a stock or a fishery does from one value to the next, and short of a slip of 1000. */
    private static final int STEP = 200;

    static final String FINDING = "over " + STEP + " times larger or smaller than in the years beside";

    private UnitSlip() {}

    /** Such steps part the years into levels. Returns those off the commonest level, and passes over values that are not above 0. */
    static List<Integer> years(IntStream rising, IntToDoubleFunction value) {
        int[] years = rising.filter(year -> value.applyAsDouble(year) > 0).toArray();
        int[] levels = new int[years.length];
        for (int i = 1; i < years.length; i++) {
            double step = value.applyAsDouble(years[i]) / value.applyAsDouble(years[i - 1]);
            // The step back from a slip may be somewhat less than the step into it.
            double up = levels[i - 1] < 0 ? STEP / 10.0 : STEP;
            double down = levels[i - 1] > 0 ? STEP / 10.0 : STEP;
            levels[i] = levels[i - 1] + (step > up ? 1 : 1 / step > down ? -1 : 0);
        }
        List<Integer> usual = List.of();
        for (int level : IntStream.of(levels).distinct().toArray()) {
            List<Integer> own = IntStream.range(0, years.length)
                    .filter(i -> levels[i] == level)
                    .mapToObj(i -> years[i])
                    .toList();
            usual = own.size() > usual.size() ? own : usual;
        }
        Set<Integer> kept = new HashSet<>(usual);
        return IntStream.of(years).boxed().filter(year -> !kept.contains(year)).toList();
    }
}
