package org.rorqual.internal.analysis.sample;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.apache.commons.math3.stat.ranking.TiesStrategy;
import org.rorqual.internal.math.Spread;

/**
 * How well chains have mixed, as Vehtari, Gelman, Simpson, Carpenter and Buerkner (2021) define it and R's posterior package
 * computes it. Each chain is split in two. All are NaN for a constant.
 *
 * @param rhat the larger R-hat of the normal scores of the draws, and of those of their distances from the median
 * @param bulk the effective sample size of the normal scores
 * @param tail the smaller effective sample size of the indicators of the 5% and the 95% quantile
 * @param ofMean the effective sample size of the draws themselves, which sets the error of their mean
 */
public record Mixing(double rhat, double bulk, double tail, double ofMean) {
    public static final Mixing UNKNOWN = new Mixing(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

    /** Takes the draws chain after chain. */
    public static Mixing of(double[] draws, int chains) {
        var spread = new Spread(draws);
        if (draws.length < 2 * chains
                || !Double.isFinite(spread.sd())
                || !(spread.quantile(1) - spread.quantile(0) >= Math.ulp(1.0))) {
            return UNKNOWN;
        }
        double median = spread.quantile(0.5);
        double[] halves = split(draws, chains);
        double[] scores = normalScores(halves);
        double[] folded = normalScores(
                Arrays.stream(halves).map(value -> Math.abs(value - median)).toArray());
        double tail = DoubleStream.of(spread.quantile(0.05), spread.quantile(0.95))
                .map(limit -> effectiveSize(
                        Arrays.stream(halves)
                                .map(value -> value <= limit ? 1 : 0)
                                .toArray(),
                        2 * chains))
                .min()
                .orElseThrow();
        return new Mixing(
                Math.max(rhat(scores, 2 * chains), rhat(folded, 2 * chains)),
                effectiveSize(scores, 2 * chains),
                tail,
                effectiveSize(halves, 2 * chains));
    }

    /** A chain of odd length loses its middle draw. */
    private static double[] split(double[] draws, int chains) {
        int length = draws.length / chains;
        int half = length / 2;
        return IntStream.range(0, 2 * chains * half)
                .mapToDouble(i -> draws[i / (2 * half) * length + (i / half % 2 == 0 ? 0 : length - half) + i % half])
                .toArray();
    }

    /** Ties share their mean rank. */
    private static double[] normalScores(double[] values) {
        return Arrays.stream(new NaturalRanking(TiesStrategy.AVERAGE).rank(values))
                .map(rank -> Math.sqrt(2) * Erf.erfInv(2 * (rank - 0.375) / (values.length + 0.25) - 1))
                .toArray();
    }

    private static List<Spread> byChain(double[] values, int chains) {
        int n = values.length / chains;
        return IntStream.range(0, chains)
                .mapToObj(c -> new Spread(Arrays.copyOfRange(values, c * n, (c + 1) * n)))
                .toList();
    }

    private static double within(List<Spread> chains) {
        return chains.stream().mapToDouble(chain -> chain.sd() * chain.sd()).reduce(0, Double::sum) / chains.size();
    }

    /** The variance of all draws, from that within the chains and that of their means. */
    private static double pooled(List<Spread> chains, int n) {
        double between = new Spread(chains.stream().mapToDouble(Spread::mean).toArray()).sd();
        return within(chains) * (n - 1) / n + between * between;
    }

    private static double rhat(double[] values, int chains) {
        List<Spread> each = byChain(values, chains);
        return Math.sqrt(pooled(each, values.length / chains) / within(each));
    }

    /** Sums pairs of autocorrelations for as long as they are positive, and none above the pair before (Geyer 1992). */
    private static double effectiveSize(double[] values, int chains) {
        int n = values.length / chains;
        List<Spread> each = byChain(values, chains);
        double pooled = pooled(each, n);
        if (n < 3 || !(pooled > 0)) {
            return Double.NaN;
        }
        double within = within(each);
        double[] centred = IntStream.range(0, values.length)
                .mapToDouble(i -> values[i] - each.get(i / n).mean())
                .toArray();
        IntToDoubleFunction correlation = lag -> 1 - (within - autocovariance(centred, n, lag)) / pooled;
        double even = 1;
        double odd = correlation.applyAsDouble(1);
        double pair = Double.POSITIVE_INFINITY;
        double sum = 0;
        int lag = 0;
        for (; lag < n - 5 && even + odd > 0; lag += 2) {
            pair = Math.min(pair, even + odd);
            sum += pair;
            even = correlation.applyAsDouble(lag + 2);
            odd = correlation.applyAsDouble(lag + 3);
        }
        double time = -1 + 2 * (lag == 0 ? 1 : sum) + (even > 0 || even + odd >= 0 ? even : 0);
        return values.length / Math.max(time, 1 / StrictMath.log10(values.length));
    }

    private static double autocovariance(double[] centred, int n, int lag) {
        double sum = 0;
        for (int from = 0; from < centred.length; from += n) {
            for (int i = from; i < from + n - lag; i++) {
                sum += centred[i] * centred[i + lag];
            }
        }
        return sum / centred.length;
    }
}
