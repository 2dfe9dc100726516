package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Datum;

/** A fish stock's catches on the model's years and ages, and what they say of their own gaps. NaN marks a missing one. */
final class CatchTable {
    /** How many other years speak for a catch. */
    private static final int NEIGHBOURS = 3;

    record Cell(int year, int age) {}

    private final FishFile stock;
    private final double[][] counts;

    /** By year; NaN until it is asked for. */
    private final double[] totals;

    /** A plus group that max_age makes is the sum of the catches that it has. */
    CatchTable(FishFile stock) {
        this.stock = stock;
        counts = new double[stock.years][stock.ages];
        totals = new double[stock.years];
        for (Cell cell : where((_, _) -> true)) {
            double sum = stock.agesIn(cell.age, stock.caught.lastAge())
                    .mapToDouble(age -> stock.caught.at(cell.year, age).value())
                    .filter(value -> value > 0)
                    .sum();
            set(cell, sum > 0 || stock.caught.at(cell.year, cell.age).value() == 0 ? sum : Double.NaN);
        }
    }

    /** NaN outside the table. */
    double at(int year, int age) {
        return year < stock.firstYear || year > stock.lastYear() || age < stock.firstAge
                ? Double.NaN
                : counts[year - stock.firstYear][age - stock.firstAge];
    }

    /** The same, with 0 for NaN. */
    double known(int year, int age) {
        return at(year, age) > 0 ? at(year, age) : 0;
    }

    void set(Cell cell, double count) {
        counts[cell.year - stock.firstYear][cell.age - stock.firstAge] = count;
        totals[cell.year - stock.firstYear] = Double.NaN;
    }

    IntStream years() {
        return IntStream.rangeClosed(stock.firstYear, stock.lastYear());
    }

    IntStream ages() {
        return IntStream.rangeClosed(stock.firstAge, stock.lastAge());
    }

    /** By year, and then by age. */
    List<Cell> where(ByAge.Choice choice) {
        List<Cell> cells = new ArrayList<>();
        for (int year = stock.firstYear; year <= stock.lastYear(); year++) {
            for (int age = stock.firstAge; age <= stock.lastAge(); age++) {
                if (choice.has(year, age)) {
                    cells.add(new Cell(year, age));
                }
            }
        }
        return cells;
    }

    double total(int year) {
        int y = year - stock.firstYear;
        if (y < 0 || y >= totals.length) {
            return 0;
        }
        if (Double.isNaN(totals[y])) {
            totals[y] = ages().mapToDouble(age -> known(year, age)).sum();
        }
        return totals[y];
    }

    double usualTotal() {
        return median(years().mapToDouble(this::total).filter(total -> total > 0));
    }

    /** The other years within {@link #NEIGHBOURS} of one. */
    IntStream around(int year) {
        return IntStream.rangeClosed(
                        Math.max(stock.firstYear, year - NEIGHBOURS), Math.min(stock.lastYear(), year + NEIGHBOURS))
                .filter(other -> other != year);
    }

    /** The fewest fish that an age has in a usual year: the median of its cohorts' catches from that age on. */
    double usualNumbers(int age) {
        return median(years().mapToDouble(year -> IntStream.rangeClosed(age, stock.lastAge())
                        .mapToDouble(older -> known(year + older - age, older))
                        .sum())
                .filter(sum -> sum > 0));
    }

    /**
     * What a missing catch would be: {@code C[y - 1, a - 1]} times the mean of {@code C[t, a] / C[t - 1, a - 1]} over the three
     * years before. Where there is no such ratio, as at the first age, it is the mean of that age in the three nearest years.
     */
    double estimate(Cell cell) {
        double byCohort = at(cell.year - 1, cell.age - 1)
                * IntStream.range(cell.year - NEIGHBOURS, cell.year)
                        .mapToDouble(year -> at(year, cell.age) / at(year - 1, cell.age - 1))
                        .filter(Double::isFinite)
                        .average()
                        .orElse(0);
        return byCohort > 0
                ? byCohort
                : years().filter(year -> year != cell.year && at(year, cell.age) >= 0)
                        .boxed()
                        .sorted(Comparator.comparingInt(year -> Math.abs(year - cell.year)))
                        .limit(NEIGHBOURS)
                        .mapToDouble(year -> at(year, cell.age))
                        .average()
                        .orElse(0);
    }

    String place(List<Cell> cells) {
        return Datum.place(
                cells.stream().map(cell -> stock.caught.at(cell.year, cell.age)).toList());
    }

    static String inWords(List<Cell> cells) {
        return Text.some(
                cells.stream().map(cell -> cell.year + " age " + cell.age).toList());
    }

    static String yearsOf(List<Cell> cells) {
        return Text.runs(new TreeSet<>(cells.stream().map(Cell::year).toList()));
    }

    /** NaN for no numbers. */
    static double median(DoubleStream numbers) {
        return new Median().evaluate(numbers.toArray());
    }
}
