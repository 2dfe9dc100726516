package org.rorqual.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Numbers by year and then age. */
public record ByAge(String source, int firstYear, int firstAge, Datum[][] cells) {
    /** The year of a table that has none. */
    static final int EVERY_YEAR = -1;

    /** Chooses cells by their year and age. */
    @FunctionalInterface
    public interface Choice {
        boolean has(int year, int age);
    }

    /** A table without years is the same in each of these; any other stays as it is. */
    public ByAge inYears(int first, int last) {
        return firstYear == EVERY_YEAR ? constant(source, first, last, firstAge, List.of(cells[0])) : this;
    }

    public int lastYear() {
        return firstYear + cells.length - 1;
    }

    public int lastAge() {
        return firstAge + cells[0].length - 1;
    }

    /** A missing number outside the table. */
    public Datum at(int year, int age) {
        return year < firstYear || year > lastYear() || age < firstAge || age > lastAge()
                ? Datum.at(source, Double.NaN)
                : cells[year - firstYear][age - firstAge];
    }

    public List<Datum> where(Choice choice) {
        return IntStream.rangeClosed(firstYear, lastYear())
                .boxed()
                .flatMap(year -> IntStream.rangeClosed(firstAge, lastAge())
                        .filter(age -> choice.has(year, age))
                        .mapToObj(age -> at(year, age)))
                .toList();
    }

    public List<Datum> all() {
        return where((_, _) -> true);
    }

    public ByAge map(DoubleUnaryOperator change) {
        return new ByAge(
                source,
                firstYear,
                firstAge,
                Arrays.stream(cells)
                        .map(row -> Arrays.stream(row)
                                .map(cell -> cell.with(change.applyAsDouble(cell.value())))
                                .toArray(Datum[]::new))
                        .toArray(Datum[][]::new));
    }

    /** The same numbers by age in each of some years. */
    public static ByAge constant(String source, int firstYear, int lastYear, int firstAge, List<Datum> byAge) {
        Datum[][] cells = new Datum[lastYear - firstYear + 1][];
        Arrays.fill(cells, byAge.toArray(Datum[]::new));
        return new ByAge(source, firstYear, firstAge, cells);
    }

    /** From rows by year, which may leave gaps. There must be at least one. */
    public static ByAge of(String source, int firstAge, SortedMap<Integer, List<Datum>> rows) {
        Datum[] gap = new Datum[rows.firstEntry().getValue().size()];
        Arrays.fill(gap, Datum.at(source, Double.NaN));
        Datum[][] cells = new Datum[rows.lastKey() - rows.firstKey() + 1][];
        Arrays.fill(cells, gap);
        rows.forEach((year, row) -> cells[year - rows.firstKey()] = row.toArray(Datum[]::new));
        return new ByAge(source, rows.firstKey(), firstAge, cells);
    }
}
