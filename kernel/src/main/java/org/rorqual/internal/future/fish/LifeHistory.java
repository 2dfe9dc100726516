package org.rorqual.internal.future.fish;

import java.util.stream.IntStream;

/**
 * The biology of every year after the data, by age.
 *
 * @param fBefore the share of F before spawning, and likewise of M
 * @param baranov whether catches follow Baranov's equation, and not Pope's
 */
public record LifeHistory(
        double[] m,
        double[] weight,
        double[] catchWeight,
        double[] maturity,
        double[] fBefore,
        double[] mBefore,
        boolean plusGroup,
        boolean baranov) {
    public int ages() {
        return m.length;
    }

    /** Whether a year's SSB depends on its own F. */
    boolean spawnsAfterFishing() {
        return IntStream.range(0, ages()).anyMatch(a -> fBefore[a] * weight[a] * maturity[a] > 0);
    }
}
