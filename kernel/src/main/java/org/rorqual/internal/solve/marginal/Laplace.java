package org.rorqual.internal.solve.marginal;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.math.Normal;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.solve.Minimiser;
import org.rorqual.internal.solve.Objective;
import org.rorqual.internal.solve.Stop;
import org.rorqual.internal.solve.linear.BlockCholesky;
import org.rorqual.internal.solve.linear.Cholesky;
import org.rorqual.internal.solve.linear.Factor;
import org.rorqual.internal.solve.linear.InverseRoots;
import org.rorqual.internal.solve.linear.ShapedFactor;
import org.rorqual.internal.solve.linear.ShapedHessian;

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
 * The trace needs third derivatives. For {@link InverseRoots} v, the gradient of {@code v' H v} is the second difference of
 * f's gradient along v, which serves all paths at once. A band has too many roots, so there ln det H is differenced along
 * each path. Allocates nothing after its first use.
 */
public final class Laplace {
    /** The largest move of a parameter in a second difference of the gradient, and in a difference of ln det H. */
    private static final double ROOT_STEP = 3e-4;

    private static final double PATH_STEP = 1e-4;
    private static final double CURVATURE_STEP = 1e-2;

    /** The decrement at the mode. D is not stationary there, so it needs far more digits than a fit does. */
    private static final double AT_MODE = 1e-19;

    /** The indices of the fixed effects. */
    public final int[] fixed;

    /** The point last evaluated, with the random effects at their mode. */
    public final double[] mode;

    /** By fixed effect, after {@link #differentiate}. */
    public final double[] slope;

    private final Objective joint;
    private final int size;
    private final boolean[] held;
    private final double[] lower;
    private final double[] upper;
    private final Minimiser minimiser;
    private final double[][] paths;
    private final double[] gradient;
    private final double[] moved;
    private final double[] movedGradient;
    private final double[] direction;
    private final double[] trace;
    private final double[] centre;
    private final double[][] centrePaths;
    private @Nullable ShapedHessian hessian;
    private @Nullable ShapedFactor factor;
    private @Nullable InverseRoots roots;
    private boolean factored;
    private double jointValue;

    /** The joint density must have a shaped Hessian without auxiliary variables, and no weights that change. */
    public Laplace(Objective joint, int size, int[] fixed) {
        this.joint = joint;
        this.size = size;
        this.fixed = fixed;
        held = new boolean[size];
        Arrays.stream(fixed).forEach(i -> held[i] = true);
        lower = new double[size];
        upper = new double[size];
        Arrays.fill(lower, Double.NEGATIVE_INFINITY);
        Arrays.fill(upper, Double.POSITIVE_INFINITY);
        minimiser = new Minimiser(lower, upper);
        int length = Cholesky.padded(size);
        mode = new double[size];
        moved = new double[size];
        centre = new double[size];
        slope = new double[fixed.length];
        paths = new double[fixed.length][length];
        centrePaths = new double[fixed.length][length];
        gradient = new double[length];
        movedGradient = new double[length];
        direction = new double[length];
        trace = new double[length];
    }

    /** Another on the same joint density. */
    public Laplace copy() {
        return new Laplace(joint, size, fixed);
    }

    /** Makes the next value depend on its point alone, and not on the factor that the last one left. */
    public Laplace forget() {
        factored = false;
        return this;
    }

    /** Finds the mode from x and returns D; NaN if there is no mode with a positive definite Hessian. */
    public double value(double[] x) {
        System.arraycopy(x, 0, mode, 0, size);
        for (int i : fixed) {
            lower[i] = x[i];
            upper[i] = x[i];
        }
        boolean found = minimiser.minimise(joint, mode, factored ? factor : null, 1e-10) == Stop.CONVERGED;
        factored = false;
        if (!found) {
            return Double.NaN;
        }
        jointValue = joint.evaluate(mode, gradient);
        polish(Objects.requireNonNull(minimiser.factor()));
        double logDeterminant = logDeterminant(mode);
        if (factored && newtonStep(Objects.requireNonNull(factor)) > 100 * AT_MODE) {
            polish(factor);
            logDeterminant = logDeterminant(mode);
        }
        return logDeterminant / 2 - (size - fixed.length) * Normal.HALF_LOG_TWO_PI;
    }

    /** The joint density at the mode. */
    public double jointValue() {
        return jointValue;
    }

    /** Its derivative there for a fixed effect. */
    public double jointSlope(int effect) {
        return gradient[fixed[effect]];
    }

    /** Takes full Newton steps on one factor for as long as they pay. */
    private void polish(Factor with) {
        double before = Double.POSITIVE_INFINITY;
        for (double decrement = newtonStep(with);
                decrement > AT_MODE && decrement < before / 2;
                decrement = newtonStep(with)) {
            for (int i = 0; i < size; i++) {
                mode[i] += direction[i];
            }
            jointValue = joint.evaluate(mode, gradient);
            before = decrement;
        }
    }

    private double newtonStep(Factor with) {
        for (int i = 0; i < size; i++) {
            direction[i] = held[i] ? 0 : -gradient[i];
        }
        with.solve(direction);
        return -Dispatch.kernels().algebra.dot(direction, gradient, direction.length);
    }

    private double logDeterminant(double[] x) {
        hessian = Objects.requireNonNull(joint.shapedHessian(x));
        if (factor == null) {
            factor = hessian.newFactor();
            roots = factor instanceof BlockCholesky blocks ? new InverseRoots(blocks) : null;
        }
        factored = factor.factor(held, 0);
        return factored ? factor.logDeterminant() : Double.NaN;
    }

    /** Straight after a finite value, fills the paths and the slopes; returns false if a slope is not finite. */
    public boolean differentiate() {
        for (int j = 0; j < fixed.length; j++) {
            for (int i = 0; i < size; i++) {
                paths[j][i] = held[i] ? 0 : -Objects.requireNonNull(hessian).get(i, fixed[j]);
            }
            Objects.requireNonNull(factor).solve(paths[j]);
            paths[j][fixed[j]] = 1;
        }
        if (roots != null) {
            traceByRoots(roots);
        }
        double sum = 0;
        for (int j = 0; j < fixed.length; j++) {
            slope[j] = roots != null ? along(j, trace) / 2 : differenceAlong(paths[j]) / 2;
            sum += slope[j];
        }
        return Double.isFinite(sum);
    }

    /** The derivative along a fixed effect's path, of anything with this gradient. */
    public double along(int effect, double[] byParameters) {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += paths[effect][i] * byParameters[i];
        }
        return sum;
    }

    /** Sets x to the first-order prediction of the mode at its fixed effects, from the last point with slopes. */
    public void predict(double[] x) {
        System.arraycopy(mode, 0, moved, 0, size);
        for (int j = 0; j < fixed.length; j++) {
            for (int i = 0; i < size; i++) {
                moved[i] += paths[j][i] * (x[fixed[j]] - mode[fixed[j]]);
            }
        }
        for (int i = 0; i < size; i++) {
            x[i] = held[i] ? x[i] : moved[i];
        }
    }

    private void traceByRoots(InverseRoots directions) {
        Algebra algebra = Dispatch.kernels().algebra;
        directions.update();
        Arrays.fill(trace, 0);
        for (int k = 0; k < directions.count(); k++) {
            if (directions.fill(k, direction)) {
                double h = ROOT_STEP / largest(direction);
                for (int sign = -1; sign <= 1; sign += 2) {
                    double value = joint.evaluate(move(mode, sign * h, direction), movedGradient);
                    algebra.addScaled(-1, gradient, 0, movedGradient, 0, trace.length);
                    algebra.addScaled(
                            Double.isFinite(value) ? 1 / (h * h) : Double.NaN,
                            movedGradient,
                            0,
                            trace,
                            0,
                            trace.length);
                }
            }
        }
    }

    private double differenceAlong(double[] path) {
        double h = PATH_STEP / largest(path);
        return (logDeterminant(move(mode, h, path)) - logDeterminant(move(mode, -h, path))) / (2 * h);
    }

    private double largest(double[] vector) {
        double largest = 0;
        for (int i = 0; i < size; i++) {
            double own = Math.abs(vector[i]);
            largest = own > largest ? own : largest;
        }
        return largest;
    }

    private double[] move(double[] from, double t, double[] way) {
        for (int i = 0; i < size; i++) {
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
        for (int j = 0; j < p; j++) {
            System.arraycopy(paths[j], 0, centrePaths[j], 0, size);
        }
        for (int j = 0; j < p; j++) {
            double h = CURVATURE_STEP / largest(centrePaths[j]);
            for (int sign = -1; sign <= 1 && !skipped[fixed[j]]; sign += 2) {
                if (Double.isNaN(value(move(centre, sign * h, centrePaths[j]))) || !differentiate()) {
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
