package org.rorqual.internal.solve.marginal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.solve.Covariance;
import org.rorqual.internal.solve.Minimiser;
import org.rorqual.internal.solve.NoCovarianceException;
import org.rorqual.internal.solve.Objective;
import org.rorqual.internal.solve.Solver;
import org.rorqual.internal.solve.Stop;
import org.rorqual.internal.solve.linear.Cholesky;
import org.rorqual.internal.solve.linear.Factor;

/**
 * Minimises {@code f(theta, u) + D(theta)} over the fixed and the random effects together, with D the {@link Laplace} term.
 * The minimum is that of the marginal likelihood, and a quantity that depends on the random effects can be held.
 *
 * <p>D costs as much as hundreds of gradients of f. So each step minimises f plus a quadratic model of D, and only then
 * evaluates D. The model's curvature comes from secants, and a trust region keeps the step where the model holds. The first
 * step must be free to meet the holds, so it is damped instead.
 */
public final class MarginalMinimiser implements Solver {
    private static final int MOST_STEPS = 200;
    private static final int STEPS_ON_SECANTS = 30;

    private static final double FIRST_DAMPING = 0.15;
    private static final double MOST_DAMPING = 1e5;
    private static final double MOST_RADIUS = 3;
    private static final double LEAST_RADIUS = 1e-8;

    /** Under this promised fall, the error of D's slopes may show, so steps follow the slopes and not the values. */
    private static final double SMALL = 1e-6;

    /** So many small steps without a new least fall show that only the slopes' rounding is left. */
    private static final int MOST_IDLE = 3;

    private final Laplace laplace;
    private final DoubleSupplier reweight;
    private final double[] lower;
    private final double[] upper;
    private final double[] regionLower;
    private final double[] regionUpper;
    private final Minimiser minimiser;
    private final QuadraticTerm model;
    private final double[] trial;
    private final double[] gradient;
    private final boolean[] skipped;
    // By fixed effect: the slope of the whole objective at the last point, the model's error in it, and its change.
    private final double[] slope;
    private final double[] error;
    private final double[] change;
    private double term;
    private double radius;

    /** {@code reweight} updates the model's weights from the point last evaluated. The objective's own does only its holds. */
    public MarginalMinimiser(Laplace laplace, DoubleSupplier reweight, double[] lower, double[] upper) {
        this.laplace = laplace;
        this.reweight = reweight;
        this.lower = lower;
        this.upper = upper;
        regionLower = lower.clone();
        regionUpper = upper.clone();
        minimiser = new Minimiser(regionLower, regionUpper);
        model = new QuadraticTerm(laplace.fixed, lower.length);
        trial = new double[lower.length];
        gradient = new double[Cholesky.padded(lower.length)];
        skipped = new boolean[lower.length];
        slope = new double[laplace.fixed.length];
        error = new double[slope.length];
        change = new double[slope.length];
    }

    @Override
    public double term() {
        return Double.isNaN(term) ? Double.POSITIVE_INFINITY : term;
    }

    @Override
    public double termAt(double[] x) {
        double value = laplace.forget().value(x);
        return Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
    }

    @Override
    public @Nullable Factor factor() {
        return minimiser.factor();
    }

    /** Follows the tangent of f alone. */
    @Override
    public void followTangent(Objective objective, double[] x, double[] move) {
        confine(x, Double.POSITIVE_INFINITY);
        minimiser.followTangent(objective, x, move);
    }

    @Override
    public Covariance covariance(Objective objective, double[] x, List<Consumer<double[]>> omitted)
            throws NoCovarianceException {
        confine(x, Double.POSITIVE_INFINITY);
        Objective whole = QuadraticTerm.withCurvature(objective, laplace, x, minimiser.onBounds(x))
                .orElseThrow(() -> new NoCovarianceException("beside the estimates, " + Stop.NO_MODE.reason()));
        return minimiser.covariance(whole, x, omitted);
    }

    private void confine(double[] x, double reach) {
        System.arraycopy(lower, 0, regionLower, 0, lower.length);
        System.arraycopy(upper, 0, regionUpper, 0, upper.length);
        for (int i : laplace.fixed) {
            regionLower[i] = Math.max(lower[i], x[i] - reach);
            regionUpper[i] = Math.min(upper[i], x[i] + reach);
        }
    }

    @Override
    public Stop minimise(Objective objective, double[] x, @Nullable Factor start, double tolerance) {
        for (int i = 0; i < x.length; i++) {
            x[i] = Math.clamp(x[i], lower[i], upper[i]);
        }
        term = Double.NaN;
        Stop stop = !Double.isFinite(objective.evaluate(x, gradient))
                ? Stop.INFEASIBLE_START
                : begin(objective, x) ? iterate(objective, x, start, tolerance) : Stop.NO_MODE;
        objective.evaluate(x, gradient);
        return stop;
    }

