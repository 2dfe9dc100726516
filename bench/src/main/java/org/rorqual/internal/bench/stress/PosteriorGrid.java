package org.rorqual.internal.bench.stress;

import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.log;

import org.rorqual.internal.model.Prior;

/**
 * The posterior of a hunted stock by the midpoint rule, in MSYR and in the log of K1's distance from the least that survives:
 *
 * <pre>
 * forwards:  mass = likelihood |d ln K1|
 * backwards: mass = likelihood |d ln total[year]|
 * </pre>
 *
 * each within its log-uniform prior. A q that is flat in its log only scales the likelihood.
 */
final class PosteriorGrid {
    private static final int RATES = 90;
    private static final int SIZES = 1000;
    private static final double NEAREST = 1e-8;
    private static final double FURTHEST = 1e4;

    /** The weighted sums of MSYR, K1 and the last total, and of their squares. */
    static final class Moments {
        private final double[] sums = new double[3];
        private final double[] squares = new double[3];
        private double mass;

        private void add(double weight, double... values) {
            mass += weight;
            for (int i = 0; i < values.length; i++) {
                sums[i] += weight * values[i];
                squares[i] += weight * values[i] * values[i];
            }
        }

        double mean(int i) {
            return sums[i] / mass;
        }

        double sd(int i) {
            return Math.sqrt(squares[i] / mass - mean(i) * mean(i));
        }
    }

    final Moments forwards = new Moments();
    final Moments backwards = new Moments();

    /** Takes the year of the backwards prior, counted from the first. */
    PosteriorGrid(HuntedStock stock, Prior onCapacity, int year, Prior onTotal) {
        for (int r = 0; r < RATES; r++) {
            double rate = stock.biology().mostMsyr() * (r + 0.5) / RATES;
            var model = new PlainBaleen(stock, rate, 0);
            double edge = exp(edge(model));
            double lastSize = Double.NaN;
            double[] last = {};
            for (int k = 0; k <= SIZES; k++) {
                double size = edge * (1 + NEAREST * StrictMath.pow(FURTHEST / NEAREST, k / (double) SIZES));
                double[] total = model.totals(log(size));
                if (total.length > 0 && last.length > 0) {
                    double likelihood = (exp(-model.objective(total)) + exp(-model.objective(last))) / 2;
                    double[] middle = {
                        rate, (size + lastSize) / 2, (total[total.length - 1] + last[last.length - 1]) / 2
                    };
                    forwards.add(likelihood * span(onCapacity, lastSize, size), middle);
                    backwards.add(likelihood * span(onTotal, last[year], total[year]), middle);
                }
                lastSize = size;
                last = total;
            }
        }
    }

    private static double edge(PlainBaleen model) {
        double low = 0;
        double high = 20;
        for (int i = 0; i < 50; i++) {
            double middle = (low + high) / 2;
            boolean survives = model.totals(middle).length > 0;
            low = survives ? low : middle;
            high = survives ? middle : high;
        }
        return high;
    }

    /** The prior's mass between two values. */
    private static double span(Prior prior, double from, double to) {
        return Math.abs(Math.clamp(prior.position(to), 0, 1) - Math.clamp(prior.position(from), 0, 1));
    }
}
