package org.rorqual.internal.fishery;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.stock.Span;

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

    /** The last of the years after the catches, counted from 1, whose own biology holds and differs from the last year's; or 0. */
    public int ownYears() {
        return IntStream.range(years, reference.ownYears() ? biology.m()[0].length : 0)
                .filter(y -> biology.differs(y, years - 1))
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
                Arrays.stream(mean(biology.m(), over)).map(m -> m * mScale).toArray(),
                mean(biology.weight(), over),
                mean(biology.catchWeight(), over),
                mean(biology.maturity(), over),
                mean(biology.fBefore(), over),
                mean(biology.mBefore(), over),
                biology.split().stream().map(table -> mean(table, over)).toList(),
                reference.yieldsLandings(),
                plusGroup,
                reference.baranov(),
                first);
    }

    private static double[] mean(double[][] table, Span over) {
        return Arrays.stream(table)
                .mapToDouble(
                        row -> Arrays.stream(row, over.first(), over.last() + 1).sum() / over.count())
                .toArray();
    }
}
