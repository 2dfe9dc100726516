package org.rorqual.internal.bench.stress;

import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.log;

import org.rorqual.internal.model.Prior;

/**
 * The posterior of a hunted stock by the midpoint rule, in MSYR and in the log of K1's distance from the least that survives:
 *
 * <pre>
 * forwards:  mass = likelihood prior(K1) |d K1|
 * backwards: mass = likelihood prior(total[year]) |d total[year]|
 * </pre>
 *
 * A q that is flat in its log only scales the likelihood.
 */
final class PosteriorGrid {
    private static final int RATES = 100;
    private static final int SIZES = 800;
    private static final double NEAREST = 1e-8;
    private static final double FURTHEST = 1e3;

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
        double highest = 0;
        for (int r = 0; r < RATES; r++) {
            // The nodes crowd towards both bounds, against which the mass may pile up.
            double angle = Math.PI * (r + 0.5) / RATES;
            double rate = stock.biology().mostMsyr() * (1 - StrictMath.cos(angle)) / 2;
            double width = StrictMath.sin(angle);
            var model = new PlainBaleen(stock, rate, 0);
            double edge = exp(edge(model));
            for (int k = SIZES - 1; k >= 0; k--) {
                double distance = edge * NEAREST * StrictMath.pow(FURTHEST / NEAREST, (k + 0.5) / SIZES);
                double size = edge + distance;
                double[] total = model.totals(log(size));
                double likelihood = exp(-model.objective(total));
                highest = Math.max(highest, likelihood);
                // The slope of a stock that oscillates changes within a millionth of the distance, so the step is near
                // rounding.
                double step = Math.max(1e-9 * distance, 1e-13 * size);
                double[] beside = likelihood > 1e-12 * highest ? model.totals(log(size + step)) : total;
                if (total.length > 0 && beside.length > 0) {
                    double slope = Math.abs(beside[year] - total[year]) / step * distance;
                    double last = total[total.length - 1];
                    forwards.add(width * likelihood * onCapacity.density(size) * distance, rate, size, last);
                    backwards.add(width * likelihood * onTotal.density(total[year]) * slope, rate, size, last);
                }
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
}
