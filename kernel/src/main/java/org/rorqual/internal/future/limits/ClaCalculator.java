package org.rorqual.internal.future.limits;

import org.rorqual.internal.math.Roots;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.LimitGrid;

/**
 * The nominal limit of the Catch Limit Algorithm: a posterior percentile of {@code L = slope mu max(0, D - 0.54) P}. The
 * priors are uniform in the productivity mu (0 to 0.05), the depletion D and the surveys' bias. For one thread; a limit
 * depends on its arguments alone, and allocates nothing.
 *
 * <p>The integral takes 32 Gauss-Legendre nodes t, with {@code mu = 0.05 t^2}. At each, {@code K = K0 (1 + exp(v))}, where the
 * catches just exhaust K0. v runs from D = 1e-7 to far above the estimates, in steps of at most 1/220 of that. A coarse pass first
 * finds the part of that range that has any mass, which is about a third.
 */
public final class ClaCalculator {
    private static final int GROUP = LimitGrid.GROUP;
    private static final int NODES = 32;
    private static final int COARSE_POINTS = 32;
    private static final int FINE_STEPS = 220;
    private static final double RATE_PER_PRODUCTIVITY = 1.4184;
    private static final double LEAST_DEPLETION = 1e-7;

    /** How far the log density falls below a slice's highest before the rest is left out. */
    private static final double NEGLIGIBLE = 14;

    /** Beyond this {@code -x dD/dx}, neighbouring doubles of K differ by over 0.002 in D. */
    private static final double MOST_STEEPNESS = 1e13;

    private final int nodes;
    private final double[] productivity;
    private final double[] rate;
    private final double[] weight;
    private final GridStocks stocks = new GridStocks();
    private final Slice[] slices;
    private final double[] least;
    private final double[] steepness;
    private final double[] steps;
    private double total;
    private double protectedShare;
    private double rise;
    private double sought;
    private final Roots roots = new Roots(
            value -> sought - shareBelow(value),
            () -> -rise,
            1e-7,
            (low, high) -> low > 0 ? Math.sqrt(low * high) : high / 8);

    public ClaCalculator() {
        this(NODES);
    }

    /** One with three times the nodes, which shows whether the usual ones are enough. */
    public static ClaCalculator finer() {
        return new ClaCalculator(3 * NODES);
    }

    private ClaCalculator(int nodes) {
        this.nodes = nodes;
        productivity = new double[nodes];
        rate = new double[nodes];
        weight = new double[nodes];
        slices = new Slice[nodes];
        least = new double[nodes];
        steepness = new double[nodes];
        steps = new double[nodes];
        for (int i = 0; i < nodes; i++) {
            slices[i] = new Slice();
            placeNode(i);
        }
    }

    /** Newton's method on the Legendre polynomial. */
    private void placeNode(int i) {
        double root = -StrictMath.cos(Math.PI * (i + 0.75) / (nodes + 0.5));
        double slope = 0;
        for (int step = 0; step < 6; step++) {
            double value = 1;
            double lower = 0;
            for (int n = 1; n <= nodes; n++) {
                double next = ((2 * n - 1) * root * value - (n - 1) * lower) / n;
                lower = value;
                value = next;
            }
            slope = nodes * (root * value - lower) / (root * root - 1);
            root -= value / slope;
        }
        double t = (1 + root) / 2;
        productivity[i] = Cla.MOST_PRODUCTIVITY * t * t;
        rate[i] = RATE_PER_PRODUCTIVITY * productivity[i];
        weight[i] = t / ((1 - root * root) * slope * slope);
    }

    /** The nominal limit for a year, from the catches and estimates before it, of which there must be one. NaN if it fails. */
    public double nominal(History history, int year, Cla cla) {
        if (history.estimatesBefore(year) == 0) {
            throw new IllegalArgumentException("no estimate before " + year);
        }
        stocks.load(history, year, nodes * FINE_STEPS / 2);
        stocks.exhaust(rate, least, steepness);
        double highest = GridStocks.NOTHING;
        for (int node = 0; node < nodes; node++) {
            highest = Math.max(highest, lay(node));
        }
        total = 0;
        for (int node = 0; node < nodes; node++) {
            double[] density = slices[node].density;
            int points = slices[node].points;
            stocks.kernels().algebra.scale(1, -highest, density, 0, density, points);
            stocks.kernels().likelihood.exp(density, density, points);
            total += slices[node].integrate(weight[node] * steps[node]);
        }
        if (!(highest > GridStocks.NOTHING && total > 0)) {
            protectedShare = Double.NaN;
            return Double.NaN;
        }
        protectedShare = shareBelow(0);
        return protectedShare >= cla.percentile() ? 0 : cla.slope() * percentile(cla.percentile());
    }

    /** After a limit, the probability that the stock is below the protection level. */
    public double protectedShare() {
        return protectedShare;
    }

    /** After a limit, the probability that L is at most a value. */
    public double probabilityOf(double limit, Cla cla) {
        return shareBelow(limit / cla.slope());
    }

    /** After a limit, false if its catches go back so many centuries that doubles cannot tell the productive stocks apart. */
    public boolean isResolved() {
        return steepness[nodes - 1] < MOST_STEEPNESS;
    }

    /** Lays one node's slice over the v that matter, and returns its highest log density. */
    private double lay(int node) {
        Slice slice = slices[node];
        double width = 1 / Math.sqrt(stocks.precision());
        double from = Elementary.log(LEAST_DEPLETION / Math.min(steepness[node], 1e9 / LEAST_DEPLETION));
        double range = Elementary.log(1 + stocks.largestEstimate() / least[node]) + 9 + 3 * width - from;
        double coarse = range / (COARSE_POINTS - 1);
        slice.points = COARSE_POINTS;
        double floor = stocks.evaluate(slice, rate[node], least[node], from, coarse) - NEGLIGIBLE;
        int first = 0;
        int last = COARSE_POINTS - 1;
        while (first < last - 1 && slice.density[first] < floor && slice.density[first + 1] < floor) {
            first++;
        }
        while (last > first + 1 && slice.density[last] < floor && slice.density[last - 1] < floor) {
            last--;
        }
        double kept = (last - first) * coarse;
        // Very precise surveys make the upper bound of the bias a sharp edge.
        double fine = Math.min(range / FINE_STEPS, 0.75 * width);
        slice.points = Math.clamp(GROUP * (long) Math.ceil(kept / fine / GROUP), GROUP, Slice.MOST_POINTS);
        steps[node] = kept / (slice.points - 1);
        return stocks.evaluate(slice, rate[node], least[node], from + first * coarse, steps[node]);
    }

    /** The probability that {@code mu (D - 0.54) P} is at most a value. Leaves its derivative in {@code rise}. */
    private double shareBelow(double value) {
        double mass = 0;
        rise = 0;
        for (int node = 0; node < nodes; node++) {
            mass += slices[node].massBelow(value / productivity[node]);
            rise += slices[node].rise() / productivity[node];
        }
        rise /= total;
        return Math.min(Math.max(mass / total, 0), 1);
    }

    /** Starts from about the limit of a lightly caught stock of the estimated size. */
    private double percentile(double share) {
        sought = share;
        double high = 0;
        for (int node = 0; node < nodes; node++) {
            high = Math.max(high, productivity[node] * slices[node].mostSurplus());
        }
        return roots.solve(Math.min(0.003 * stocks.largestEstimate(), high / 2), high);
    }
}
