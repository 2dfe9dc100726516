package org.rorqual.internal.model.tuned;

import java.util.random.RandomGenerator;
import org.rorqual.internal.simd.Elementary;

/**
 * Holds each {@link UnseenCohorts unseen cohort} to the mean m of n recent log recruits, whose variance is v:
 *
 * <pre>
 * z    = (ln R - m) / s,   s^2 = v (1 + 1 / n)
 * term = (z - e)^2 / 2
 * </pre>
 *
 * e is 0 in recorded data, and standard normal in simulated ones. The term is 0 at the optimum, so it moves no other estimate.
 */
final class MeanRecruits {
    /** Keeps the term finite if the recent recruits are all equal. */
    private static final double LEAST_VARIANCE = 1e-4;

    private final Stock stock;
    private final UnseenCohorts unseen;
    private final double[] logs;
    private final double[] z;
    private final double[] e;

    MeanRecruits(Stock stock, UnseenCohorts unseen) {
        this.stock = stock;
        this.unseen = unseen;
        logs = new double[unseen.recent().length];
        z = new double[unseen.freeAges().length];
        e = new double[z.length];
    }

    int size() {
        return z.length;
    }

    /** Returns the terms, and hands their derivatives back to the stock. */
    double terms() {
        int n = logs.length;
        double mean = 0;
        for (int i = 0; i < n; i++) {
            logs[i] = Elementary.log(stock.n(0, unseen.recent()[i]));
            mean += logs[i] / n;
        }
        double factor = (1 + 1.0 / n) / (n - 1);
        double variance = LEAST_VARIANCE;
        for (double log : logs) {
            variance += factor * (log - mean) * (log - mean);
        }
        double sd = Math.sqrt(variance);
        double[] byLogR = stock.rows[0].byLogN();
        double sum = 0;
        for (int k = 0; k < z.length; k++) {
            int year = stock.last - unseen.freeAges()[k];
            z[k] = (Elementary.log(stock.n(0, year)) - mean) / sd;
            double gap = z[k] - e[k];
            sum += gap * gap / 2;
            byLogR[year] += gap / sd;
            for (int i = 0; i < n; i++) {
                byLogR[unseen.recent()[i]] -= gap / sd * (1.0 / n + z[k] * factor * (logs[i] - mean) / sd);
            }
        }
        return sum;
    }

    void simulate(RandomGenerator random, double[] observations, int first) {
        for (int k = 0; k < z.length; k++) {
            observations[first + k] = z[k] + random.nextGaussian();
        }
    }

    void observe(double[] observations, int first) {
        System.arraycopy(observations, first, e, 0, e.length);
    }
}
