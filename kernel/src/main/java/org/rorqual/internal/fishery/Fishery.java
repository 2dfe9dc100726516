package org.rorqual.internal.fishery;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.stock.Trait;

/**
 * All that a fish model's summaries, reference points and future rest on, besides its numbers and F. Ages and years count from 0.
 *
 * @param years how many there are up to the last catch
 * @param fbar the ages whose mean F is reported
 */
public record Fishery(
        int firstYear, int firstAge, int years, Biology biology, boolean plusGroup, Span fbar, Reference reference) {
    public int ages() {
        return biology.m().length;
    }

    public int lastYear() {
        return firstYear + years - 1;
    }

    /** The last of the years after the catches, counted from 1, whose own biology holds and differs from the usual; or 0. */
    public int ownYears() {
        return IntStream.range(years, reference.ownYears() ? biology.m()[0].length : 0)
                .filter(y -> biology.traits()
                        .anyMatch(
                                trait -> !Arrays.equals(mean(trait, new Span(y, y)), mean(trait, reference.biology()))))
                .map(y -> y - years + 1)
                .max()
                .orElse(0);
    }

    /** Takes what multiplies M. */
    public LifeHistory lifeHistory(double mScale) {
        return lifeHistory(
                reference.biology(),
                mScale,
                IntStream.range(years, years + ownYears())
                        .mapToObj(y -> lifeHistory(new Span(y, y), mScale, List.of()))
                        .toList());
    }

    /** That of each of the years whose mean holds after the data. */
    public List<LifeHistory> eachLifeHistory(double mScale) {
        return reference.biology().stream()
                .mapToObj(y -> lifeHistory(new Span(y, y), mScale, List.of()))
                .toList();
    }

    private LifeHistory lifeHistory(Span over, double mScale, List<LifeHistory> first) {
        return new LifeHistory(
                Arrays.stream(mean(Trait.M, over)).map(m -> m * mScale).toArray(),
                mean(Trait.WEIGHTS, over),
                mean(Trait.CATCH_WEIGHTS, over),
                mean(Trait.MATURITY, over),
                mean(Trait.F_BEFORE_SPAWNING, over),
                mean(Trait.M_BEFORE_SPAWNING, over),
                biology.traits()
                        .filter(Trait.OF_SPLIT::contains)
                        .map(trait -> mean(trait, over))
                        .toList(),
                reference.yieldsLandings(),
                plusGroup,
                reference.baranov(),
                first);
    }

    /** A stock's biology up to a later year, with that of the future after the catches. */
    public FishStock lengthened(FishStock stock, int end) {
        LifeHistory life = lifeHistory(1);
        return stock.withBiology((trait, table) -> AgeTable.of(
                new Span(table.years().first(), end),
                stock.ages(),
                (year, age) -> year <= lastYear()
                        ? table.at(year, age)
                        : life.in(year - lastYear()).of(trait)[age - firstAge]));
    }

    /** A year after the catches that a table does not cover has its usual mean. */
    private double[] mean(Trait trait, Span wanted) {
        Span over = wanted.first() >= Math.max(years, biology.ownYears().getOrDefault(trait, Integer.MAX_VALUE))
                ? reference.biology()
                : wanted;
        return Arrays.stream(biology.of(trait))
                .mapToDouble(
                        row -> Arrays.stream(row, over.first(), over.last() + 1).sum() / over.count())
                .toArray();
    }
}
