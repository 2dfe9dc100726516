package org.rorqual.internal.future.limits;

import java.util.Arrays;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.LimitGrid;
import org.rorqual.internal.simd.Workload;

/**
 * Runs the algorithm's own model over a history, for many stocks at once. P is K up to the first catch, and then
 * {@code P[t+1] = P[t] - C[t] + r P[t] (1 - (P[t] / K)^2)}. With {@code e = ln(estimate / P)}, the likelihood is
 * {@code exp(-(e - ln b)' H (e - ln b) / 2)} with {@code H = inverse(V) / 16}, and the bias b is integrated over 0 to 5/3.
 */
final class GridStocks {
    /** The root of the down-weighting. */
    private static final double WIDENING = 4;

    private static final double LOG_MOST_BIAS = Elementary.log(5.0 / 3);
    private static final int MOST_NEWTON_STEPS = 200;
    private static final double[] ZEROS = new double[Slice.MOST_POINTS];

    /** Stands for the log of a density of zero. */
    static final double NOTHING = -1e300;

    private final LimitGrid.Rows rows = LimitGrid.Rows.of(Slice.MOST_POINTS);
    private Kernels kernels = Kernels.SCALAR;
    private History history = new History(0);
    private double[] catches = new double[0];
    private int firstCatch;
    private int years;
    private int surveys;
    private boolean correlated;
    // The residuals and a vector of ones, each times the inverse factor of 16 V, so that H becomes the identity.
    private double[][] residuals = new double[0][];
    private double[] units = new double[0];
    private double precision;

    /** Takes the catches and estimates before a year. Without any catch, one whale is taken in the year before. */
    void load(History known, int year, int points) {
        history = known;
        firstCatch = Math.min(known.firstYear(), year - 1);
        while (firstCatch < year - 1 && known.caught(firstCatch) == 0) {
            firstCatch++;
        }
        years = year - firstCatch;
        if (years > catches.length) {
            catches = new double[years + 128];
        }
        for (int t = 0; t < years; t++) {
            catches[t] = known.caught(firstCatch + t);
        }
        if (catches[0] == 0) {
            catches[0] = 1;
        }
        loadSurveys(known.estimatesBefore(year));
        kernels = Dispatch.kernelsFor(Workload.LIMITS, points * years);
    }

    private void loadSurveys(int count) {
        surveys = count;
        if (count > units.length) {
            units = new double[count + 16];
            residuals = new double[count + 16][Slice.MOST_POINTS];
        }
        correlated = false;
        precision = 0;
        for (int i = 0; i < count; i++) {
            correlated |= history.isCorrelated(i);
            double unit = 1 / (WIDENING * history.cv(i));
            for (int j = 0; j < i && history.isCorrelated(i); j++) {
                unit -= history.factor(i, j) * units[j];
            }
            units[i] = unit / history.factor(i, i);
            precision += units[i] * units[i];
        }
    }

    Kernels kernels() {
        return kernels;
    }

    /** h, the sum of all of H. */
    double precision() {
        return precision;
    }

    double largestEstimate() {
        double largest = 0;
        for (int i = 0; i < surveys; i++) {
            largest = Math.max(largest, history.estimate(i));
        }
        return largest;
    }

    /**
     * For each rate, finds the K that the catches just exhaust. The depletion D is concave and falls in x = 1 / K, so Newton's
     * method comes down to the root from a stock that the largest catch would end at once.
     *
     * @param steepness is filled with {@code -x dD/dx} there
     */
    void exhaust(double[] rates, double[] least, double[] steepness) {
        double largest = 0;
        for (int t = 0; t < years; t++) {
            largest = Math.max(largest, catches[t]);
        }
        Arrays.fill(least, largest);
        boolean moving = true;
        for (int step = 0; moving && step < MOST_NEWTON_STEPS; step++) {
            for (int i = 0; i < rates.length; i++) {
                rows.stock()[i] = least[i];
                rows.slope()[i] = 0;
                rows.growth()[i] = 1 + rates[i];
                rows.crowding()[i] = rates[i] / (2 * least[i] * least[i]);
            }
            kernels.limitGrid.grow(rows, rates.length, catches, 0, years);
            moving = false;
            for (int i = 0; i < rates.length; i++) {
                double shrinkage = rows.stock()[i] / rows.slope()[i];
                steepness[i] = -rows.slope()[i] / least[i];
                least[i] /= 1 - shrinkage;
                // The step that follows one this small is lost in rounding.
                moving |= Math.abs(shrinkage) > 1e-11;
            }
        }
    }

    /**
     * Fills a slice, at {@code K = least (1 + exp(v))} for its even steps of v, with the surplus and the log of the posterior
     * density in v. Returns the highest of those logs.
     */
    double evaluate(Slice slice, double rate, double least, double from, double step) {
        int n = slice.points;
        double[] odds = rows.odds();
        double ratio = Elementary.exp(step);
        double next = Elementary.exp(from);
        for (int i = 0; i < n; i++) {
            odds[i] = next;
            next *= ratio;
        }
        LimitGrid grid = kernels.limitGrid;
        grid.start(rows, n, least, rate);
        int reached = 0;
        for (int i = 0; i < surveys; i++) {
            int t = Math.max(history.year(i) - firstCatch, 0);
            grid.grow(rows, n, catches, reached, t);
            reached = t;
            observe(i, n);
        }
        grid.grow(rows, n, catches, reached, years);
        grid.standardise(rows, n, precision, LOG_MOST_BIAS - 1 / precision);
        kernels.likelihood.exp(rows.tail(), rows.tail(), n);
        grid.weigh(rows, n);
        kernels.likelihood.log(rows.weight(), slice.density, n);
        kernels.algebra.addScaled(1, rows.squares(), 0, slice.density, 0, n);
        kernels.algebra.scale(least, least, odds, 0, odds, n);
        kernels.algebra.divide(rows.stock(), odds, odds, n);
        kernels.algebra.scale(1, -Cla.PROTECTION, odds, 0, odds, n);
        kernels.algebra.multiply(odds, rows.stock(), slice.surplus, n);
        double highest = NOTHING;
        for (int i = 0; i < n; i++) {
            double log = slice.density[i];
            // Rounding may exhaust a stock at the lower end.
            if (!(log > NOTHING && rows.stock()[i] > 0)) {
                slice.density[i] = NOTHING;
                slice.surplus[i] = rows.stock()[i] > 0 ? slice.surplus[i] : 0;
            } else if (log > highest) {
                highest = log;
            }
        }
        return highest;
    }

    private void observe(int i, int n) {
        double[] row = residuals[correlated ? i : 0];
        double sd = WIDENING * history.cv(i);
        double[] earlier = ZEROS;
        if (history.isCorrelated(i)) {
            earlier = row;
            Arrays.fill(earlier, 0, n, 0);
            for (int j = 0; j < i; j++) {
                kernels.algebra.addScaled(sd * history.factor(i, j), residuals[j], 0, earlier, 0, n);
            }
        }
        double scale = 1 / (sd * history.factor(i, i));
        kernels.limitGrid.observe(rows, n, earlier, row, -scale, scale * history.logEstimate(i), units[i]);
    }
}
