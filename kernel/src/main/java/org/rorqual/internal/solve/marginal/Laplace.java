package org.rorqual.internal.solve.marginal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Normal;
import org.rorqual.internal.solve.Objective;

/**
 * The Laplace approximation's own term. With f the joint density, H its Hessian in the n random effects at their mode, and
 * theta the fixed effects:
 *
 * <pre>
 * D(theta)            = ln det(H) / 2 - n ln(2 pi) / 2
 * marginal likelihood = f(theta, mode) + D(theta)
 * path[j]             = the move of all parameters as theta[j] rises by 1 and the mode follows
 * dD / dtheta[j]      = trace(H^-1 dH) / 2 along path[j]
 * </pre>
 *
 * The trace needs third derivatives. It is exact where the density gives them, and otherwise comes from differences. Allocates
 * nothing after its first use.
 */
public final class Laplace {
    /** The decrement at the mode. D is not stationary there, so it needs far more digits than a fit does. */
    static final double AT_MODE = 1e-19;

    /** The indices of the fixed effects. */
    public final int[] fixed;

    /** The point last evaluated, with the random effects at their mode. */
    public final double[] mode;

    /** By fixed effect, after {@link #differentiate}. */
    public final double[] slope;

    private final Supplier<Route> routes;
    private final Route route;
    private final int size;
    private final double[] moved;
    private final double[] centre;
    private double[][] centrePaths = {};

    /** The joint density must have a shaped Hessian without auxiliary variables, and no weights that change. */
    public Laplace(Objective joint, int size, int[] fixed) {
        this(() -> new ByDifferences(joint, size, fixed), size, fixed);
    }

    /** With exact slopes. */
    public Laplace(Objective joint, ChainedDensity density) {
        this(
                () -> new ByTraces(joint, density),
                density.hessianShape().parameters(),
                IntStream.range(0, density.hessianShape().border).toArray());
    }

    private Laplace(Supplier<Route> routes, int size, int[] fixed) {
        this.routes = routes;
        this.size = size;
        this.fixed = fixed;
        route = routes.get();
        mode = new double[size];
        moved = new double[size];
        centre = new double[size];
        slope = new double[fixed.length];
    }

    /** Another on the same joint density. */
    public Laplace copy() {
        return new Laplace(routes, size, fixed);
    }

    /** The exact route, if it takes that. */
    Optional<ByTraces> exact() {
        return route instanceof ByTraces traces ? Optional.of(traces) : Optional.empty();
    }

    /** Makes the next value depend on its point alone, and not on the factor that the last one left. */
    public Laplace forget() {
        route.forget();
        return this;
    }

    /** Finds the mode from x and returns D; NaN if there is no mode with a positive definite Hessian. */
    public double value(double[] x) {
        return value(x, AT_MODE);
    }

    /** The same, but may stop short of the mode by this decrement. */
    public double value(double[] x, double decrement) {
        System.arraycopy(x, 0, mode, 0, size);
        return route.settle(mode, decrement) / 2 - (size - fixed.length) * Normal.HALF_LOG_TWO_PI;
    }

    /** The joint density at the mode. */
    public double jointValue() {
        return route.jointValue();
    }

    /** Its derivative there for a fixed effect, after {@link #differentiate}. */
    public double jointSlope(int effect) {
        return route.jointSlope(effect);
    }

    /** Straight after a finite value, fills the slopes; returns false if one is not finite. */
    public boolean differentiate() {
        route.differentiate(mode, slope);
        double sum = 0;
        for (double each : slope) {
            sum += each;
        }
        return Double.isFinite(sum);
    }

    /** The derivative along a fixed effect's path, of anything with this gradient. */
    public double along(int effect, double[] byParameters) {
        return dot(route.path(effect), byParameters, size);
    }

    /** Sets x to the first-order prediction of the mode at its fixed effects, from the last point with slopes. */
    public void predict(double[] x) {
        route.predict(mode, x);
    }

    static double dot(double[] a, double[] b, int size) {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    static double largest(double[] vector, int size) {
        double largest = 0;
        for (int i = 0; i < size; i++) {
            double own = Math.abs(vector[i]);
            largest = own > largest ? own : largest;
        }
        return largest;
    }

    static double[] move(double[] from, double t, double[] way, double[] moved) {
        for (int i = 0; i < moved.length; i++) {
            moved[i] = from[i] + t * way[i];
        }
        return moved;
    }

    /**
     * Fills the second derivatives among the fixed effects by differences of the slopes, and returns whether they are finite.
     * It leaves the mode at another point.
     *
     * @param skipped the parameters whose rows are not wanted, and are left at zero
     * @param whole whether to take those of the marginal likelihood, and not of D alone
     */
    public boolean curvature(double[] x, boolean[] skipped, boolean whole, double[] second) {
        int p = fixed.length;
        Arrays.fill(second, 0, p * p, 0);
        if (Double.isNaN(value(x)) || !differentiate()) {
            return false;
        }
        System.arraycopy(mode, 0, centre, 0, size);
        centrePaths = centrePaths.length == p ? centrePaths : new double[p][size];
        for (int j = 0; j < p; j++) {
            System.arraycopy(route.path(j), 0, centrePaths[j], 0, size);
        }
        for (int j = 0; j < p; j++) {
            double h = route.curvatureStep() / largest(centrePaths[j], size);
            for (int sign = -1; sign <= 1 && !skipped[fixed[j]]; sign += 2) {
                if (Double.isNaN(value(move(centre, sign * h, centrePaths[j], moved))) || !differentiate()) {
                    return false;
                }
                for (int k = 0; k < p; k++) {
                    double half = skipped[fixed[k]] ? 0 : sign * (slope[k] + (whole ? jointSlope(k) : 0)) / (4 * h);
                    second[j * p + k] += half;
                    second[k * p + j] += half;
                }
            }
        }
        return true;
    }
}
