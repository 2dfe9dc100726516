package org.rorqual.internal.fishery;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.stock.Span;

/**
 * The table {@code [recruitment]}. NaN marks what is estimated.
 *
 * @param mixture the curves among which each simulation chooses, if there is a list. It holds {@code curve}
 * @param firstYear of the recruits that are fitted, and likewise the last
 * @param lag the years from spawning to the first age
 * @param resampled whether deviations are drawn from the residuals, and not from a normal
 * @param ofBestFit whether every simulation has the best fit's curve, and not its own stock's
 * @param given recruitments that are known, by year
 */
public record Recruiting(
        Curve curve,
        List<Curve> mixture,
        int firstYear,
        int lastYear,
        int lag,
        double b,
        double sigma,
        double rho,
        boolean resampled,
        boolean biasCorrected,
        boolean ofBestFit,
        Map<Integer, Double> given) {
    public static final int FEWEST_YEARS = 3;

    public Recruiting {
        given = Map.copyOf(given);
    }

    /** Those whose recruits are fitted. */
    public IntStream years(RecruitHistory stock) {
        return IntStream.rangeClosed(firstYear, lastYear).filter(year -> !stock.isAssumed(year));
    }

    /** Draws from the best fit's recruits of some years. */
    public static Recruiting resampling(Span years, Map<Integer, Double> given) {
        return new Recruiting(
                Curve.MEAN,
                List.of(),
                years.first(),
                years.last(),
                0,
                Double.NaN,
                Double.NaN,
                0,
                true,
                false,
                true,
                given);
    }

    public List<Curve> curves() {
        return mixture.isEmpty() ? List.of(curve) : mixture;
    }

    /** With one curve, for which a given b must have been given. */
    public Recruiting only(Curve one) {
        return new Recruiting(
                one,
                List.of(),
                firstYear,
                lastYear,
                lag,
                one == curve ? b : Double.NaN,
                sigma,
                rho,
                resampled,
                biasCorrected,
                ofBestFit,
                given);
    }

    /** Fits the curve to a stock's past. Of several, it is the one with the lowest AICc. */
    public StockRecruit fit(RecruitHistory stock) {
        return best(
                        years(stock).mapToDouble(year -> stock.ssb(year - lag)).toArray(),
                        years(stock).mapToDouble(stock::recruits).toArray())
                .result();
    }

    private CurveFit best(double[] ssb, double[] recruits) {
        return curves().stream()
                .map(one -> new CurveFit(only(one), ssb, recruits))
                .min(Comparator.comparingDouble(CurveFit::aicc))
                .orElseThrow();
    }

    /** One simulation's curve: the best for a resample of the pairs that another was fitted to. That one serves if none is finite. */
    public StockRecruit resample(StockRecruit fitted, RandomGenerator random) {
        double[] ssb = fitted.ssb();
        double[] recruits = IntStream.range(0, ssb.length)
                .mapToDouble(i -> fitted.recruits(ssb[i]) * Elementary.exp(fitted.residuals()[i]))
                .toArray();
        int[] drawn = IntStream.generate(() -> (int) (random.nextDouble() * ssb.length))
                .limit(ssb.length)
                .toArray();
        StockRecruit own = best(
                        Arrays.stream(drawn).mapToDouble(i -> ssb[i]).toArray(),
                        Arrays.stream(drawn).mapToDouble(i -> recruits[i]).toArray())
                .resampleOf(ssb, recruits);
        return own.isFinite() ? own : fitted;
    }
}
