package org.rorqual.internal.fishery;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.rorqual.internal.math.Extremum;
import org.rorqual.internal.simd.Elementary;

/**
 * Least squares in {@code r = ln R - ln g(S)}, with {@code ln a} solved for any b. Autocorrelation comes second:
 *
 * <pre>
 * Q = (1 - rho^2) r[1]^2 + sum (r[y] - rho r[y-1])^2
 * rho minimises n ln Q - ln(1 - rho^2),   sigma^2 = Q / n
 * </pre>
 */
public record CurveFit(Recruiting settings, double[] ssb, double[] recruits) {
    private static final double MOST_RHO = 0.99;

    /** Beverton-Holt's b runs from the inverse of this over the largest S, to this over the smallest. */
    private static final double REACH = 1000;

    private record Shape(double b, StockRecruit.Bound bound) {}

    private boolean estimatesB() {
        return settings.curve() != Curve.MEAN && Double.isNaN(settings.b());
    }

    private Shape shape() {
        return estimatesB()
                ? estimate()
                : new Shape(settings.curve() == Curve.MEAN ? Double.NaN : settings.b(), StockRecruit.Bound.NONE);
    }

    public StockRecruit result() {
        Shape shape = shape();
        double[] r = new double[ssb.length];
        double logA = residuals(shape.b, r);
        double rho = rho(r);
        return result(shape, logA, r, rho, innovations(r, rho));
    }

    /** Of a resample, which has no order. Its residuals give the whole variance, and the ordered pairs' about its curve give rho. */
    StockRecruit resampleOf(double[] orderedSsb, double[] orderedRecruits) {
        Shape shape = shape();
        double[] r = new double[ssb.length];
        new CurveFit(settings, orderedSsb, orderedRecruits).residuals(shape.b, r);
        double rho = rho(r);
        double logA = residuals(shape.b, r);
        return result(shape, logA, r, rho, (1 - rho * rho) * innovations(r, 0));
    }

    private double rho(double[] r) {
        return Double.isNaN(settings.rho())
                ? Extremum.least(
                        x -> r.length * StrictMath.log(innovations(r, x)) - StrictMath.log(1 - x * x),
                        -MOST_RHO,
                        MOST_RHO,
                        20)
                : settings.rho();
    }

    /** NaN for too few years. */
    double aicc() {
        return aicc(squares(shape().b));
    }

    private double aicc(double squares) {
        int n = ssb.length;
        int k = estimatesB() ? 3 : 2;
        double aicc = n * (StrictMath.log(2 * Math.PI * squares / n) + 1) + 2 * k + 2.0 * k * (k + 1) / (n - k - 1);
        return n > k + 1 && Double.isFinite(aicc) ? aicc : Double.NaN;
    }

    private StockRecruit result(Shape shape, double logA, double[] r, double rho, double q) {
        int n = r.length;
        double sigma = Double.isNaN(settings.sigma()) ? Math.sqrt(q / n) : settings.sigma();
        double bias = settings.resampled()
                ? StrictMath.log(Arrays.stream(r).map(StrictMath::exp).sum() / n)
                : sigma * sigma / (2 * (1 - rho * rho));
        return new StockRecruit(
                settings.curve(),
                StrictMath.exp(logA),
                shape.b,
                shape.bound,
                sigma,
                rho,
                settings.biasCorrected() ? bias : 0,
                aicc(innovations(r, 0)),
                ssb,
                r);
    }

    public static boolean isOnBound(double rho) {
        return Math.abs(rho) >= MOST_RHO;
    }

    /** Fills the residuals, and returns ln a. */
    private double residuals(double b, double[] r) {
        double mean = 0;
        for (int i = 0; i < r.length; i++) {
            r[i] = Elementary.log(recruits[i] / settings.curve().shape(b, ssb[i]));
            mean += r[i] / r.length;
        }
        for (int i = 0; i < r.length; i++) {
            r[i] -= mean;
        }
        return mean;
    }

    private double squares(double b) {
        double[] r = new double[ssb.length];
        residuals(b, r);
        return innovations(r, 0);
    }

    private static double innovations(double[] r, double rho) {
        double sum = (1 - rho * rho) * r[0] * r[0];
        for (int y = 1; y < r.length; y++) {
            sum += (r[y] - rho * r[y - 1]) * (r[y] - rho * r[y - 1]);
        }
        return sum;
    }

    private Shape estimate() {
        double least = Arrays.stream(ssb).min().orElseThrow();
        double most = Arrays.stream(ssb).max().orElseThrow();
        if (settings.curve() == Curve.HOCKEY_STICK) {
            return within(breakpoint(), least, most);
        }
        double lower = 1 / REACH / most;
        if (settings.curve() == Curve.RICKER) {
            var line = new SimpleRegression();
            IntStream.range(0, ssb.length).forEach(i -> line.addData(ssb[i], StrictMath.log(recruits[i] / ssb[i])));
            return within(least < most ? -line.getSlope() : 0, lower, Double.POSITIVE_INFINITY);
        }
        double span = StrictMath.log(REACH / least / lower);
        double share = Extremum.least(x -> squares(lower * StrictMath.exp(x * span)), 0, 1, 40);
        return within(share == 1 ? REACH / least : lower * StrictMath.exp(share * span), lower, REACH / least);
    }

    private static Shape within(double b, double lower, double upper) {
        return b <= lower
                ? new Shape(lower, StockRecruit.Bound.LOWER)
                : b >= upper ? new Shape(upper, StockRecruit.Bound.UPPER) : new Shape(b, StockRecruit.Bound.NONE);
    }

    /**
     * Exact: between two neighbouring S, {@code ln b} is the mean {@code ln R} above less the mean {@code ln(R / S)} below, clipped to
     * them. Running sums of both give each pair's squares.
     */
    private double breakpoint() {
        int n = ssb.length;
        int[] order = IntStream.range(0, n)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> ssb[i]))
                .mapToInt(Integer::intValue)
                .toArray();
        double above = 0;
        double squares = 0;
        for (double each : recruits) {
            double log = Elementary.log(each / recruits[0]);
            above += log;
            squares += log * log;
        }
        double below = 0;
        double best = ssb[order[0]];
        double lowest = Double.POSITIVE_INFINITY;
        for (int count = 1; count < n; count++) {
            int i = order[count - 1];
            // In units of the first year's R and S, which keeps the sums small.
            double log = Elementary.log(recruits[i] / recruits[0]);
            double perSpawner = log - Elementary.log(ssb[i] / ssb[0]);
            above -= log;
            below += perSpawner;
            squares += perSpawner * perSpawner - log * log;
            double free = ssb[0] * Elementary.exp(above / (n - count) - below / count);
            double b = Math.max(ssb[i], Math.min(free, ssb[order[count]]));
            double logB = Elementary.log(b / ssb[0]);
            double sum = below + above - (n - count) * logB;
            double own = squares + logB * ((n - count) * logB - 2 * above) - sum * sum / n;
            if (own < lowest - 1e-11) {
                lowest = own;
                best = b;
            }
        }
        return best;
    }
}
