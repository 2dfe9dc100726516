package org.rorqual.internal.fishery;

import java.util.Map;
import java.util.stream.IntStream;

/**
 * The table {@code [recruitment]}. NaN marks what is estimated.
 *
 * @param firstYear of the recruits that are fitted, and likewise the last
 * @param lag the years from spawning to the first age
 * @param resampled whether deviations are drawn from the residuals, and not from a normal
 * @param given recruitments that are known, by year
 */
public record Recruiting(
        Curve curve,
        int firstYear,
        int lastYear,
        int lag,
        double b,
        double sigma,
        double rho,
        boolean resampled,
        boolean biasCorrected,
        Map<Integer, Double> given) {
    public static final int FEWEST_YEARS = 3;

    public Recruiting {
        given = Map.copyOf(given);
    }

    /** Those whose recruits are fitted. */
    public IntStream years(RecruitHistory stock) {
        return IntStream.rangeClosed(firstYear, lastYear).filter(year -> !stock.isAssumed(year));
    }

    /** Fits the curve to a stock's past. */
    public StockRecruit fit(RecruitHistory stock) {
        return new CurveFit(
                        this,
                        years(stock).mapToDouble(year -> stock.ssb(year - lag)).toArray(),
                        years(stock).mapToDouble(stock::recruits).toArray())
                .result();
    }
}
