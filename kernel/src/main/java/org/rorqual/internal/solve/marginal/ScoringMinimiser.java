package org.rorqual.internal.solve.marginal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.solve.Covariance;
import org.rorqual.internal.solve.Minimiser;
import org.rorqual.internal.solve.NoCovarianceException;
import org.rorqual.internal.solve.Objective;
import org.rorqual.internal.solve.Solver;
import org.rorqual.internal.solve.Stop;
import org.rorqual.internal.solve.linear.ChainCholesky;
import org.rorqual.internal.solve.linear.ChainMatrix;
import org.rorqual.internal.solve.linear.Cholesky;
import org.rorqual.internal.solve.linear.Factor;
import org.rorqual.internal.solve.marginal.Reduced.Point;

/**
 * Minimises a marginal likelihood whose {@link Laplace} term has exact slopes, and so is cheap. Each step of the fixed effects
 * takes its curvature from the density's information, within a trust region. The mode's move is predicted, and the mode is
 * found only as exactly as the step needs. Allocates nothing after its first use.
 */
public final class ScoringMinimiser implements Solver {
    private static final int MOST_STEPS = 300;
    private static final int MOST_SETTLINGS = 100;
    private static final double MOST_RADIUS = 4;
    private static final double LEAST_RADIUS = 1e-7;

    /** The least decrement that is asked for: a hundred-thousandth of a standard error. */
    private static final double FINEST = 1e-10;

    /** Under this promised fall, the rounding of ln det H may show, so steps follow the slopes and not the values. */
    private static final double SMALL = 1e-6;

    /** So many small steps without a new least promise show that only rounding is left. */
    private static final int MOST_IDLE = 6;

    /** A step that fails however short has met a jump of the determinant. That is a minimum if it promised less than this. */
    private static final double JUMP = 0.05;

    /** The mode's decrement, as a share of the fall that a step promises. */
    private static final double INEXACT = 1e-5;

    private final Laplace laplace;
    private final Reduced reduced;
    private final double[] lower;
    private final double[] upper;
    private final int effects;
    private final ChainMatrix information;
    private final ChainCholesky eliminated;
    private final ScoringStep model;
    private final Point point;
    private final Point whole;
    private final Point trial;
    private final boolean[] held;
    private final double[] gradient;
    private double radius;

    public ScoringMinimiser(Laplace laplace, double[] lower, double[] upper) {
        this.laplace = laplace;
        this.lower = lower;
        this.upper = upper;
        reduced = new Reduced(laplace);
        effects = laplace.fixed.length;
        information = new ChainMatrix(reduced.density.informationShape());
        eliminated = information.newFactor();
        model = new ScoringStep(effects);
        point = new Point(lower.length, effects);
        whole = new Point(lower.length, effects);
        trial = new Point(lower.length, effects);
        held = new boolean[lower.length];
        gradient = new double[Cholesky.padded(lower.length)];
    }

    @Override
    public double term() {
        return Double.isNaN(point.term) ? Double.POSITIVE_INFINITY : point.term;
    }

    @Override
    public double termAt(double[] x) {
        double value = laplace.forget().value(x);
        return Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
    }

    @Override
    public @Nullable Factor factor() {
        return null;
    }

    /** The first step is as good as a tangent. */
    @Override
    public void followTangent(Objective objective, double[] x, double[] move) {
        Laplace.move(x, 1, move, x);
    }

    /** A start's factor says that x was fitted to other data. */
    @Override
    public Stop minimise(Objective objective, double[] x, @Nullable Factor start, double tolerance) {
        confine(x, start != null);
        Stop stop = !Double.isFinite(objective.evaluate(x, gradient))
                ? Stop.INFEASIBLE_START
                : begin(objective, x, 1e-4) || (confine(x, true) && begin(objective, x, 1e-4))
                        ? iterate(objective, Math.max(tolerance, FINEST))
                        : Stop.NO_MODE;
        if (stop != Stop.INFEASIBLE_START) {
            System.arraycopy(point.x, 0, x, 0, x.length);
        }
        point.term = stop == Stop.INFEASIBLE_START ? Double.NaN : point.term;
        objective.evaluate(x, gradient);
        return stop;
    }