    private boolean begin(Objective objective, double[] x) {
        term = laplace.forget().value(x);
        if (Double.isNaN(term) || !laplace.differentiate()) {
            return false;
        }
        // Far from their mode, the random effects would drag the first step anywhere.
        if (objective.evaluate(x, gradient) > laplace.jointValue() + 1000) {
            for (int i = 0; i < x.length; i++) {
                x[i] = Math.clamp(laplace.mode[i], lower[i], upper[i]);
            }
        }
        model.start(objective, x, laplace.slope, FIRST_DAMPING);
        radius = 1;
        return true;
    }

    private Stop iterate(Objective objective, double[] x, @Nullable Factor start, double tolerance) {
        Factor factor = start;
        double before = laplace.jointValue();
        double least = Double.POSITIVE_INFINITY;
        for (int steps = 0, taken = 0, idle = 0; steps < MOST_STEPS; steps++) {
            confine(x, taken == 0 ? Double.POSITIVE_INFINITY : radius);
            System.arraycopy(x, 0, trial, 0, x.length);
            Stop stop = minimiser.minimise(model, trial, factor, Math.min(tolerance, 1e-6));
            factor = stop == Stop.CONVERGED ? minimiser.factor() : null;
            if (stop == Stop.WEIGHTS_UNSETTLED) {
                System.arraycopy(trial, 0, x, 0, x.length);
                term = laplace.value(x);
                return stop;
            }
            double reached = stop == Stop.CONVERGED ? laplace.value(trial) : Double.NaN;
            double promised = before - objective.evaluate(trial, gradient) - model.undamped(trial);
            double miss = reached - term - model.undamped(trial);
            boolean small = Math.abs(promised) < SMALL;
            double allowed = taken == 0 ? Math.max(1, promised) : small ? 1e-3 : Math.abs(promised);
            double distance = model.distance(trial);
            if (!(miss < 0.9 * allowed)) {
                model.damping *= taken == 0 ? 6 : 1;
                radius = taken == 0 ? radius : Math.min(radius, distance) / 4;
                if (model.damping > MOST_DAMPING || radius < LEAST_RADIUS) {
                    return stop == Stop.CONVERGED ? Stop.STALLED : stop;
                }
                continue;
            }
            double moved = reweight.getAsDouble();
            boolean inside = distance < 0.99 * radius;
            double fall =
                    taken == 0 ? Math.abs(promised) + (distance > 0 ? SMALL : 0) : Math.abs(model.along(slope, trial));
            idle = small && fall > 0.7 * least ? idle + 1 : 0;
            least = small ? Math.min(least, fall) : Double.POSITIVE_INFINITY;
            System.arraycopy(trial, 0, x, 0, x.length);
            term = moved > 0 ? laplace.value(x) : reached;
            // What is left after a step is a small part of that step's own fall.
            boolean arrived = Math.max(fall / 30, promised - SMALL) < tolerance && Minimiser.settled(moved, tolerance);
            if (!Double.isNaN(term) && inside && (arrived || (idle > MOST_IDLE && moved < 1e-5))) {
                return Stop.CONVERGED;
            }
            if (Double.isNaN(term) || !laplace.differentiate()) {
                return Stop.NO_MODE;
            }
            learn(x, taken++);
            radius = miss > 0.6 * allowed ? radius / 2 : inside ? radius : Math.min(MOST_RADIUS, 2 * radius);
            before = objective.evaluate(x, gradient);
        }
        return Stop.ITERATION_LIMIT;
    }

    /** Moves the model to x, and corrects its curvature by the error of its slope there, or now and then renews it. */
    private void learn(double[] x, int step) {
        for (int j = 0; j < slope.length; j++) {
            int i = laplace.fixed[j];
            skipped[i] = x[i] == lower[i] || x[i] == upper[i];
            error[j] = laplace.slope[j] - model.undampedSlope(j, x);
            double whole = skipped[i] ? 0 : gradient[i] + laplace.slope[j];
            // Where the objective is flat, its change of slope alone would be no metric.
            change[j] = whole - slope[j] + (x[i] - model.centre[j]) * Math.max(1, Math.abs(laplace.slope[j]));
            slope[j] = whole;
        }
        if (step > 0) {
            model.correct(x, error, change);
        }
        model.moveTo(x, laplace.slope);
        model.damping /= 10;
        if ((step + 1) % STEPS_ON_SECANTS == 0 && !laplace.curvature(x, skipped, false, model.curvature)) {
            Arrays.fill(model.curvature, 0);
        }
    }
}
