package org.rorqual.internal.math;

import java.util.random.RandomGenerator;
import org.rorqual.internal.simd.Elementary;

/** Random variates that allocate nothing and give the same bits on every machine. */
public final class Draws {
    private static final double SMALL_MEAN = 60;

    private Draws() {}

    /** A gamma variate of unit scale, by Marsaglia and Tsang (2000). */
    public static double gamma(RandomGenerator random, double shape) {
        if (shape < 1) {
            return gamma(random, shape + 1) * Elementary.exp(Elementary.log(random.nextDouble()) / shape);
        }
        double d = shape - 1.0 / 3;
        double c = 1 / Math.sqrt(9 * d);
        while (true) {
            double normal = random.nextGaussian();
            double root = 1 + c * normal;
            double v = root * root * root;
            if (v > 0 && Elementary.log(random.nextDouble()) < normal * normal / 2 + d * (1 - v + Elementary.log(v))) {
                return d * v;
            }
        }
    }

    /** A binomial variate: by inversion, after splitting large samples at a beta-distributed order statistic. */
    public static long binomial(RandomGenerator random, long trials, double probability) {
        if (trials <= 0 || !(probability > 0)) {
            return 0;
        }
        if (probability > 0.5) {
            return trials - binomial(random, trials, 1 - probability);
        }
        double n = (double) trials;
        if (n * probability > SMALL_MEAN) {
            long rank = (long) (n * probability);
            double below = gamma(random, (double) rank);
            double cut = below / (below + gamma(random, (double) (trials + 1 - rank)));
            return cut <= probability
                    ? rank + binomial(random, trials - rank, (probability - cut) / (1 - cut))
                    : binomial(random, rank - 1, probability / cut);
        }
        double odds = probability / (1 - probability);
        double mass = Elementary.exp(n * Elementary.log(1 - probability));
        double left = random.nextDouble() - mass;
        long count = 0;
        while (left > 0 && count < trials && mass > 0) {
            mass *= odds * (double) (trials - count) / (double) (count + 1);
            left -= mass;
            count++;
        }
        return count;
    }

    /** A Poisson variate, by inversion of one uniform. A large mean is first cut down by the waiting time of most of its events. */
    public static long poisson(RandomGenerator random, double mean) {
        if (mean > 500) {
            long events = (long) (0.875 * mean);
            double waited = gamma(random, (double) events);
            return waited < mean
                    ? events + poisson(random, mean - waited)
                    : binomial(random, events - 1, mean / waited);
        }
        double mass = Elementary.exp(-mean);
        double left = random.nextDouble() - mass;
        int count = 0;
        while (left > 0 && (count < mean || mass > 1e-18)) {
            mass *= mean / ++count;
            left -= mass;
        }
        return count;
    }

    /** Replaces {@code count} weights, {@code step} apart from {@code offset}, by a multinomial draw of {@code size}. */
    public static void multinomial(
            RandomGenerator random, long size, double[] values, int offset, int step, int count) {
        double rest = 0;
        int last = 0;
        for (int i = 0; i < count; i++) {
            rest += values[offset + i * step];
            last = values[offset + i * step] > 0 ? i : last;
        }
        long left = size;
        for (int i = 0; i < count; i++) {
            double weight = values[offset + i * step];
            long drawn = i == last ? left : binomial(random, left, weight / rest);
            values[offset + i * step] = (double) drawn;
            left -= drawn;
            rest -= weight;
        }
    }
}