    /** Puts x within its bounds, loosened or not, and returns whether that moved a fixed effect. */
    private boolean confine(double[] x, boolean loosened) {
        System.arraycopy(x, 0, trial.x, 0, effects);
        if (loosened) {
            reduced.density.loosen(x, x);
        }
        for (int i = 0; i < x.length; i++) {
            x[i] = Math.clamp(x[i], lower[i], upper[i]);
        }
        return !Arrays.equals(x, 0, effects, trial.x, 0, effects);
    }

    private boolean begin(Objective objective, double[] x, double decrement) {
        System.arraycopy(x, 0, point.x, 0, x.length);
        System.arraycopy(x, 0, point.free, 0, x.length);
        for (int i = 0; i < held.length; i++) {
            held[i] = lower[i] == upper[i];
        }
        reduced.begin(objective, lower, upper);
        return reduced.evaluate(objective, point, decrement);
    }

    /** Eliminates the random effects from the information at the point. */
    private boolean inform(Objective objective) {
        double[] at = objective.holdsQuantities() ? point.x : laplace.mode;
        if (objective.holdsQuantities()) {
            objective.evaluate(at, gradient);
        }
        reduced.density.fillInformation(at, information);
        information.dropSquares();
        objective.addHolds(at, information);
        return eliminated.eliminate(held, 1e-10);
    }

    private Stop iterate(Objective objective, double tolerance) {
        if (!inform(objective)) {
            return Stop.BAD_HESSIAN;
        }
        model.restart(point.slope, eliminated.complement);
        radius = 1;
        double least = Double.POSITIVE_INFINITY;
        double exactness = 1e-4;
        for (int steps = 0, idle = 0, settlings = 0; steps < MOST_STEPS; steps++) {
            double promised = propose();
            idle = promised < SMALL && promised > least / 2 ? idle + 1 : 0;
            least = Math.min(least, promised);
            boolean arrived = 2 * promised < tolerance || idle > MOST_IDLE;
            if (arrived && exactness > Math.max(tolerance, promised)) {
                // The slopes are not yet exact enough to tell.
                exactness = INEXACT * tolerance;
                if (!reduced.evaluate(objective, point, exactness)) {
                    return Stop.NO_MODE;
                }
                model.setSlopes(point.slope);
                continue;
            }
            if (!arrived) {
                exactness = Math.min(1e-3, INEXACT * promised);
                if (!search(objective, promised, exactness)) {
                    reduced.forget();
                    if (!reduced.evaluate(objective, point, Laplace.AT_MODE) || promised > JUMP) {
                        return Stop.STALLED;
                    }
                    arrived = true;
                } else if (inform(objective)) {
                    model.advance(point.slope, eliminated.complement);
                } else {
                    return Stop.BAD_HESSIAN;
                }
            }
            double moved = objective.holdsQuantities() && promised < 1 ? reweight(objective, exactness) : 0;
            if (arrived && Minimiser.settled(moved, tolerance)) {
                return Stop.CONVERGED;
            }
            if (Double.isNaN(moved) || (arrived && ++settlings > MOST_SETTLINGS)) {
                return Stop.WEIGHTS_UNSETTLED;
            }
            least = Minimiser.settled(moved, tolerance) ? least : Double.POSITIVE_INFINITY;
        }
        return Stop.ITERATION_LIMIT;
    }

    /** Updates the multipliers of the holds, and returns how far they were off; NaN if they cannot settle. */
    private double reweight(Objective objective, double exactness) {
        objective.evaluate(point.x, gradient);
        double moved = objective.reweight();
        boolean found = reduced.hold(objective, point, exactness);
        model.setSlopes(point.slope);
        return found ? moved : Double.NaN;
    }

    private double propose() {
        for (int j = 0; j < effects; j++) {
            model.lower[j] = Math.max(lower[j] - point.x[j], -radius);
            model.upper[j] = Math.min(upper[j] - point.x[j], radius);
        }
        return model.solve();
    }

