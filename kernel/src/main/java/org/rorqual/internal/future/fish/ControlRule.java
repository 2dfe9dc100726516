package org.rorqual.internal.future.fish;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Rule;
import org.rorqual.internal.future.Streams;

/**
 * A rate that falls with the stock, in a batch of simulations. With B the SSB {@code lag} years earlier:
 *
 * <pre>
 * f = rate * clip((B - ban) / (trigger - ban), 0, 1)
 * </pre>
 *
 * Without a lag, B may depend on f, and the two are solved together. The catch of that f may then be kept within a share of the last,
 * unless B is down to the ban or under {@code freeBelow}.
 */
final class ControlRule implements Rule<Shoal> {
    /** A trigger of 0 gives a constant rate, and an infinite change is no limit. */
    record Shape(double rate, double trigger, double ban, int lag, double mostChange, double freeBelow) {
        static Shape constant(double rate) {
            return triggered(rate, 0);
        }

        static Shape triggered(double rate, double trigger) {
            return new Shape(rate, trigger, 0, 0, Double.POSITIVE_INFINITY, 0);
        }

        double at(double ssb) {
            return ssb >= trigger ? rate : ssb > ban ? rate * (ssb - ban) / (trigger - ban) : 0;
        }

        /** The catch that a lane has just been ordered to give, kept near the last unless that was 0. */
        double limited(Shoal stock, int lane, double last) {
            double advice = stock.caught.sum()[lane];
            double ssb = stock.ssb(lag)[lane];
            return last > 0 && ssb > ban && ssb >= freeBelow
                    ? Math.max(last * (1 - mostChange), Math.min(advice, last * (1 + mostChange)))
                    : advice;
        }
    }

    private final Shape shape;
    private final double[] rates;
    private final double[] catches;
    private final LaneRoots roots;
    private final LaneRoots.Gap ownGap = this::gap;
    private @Nullable Shoal solving;

    ControlRule(Shape shape, int width) {
        this.shape = shape;
        rates = new double[width];
        catches = new double[width];
        roots = new LaneRoots(width);
    }

    /** The rule's rates for the open year, in an array that the caller may change. */
    double[] rates(Shoal stock) {
        if (shape.trigger > 0 && shape.rate > 0 && shape.lag == 0 && stock.spawnsLate()) {
            Arrays.fill(rates, shape.rate);
            solving = stock;
            roots.solve(ownGap, rates, shape.rate);
        } else if (shape.trigger > 0) {
            double[] ssb = stock.ssb(shape.lag);
            for (int lane = 0; lane < rates.length; lane++) {
                rates[lane] = shape.at(ssb[lane]);
            }
        } else {
            Arrays.fill(rates, shape.rate);
        }
        return rates;
    }

    private void gap(double[] f, double[] gap, double[] slope) {
        Shoal stock = Objects.requireNonNull(solving);
        stock.spawnAt(f);
        for (int lane = 0; lane < f.length; lane++) {
            double ssb = stock.spawning.sum()[lane];
            boolean sloping = ssb > shape.ban && ssb < shape.trigger;
            gap[lane] = (f[lane] - shape.at(ssb)) / shape.rate;
            slope[lane] = 1 / shape.rate - (sloping ? stock.spawning.slope()[lane] / (shape.trigger - shape.ban) : 0);
        }
    }

    @Override
    public void order(Shoal stock, int year, Streams streams, Paths paths) {
        stock.fish(rates(stock));
        if (Double.isFinite(shape.mostChange)) {
            for (int lane = 0; lane < catches.length; lane++) {
                catches[lane] = shape.limited(stock, lane, stock.lastCatch[lane]);
            }
            stock.take(catches);
        }
    }
}
