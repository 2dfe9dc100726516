package org.rorqual.internal.fishery;

import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.stock.Trait;

/**
 * The biology of the years after the data, by age.
 *
 * @param fBefore the share of F before spawning, and likewise of M
 * @param split the values of {@link Trait#OF_SPLIT}, or none
 * @param yieldsLandings whether the yield that reference points maximise is the landings, and not the catch
 * @param baranov whether catches follow Baranov's equation, and not Pope's
 * @param first that of the first of those years, where they have their own
 */
public record LifeHistory(
        double[] m,
        double[] weight,
        double[] catchWeight,
        double[] maturity,
        double[] fBefore,
        double[] mBefore,
        List<double[]> split,
        boolean yieldsLandings,
        boolean plusGroup,
        boolean baranov,
        List<LifeHistory> first) {
    public int ages() {
        return m.length;
    }

    public double[] of(Trait trait) {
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

    public boolean isSplit() {
        return !split.isEmpty();
    }

    /** The weight that is landed for each fish that is caught. */
    public double landed(int age) {
        return isSplit() ? split.get(0)[age] * split.get(1)[age] : catchWeight[age];
    }

    /** The weight that is discarded for each fish that is caught. */
    public double discarded(int age) {
        return isSplit() ? (1 - split.get(0)[age]) * split.get(2)[age] : 0;
    }

    public double yieldWeight(int age) {
        return yieldsLandings ? landed(age) : catchWeight[age];
    }

    /** That of a year after the data, counted from 1. */
    public LifeHistory in(int year) {
        return year >= 1 && year <= first.size() ? first.get(year - 1) : this;
    }

    /** Whether any year's SSB depends on its own F. */
    public boolean spawnsAfterFishing() {
        return IntStream.range(0, ages()).anyMatch(a -> fBefore[a] * weight[a] * maturity[a] > 0)
                || first.stream().anyMatch(LifeHistory::spawnsAfterFishing);
    }
}
