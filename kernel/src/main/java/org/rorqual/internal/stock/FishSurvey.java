package org.rorqual.internal.stock;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A survey of a fish stock: one at age, with a column for each, or one index of several ages together.
 *
 * @param number its place among the surveys of the files, from 0. One that is switched off keeps its place
 * @param years those that it has rows for, with or without values
 * @param timing the middle of its dates, as a share of the year; NaN for the year's mean
 */
public record FishSurvey(String name, int number, Span years, Unit unit, double timing, List<Column> columns) {
    public enum Unit {
        NUMBERS("numbers"),
        BIOMASS("biomass"),
        SSB("spawning biomass"),
        /** A Lowestoft file's ages -1 -1, where no key says of what. */
        ANY_BIOMASS("any biomass");

        public final String words;

        Unit(String words) {
            this.words = words;
        }
    }

    /** The values of one age, or of some together. A year without a value above 0 has none. */
    public record Column(Span ages, IndexSeries index) {}

    public FishSurvey {
        columns = List.copyOf(columns);
    }

    /** Where it was read, for messages. */
    public String place() {
        return columns.getFirst().index.place();
    }

    public Span ages() {
        return columns.stream().map(Column::ages).reduce(Span::with).orElseThrow();
    }

    /** Whether it counts the fish of each age apart. */
    public boolean isAtAge() {
        return unit == Unit.NUMBERS && columns.stream().allMatch(column -> column.ages.count() == 1);
    }

    /** The value of the column that holds an age; NaN where there is none. */
    public double at(int year, int age) {
        return columns.stream()
                .filter(column -> column.ages.has(age))
                .mapToDouble(column -> column.index.values().getOrDefault(year, Double.NaN))
                .findFirst()
                .orElse(Double.NaN);
    }

    /** The same columns and years with other values. One that is not above 0 is none. */
    public FishSurvey withValues(Span rows, AgeTable.Cells cells) {
        return with(rows, column -> {
            Map<Integer, Double> values = new TreeMap<>();
            rows.stream().forEach(year -> values.put(year, cells.at(year, column.ages.first())));
            values.values().removeIf(value -> !(value > 0));
            return column.index.withValues(values);
        });
    }

    public FishSurvey between(int first, int last) {
        return with(years.between(first, last), column -> column.index.between(first, last));
    }

    /** With one more column, which has rows for some years. */
    public FishSurvey plus(Span rows, Column column) {
        return withColumns(years.with(rows), Stream.concat(columns.stream(), Stream.of(column)));
    }

    FishSurvey plus(FishSurvey later) {
        return with(
                years.with(later.years),
                column -> later.columns.stream()
                        .map(Column::index)
                        .filter(index -> index.name().equals(column.index.name()))
                        .reduce(column.index, IndexSeries::plus));
    }

    public FishSurvey with(Span rows, Function<Column, IndexSeries> index) {
        return withColumns(rows, columns.stream().map(column -> new Column(column.ages, index.apply(column))));
    }

    FishSurvey withColumns(Span rows, Stream<Column> others) {
        return new FishSurvey(name, number, rows, unit, timing, others.toList());
    }
}
