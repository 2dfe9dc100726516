package org.rorqual.internal.future.limits;

/**
 * The posterior along K at one productivity, on even steps of v. The surplus {@code (D - 0.54) P} rises with v wherever it is
 * positive, so the mass below a surplus is the cumulative mass at one v. Both are interpolated by cubics.
 */
final class Slice {
    static final int MOST_POINTS = 512;
    private static final int NEWTON_STEPS = 3;

    final double[] density = new double[MOST_POINTS];
    final double[] surplus = new double[MOST_POINTS];
    private final double[] cumulative = new double[MOST_POINTS];
    int points;
    private double weight;
    private double rise;

    /** Sums the density, whose every step counts for a weight, and returns the mass. */
    double integrate(double stepWeight) {
        weight = stepWeight;
        double[] f = density;
        int last = points - 1;
        double sum = 9 * f[0] + 19 * f[1] - 5 * f[2] + f[3];
        cumulative[1] = sum / 24;
        for (int i = 2; i < last; i++) {
            sum += 13 * (f[i - 1] + f[i]) - (f[i - 2] + f[i + 1]);
            cumulative[i] = sum * (1.0 / 24);
        }
        cumulative[last] = (sum + 9 * f[last] + 19 * f[last - 1] - 5 * f[last - 2] + f[last - 3]) / 24;
        return weight * cumulative[last];
    }

    double mostSurplus() {
        return surplus[points - 1];
    }

    /** The mass whose surplus is at most a value, which is not negative. */
    double massBelow(double value) {
        rise = 0;
        if (value >= mostSurplus()) {
            return weight * cumulative[points - 1];
        }
        if (surplus[0] > value) {
            return 0;
        }
        int below = 0;
        for (int above = points - 1; above - below > 1; ) {
            int middle = (below + above) >>> 1;
            if (surplus[middle] > value) {
                above = middle;
            } else {
                below = middle;
            }
        }
        // Newton's form of the cubic through four points, in steps from the first of them.
        int first = Math.clamp(below - 1, 0, points - 4);
        double[] y = surplus;
        double d1 = y[first + 1] - y[first];
        double d2 = (y[first + 2] - y[first + 1] - d1) / 2;
        double d3 = (y[first + 3] - y[first] - 3 * (y[first + 2] - y[first + 1])) / 6;
        double slope = y[below + 1] - y[below];
        double from = below - first;
        double s = from + (value - y[below]) / slope;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            double inner = d2 + (s - 2) * d3;
            double outer = d1 + (s - 1) * inner;
            double local = outer + s * (inner + (s - 1) * d3);
            if (!(local > 0)) {
                break;
            }
            slope = local;
            s = Math.clamp(s - (y[first] + s * outer - value) / slope, from, from + 1);
        }
        // Hermite's cubic, whose slopes are the densities.
        double t = s - from;
        double left = density[below];
        double right = density[below + 1];
        double mass = cumulative[below + 1] - cumulative[below];
        double second = 3 * mass - 2 * left - right;
        double third = left + right - 2 * mass;
        rise = weight * (left + t * (2 * second + 3 * t * third)) / slope;
        return weight * (cumulative[below] + t * (left + t * (second + t * third)));
    }

    /** The derivative of the last {@link #massBelow} in its value. */
    double rise() {
        return rise;
    }
}
