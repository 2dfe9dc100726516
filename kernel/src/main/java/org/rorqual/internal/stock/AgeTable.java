package org.rorqual.internal.stock;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Numbers by year and single age, such as weights. */
public final class AgeTable {
    /** It has no year. */
    public static final AgeTable NONE = new AgeTable(0, new TreeMap<>());

    /** A number for each year and age. */
    @FunctionalInterface
    public interface Cells {
        double at(int year, int age);
    }

    private final int firstAge;
    private final NavigableMap<Integer, double[]> rows;

    private AgeTable(int firstAge, NavigableMap<Integer, double[]> rows) {
        this.firstAge = firstAge;
        this.rows = Collections.unmodifiableNavigableMap(rows);
    }

    public static AgeTable of(int firstYear, int lastYear, int firstAge, int lastAge, Cells cells) {
        NavigableMap<Integer, double[]> rows = new TreeMap<>();
        IntStream.rangeClosed(firstYear, lastYear)
                .forEach(year -> rows.put(
                        year,
                        IntStream.rangeClosed(firstAge, lastAge)
                                .mapToDouble(age -> cells.at(year, age))
                                .toArray()));
        return new AgeTable(firstAge, rows);
    }

    public static AgeTable of(Span years, Span ages, Cells cells) {
        return of(years.first(), years.last(), ages.first(), ages.last(), cells);
    }

    /** NaN where there is none. */
    public double at(int year, int age) {
        double[] row = rows.get(year);
        return row == null || age < firstAge || age >= firstAge + row.length ? Double.NaN : row[age - firstAge];
    }

    public Span years() {
        return rows.isEmpty() ? new Span(1, 0) : new Span(rows.firstKey(), rows.lastKey());
    }

    /** None for a table without years. */
    public Span ages() {
        return new Span(
                firstAge, firstAge - 1 + (rows.isEmpty() ? 0 : rows.firstEntry().getValue().length));
    }

    public AgeTable between(int first, int last) {
        return new AgeTable(firstAge, rows.subMap(first, true, last, true));
    }

    /** The later table's years take the place of any that both have. */
    AgeTable plus(AgeTable later) {
        if (later.firstAge != firstAge) {
            throw new IllegalArgumentException(
                    "tables from age " + firstAge + " and " + later.firstAge + " do not join");
        }
        NavigableMap<Integer, double[]> all = new TreeMap<>(rows);
        all.putAll(later.rows);
        return new AgeTable(firstAge, all);
    }

    private List<Object> contents() {
        return List.of(
                firstAge,
                List.copyOf(rows.keySet()),
                rows.values().stream()
                        .map(row -> Arrays.stream(row).boxed().toList())
                        .toList());
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof AgeTable table && contents().equals(table.contents());
    }

    @Override
    public int hashCode() {
        return contents().hashCode();
    }
}