    /** Takes the model's step, or a part of it, and leaves that part as the step. Returns false if none gains. */
    private boolean search(Objective objective, double promised, double exactness) {
        double[] step = model.step;
        for (int j = 0; j < effects; j++) {
            // A step that was cut at a bound must land on it exactly.
            whole.x[j] = step[j] == lower[j] - point.x[j]
                    ? lower[j]
                    : step[j] == upper[j] - point.x[j]
                            ? upper[j]
                            : Math.clamp(point.x[j] + step[j], lower[j], upper[j]);
        }
        reduced.predict(point, whole);
        trial.copy(whole);
        double length = Laplace.largest(step, effects);
        double descent = model.descent();
        for (double t = 1; t == 1 || t * length > LEAST_RADIUS; ) {
            double fall = reduced.evaluate(objective, trial, exactness) ? point.value - trial.value : Double.NaN;
            double slope = Laplace.dot(trial.slope, step, effects);
            if (fall > -1e-4 * t * descent || (promised < SMALL && fall > -SMALL && slope < -2 * descent)) {
                boolean poor = t < 1 || (promised > SMALL && fall < promised / 4);
                radius = poor ? Math.max(t * length, radius / 4) : Math.clamp(2 * length, radius, MOST_RADIUS);
                for (int j = 0; j < effects; j++) {
                    step[j] *= t;
                }
                point.copy(trial);
                return true;
            }
            double parabola = descent * t * t / (2 * (fall + descent * t));
            t = parabola > 0.1 * t ? Math.min(parabola, 0.5 * t) : Double.isNaN(fall) ? t / 4 : 0.1 * t;
            for (int i = 0; i < trial.x.length; i++) {
                trial.x[i] = point.x[i] + t * (whole.x[i] - point.x[i]);
                trial.free[i] = point.free[i] + t * (whole.free[i] - point.free[i]);
            }
            reduced.forget();
        }
        return false;
    }

    /**
     * The curvature among the fixed effects comes from differences of the exact slopes. They are forward ones, unless some
     * direction is so flat that their error would show. A hold's own curvature among the random effects is left out.
     */
    @Override
    public Covariance covariance(Objective objective, double[] x, List<Consumer<double[]>> omitted)
            throws NoCovarianceException {
        var hessian = new ChainMatrix(reduced.density.hessianShape());
        ChainCholesky factor = hessian.newFactor();
        boolean found = begin(objective, x, Laplace.AT_MODE);
        boolean[] resting = held.clone();
        for (int j = 0; j < effects; j++) {
            resting[j] = x[j] == lower[j] || x[j] == upper[j];
        }
        double[] curvature = new double[effects * effects];
        found = found && addDifferences(objective, resting, 1e-5, 1, curvature);
        if (found && !new Cholesky(effects).factor(curvature, resting, -0.05)) {
            Arrays.fill(curvature, 0);
            found = addDifferences(objective, resting, 1e-3, 0.5, curvature)
                    && addDifferences(objective, resting, -1e-3, 0.5, curvature);
        }
        objective.evaluate(x, gradient);
        reduced.density.fillLinks(x, hessian);
        reduced.density.fillEdges(x, hessian);
        objective.addHolds(x, hessian);
        if (!found || !factor.eliminate(resting, 0)) {
            throw new NoCovarianceException("beside the estimates, " + Stop.NO_MODE.reason());
        }
        System.arraycopy(curvature, 0, factor.complement, 0, curvature.length);
        return new Covariance(factor, x.length, Arrays.copyOf(resting, effects));
    }

    private boolean addDifferences(Objective objective, boolean[] resting, double h, double share, double[] curvature) {
        whole.copy(point);
        for (int j = 0; j < effects; j++) {
            if (resting[j]) {
                continue;
            }
            System.arraycopy(point.x, 0, trial.x, 0, effects);
            trial.x[j] += h;
            reduced.predict(whole, trial);
            reduced.forget();
            if (!reduced.evaluate(objective, trial, 1e-6 * h * h)) {
                return false;
            }
            for (int k = 0; k < effects; k++) {
                double half = share * (trial.slope[k] - point.slope[k]) / (2 * h);
                curvature[j * effects + k] += half;
                curvature[k * effects + j] += half;
            }
            whole.copy(trial);
        }
        return true;
    }
}
