package org.rorqual.internal.fishery;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.stock.Trait;

/**
 * A fish stock's biology by age and then by year, both counted from a model's first. It reaches at least a year past the model's last.
 *
 * @param fBefore the share of F before spawning, and likewise of M
 * @param split the tables of {@link Trait#OF_SPLIT}, or none
 */
public record Biology(
        double[][] m,
        double[][] weight,
        double[][] catchWeight,
        double[][] maturity,
        double[][] fBefore,
        double[][] mBefore,
        List<double[][]> split) {
    /** Takes the years of a model. A later one has the last one's values, where it has none of its own. */
    public static Biology of(FishStock stock, Span years) {
        int end = stock.biology().values().stream()
                .mapToInt(table -> table.years().last())
                .reduce(years.last() + 1, Math::max);
        Function<Trait, double[][]> table = trait -> stock.ages().stream()
                .mapToObj(age -> IntStream.rangeClosed(years.first(), end)
                        .mapToDouble(year -> stock.nearest(
                                trait, stock.own(trait, year, age) >= 0 ? year : Math.min(year, years.last()), age))
                        .toArray())
                .toArray(double[][]::new);
        return new Biology(
                table.apply(Trait.M),
                table.apply(Trait.WEIGHTS),
                table.apply(Trait.CATCH_WEIGHTS),
                table.apply(Trait.MATURITY),
                table.apply(Trait.F_BEFORE_SPAWNING),
                table.apply(Trait.M_BEFORE_SPAWNING),
                Trait.OF_SPLIT.stream()
                        .filter(stock.biology()::containsKey)
                        .map(table)
                        .toList());
    }

    boolean differs(int year, int other) {
        return Stream.concat(Stream.of(m, weight, catchWeight, maturity, fBefore, mBefore), split.stream())
                .flatMap(Arrays::stream)
                .anyMatch(row -> row[year] != row[other]);
    }
}
