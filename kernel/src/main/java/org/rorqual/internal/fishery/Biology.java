package org.rorqual.internal.fishery;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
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
 * @param ownYears how many years each table has values of its own for, where that is not all
 */
public record Biology(
        double[][] m,
        double[][] weight,
        double[][] catchWeight,
        double[][] maturity,
        double[][] fBefore,
        double[][] mBefore,
        List<double[][]> split,
        Map<Trait, Integer> ownYears) {
    public Biology(
            double[][] m,
            double[][] weight,
            double[][] catchWeight,
            double[][] maturity,
            double[][] fBefore,
            double[][] mBefore,
            List<double[][]> split) {
        this(m, weight, catchWeight, maturity, fBefore, mBefore, split, Map.of());
    }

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
                        .toList(),
                Stream.of(Trait.values())
                        .collect(Collectors.toMap(
                                trait -> trait,
                                trait -> IntStream.rangeClosed(years.first(), end)
                                                .filter(year -> stock.ages().stream()
                                                        .anyMatch(age -> stock.own(trait, year, age) >= 0))
                                                .max()
                                                .orElse(end)
                                        - years.first()
                                        + 1)));
    }

    double[][] of(Trait trait) {
        return switch (trait) {
            case M -> m;
            case WEIGHTS -> weight;
            case CATCH_WEIGHTS -> catchWeight;
            case MATURITY -> maturity;
            case F_BEFORE_SPAWNING -> fBefore;
            case M_BEFORE_SPAWNING -> mBefore;
            case LANDED_SHARE, LANDED_WEIGHTS, DISCARD_WEIGHTS -> split.get(Trait.OF_SPLIT.indexOf(trait));
        };
    }

    /** Those that it has. */
    Stream<Trait> traits() {
        return Stream.of(Trait.values()).filter(trait -> !split.isEmpty() || !Trait.OF_SPLIT.contains(trait));
    }
}
