package org.rorqual.internal.table;

import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;

/**
 * Numbers by year and then age, with NaN where one is missing.
 *
 * @param places where each row or cell was read, for messages
 */
public record ByAge(String source, int firstYear, int firstAge, double[][] values, Places places) {
    /** Takes a year and an age, counted from 0. */
    @FunctionalInterface
    public interface Places {
        String of(int year, int age);
    }

    public int lastYear() {
        return firstYear + values.length - 1;
    }

    public int lastAge() {
        return firstAge + values[0].length - 1;
    }

    /** NaN outside the table too. */
    public double at(int year, int age) {
        return year < firstYear || year > lastYear() || age < firstAge || age > lastAge()
                ? Double.NaN
                : values[year - firstYear][age - firstAge];
    }

    public String place(int year, int age) {
        return year < firstYear || year > lastYear() || age < firstAge || age > lastAge()
                ? source
                : places.of(year - firstYear, age - firstAge);
    }

    /** The same numbers by age in each of some years. */
    public static ByAge constant(String place, int firstYear, int lastYear, int firstAge, double[] byAge) {
        double[][] values = new double[lastYear - firstYear + 1][];
        Arrays.fill(values, byAge);
        return new ByAge(place, firstYear, firstAge, values, (_, _) -> place);
    }

    /** From rows by year, which may leave gaps. There must be at least one. */
    public static ByAge of(
            String source, int firstAge, SortedMap<Integer, double[]> rows, Map<Integer, String> places) {
        double[] gap = new double[rows.firstEntry().getValue().length];
        Arrays.fill(gap, Double.NaN);
        return new ByAge(
                source,
                rows.firstKey(),
                firstAge,
                IntStream.rangeClosed(rows.firstKey(), rows.lastKey())
                        .mapToObj(year -> rows.getOrDefault(year, gap))
                        .toArray(double[][]::new),
                (year, _) -> places.getOrDefault(rows.firstKey() + year, source));
    }
}
