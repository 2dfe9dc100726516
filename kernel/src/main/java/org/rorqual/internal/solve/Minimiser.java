package org.rorqual.internal.solve;

import org.jspecify.annotations.Nullable;
import org.rorqual.internal.simd.Dispatch;

/**
 * A bounded minimiser that allocates nothing once made. It runs BFGS on top of a factored exact Hessian, which it renews
 * when the corrections have used up about what a new one costs. The objective's weights are updated inside the iteration.
 */
public final class Minimiser implements Solver {
    /** Converged: a Newton step would lower the objective by less than half of this. */
    public static final double TOLERANCE = 1e-12;

    /** The weights have settled. A looser tolerance loosens this in proportion to its square root. */
    private static final double WEIGHT_TOLERANCE = 1e-7;

    private static final int MOST_ITERATIONS = 3000;
    private static final int MOST_HESSIANS = 300;
    private static final int MOST_SETTLINGS = 100;
    private static final int MOST_TRIES = 60;
    /** The Hessians after which the line search becomes more exact. */
    private static final int STUBBORN = 8;

    private static final double LONGEST_STEP = 2;
    /** Weights are updated at every third step, once the decrement shows that the residuals are near their last values. */
    private static final int EVERY = 3;

    private static final double NEAR = 20;
    private static final double LEAST_SHIFT = 1e-9;

    private final int size;
    private final int length;
    private final double[] lower;
    private final double[] upper;
    private final Curvature curvature;
    private final SecantMemory memory;
    private final boolean[] held;
    private final double[] direction;
    private final double[] change;
    private final double[] trial;
    private final double[] gradient;
    private final double[] trialGradient;
    private final double[] x;
    private Factor factor = new Cholesky(0);
    private boolean factored;
    private double value;
    private double shift;
    private int age;
    private int hessians;

    /** Equal bounds fix a parameter. */
    public Minimiser(double[] lower, double[] upper) {
        size = lower.length;
        this.lower = lower;
        this.upper = upper;
        length = Cholesky.padded(size);
        curvature = new Curvature(size);
        memory = new SecantMemory(length, size);
        held = new boolean[size];
        direction = new double[length];
        change = new double[length];
        trial = new double[size];
        gradient = new double[length];
        trialGradient = new double[length];
        x = new double[size];
    }

    @Override
    public Stop minimise(Objective objective, double[] point, @Nullable Factor start, double tolerance) {
        hessians = 0;
        shift = 0;
        factored = false;
        for (int i = 0; i < size; i++) {
            x[i] = Math.clamp(point[i], lower[i], upper[i]);
        }
        value = objective.evaluate(x, gradient);
        Stop stop = !Double.isFinite(value)
                ? Stop.INFEASIBLE_START
                : adopt(start) || renew(objective) ? iterate(objective, tolerance) : Stop.BAD_HESSIAN;
        if (stop != Stop.CONVERGED) {
            value = objective.evaluate(x, gradient);
        }
        System.arraycopy(x, 0, point, 0, size);
        return stop;
    }

    /** The factor in use at the end of the last call, if it had one; valid until the next call ends. */
    public @Nullable Factor factor() {
        return factored ? factor : null;
    }

    private Stop iterate(Objective objective, double tolerance) {
        int settlings = 0;
        for (int iteration = 0; iteration < MOST_ITERATIONS && hessians < MOST_HESSIANS; iteration++) {
            double decrement = findDirection();
            boolean usable = true;
            if (!(decrement >= 0) || mustRelease(Math.max(decrement, tolerance))) {
                usable = renew(objective);
            } else if (decrement < tolerance) {
                if (settled(reweight(objective), tolerance)) {
                    return Stop.CONVERGED;
                }
                if (++settlings > MOST_SETTLINGS) {
                    return Stop.WEIGHTS_UNSETTLED;
                }
            } else if (holdBlocked()) {
                usable = age == 0 ? refactor() : renew(objective);
            } else if (!step(objective, decrement)) {
                if (age == 0) {
                    return Stop.STALLED;
                }
                usable = renew(objective);
            } else {
                age++;
                boolean remembered = memory.add(direction, change);
                if (decrement < NEAR && iteration % EVERY == 0) {
                    reweight(objective);
                }
                usable = remembered || renew(objective);
            }
            if (!usable) {
                return Stop.BAD_HESSIAN;
            }
        }
        return Stop.ITERATION_LIMIT;
    }

    static boolean settled(double change, double tolerance) {
        return change < Math.sqrt(tolerance / TOLERANCE) * WEIGHT_TOLERANCE;
    }

    private double reweight(Objective objective) {
        double moved = objective.reweight();
        if (moved > 0) {
            value = objective.evaluate(x, gradient);
        }
        return moved;
    }

    private boolean onBound(int i) {
        return x[i] == lower[i] || x[i] == upper[i];
    }

    /** Whether moving parameter i along the sign of {@code way} would cross a bound at once. */
    private boolean blocked(int i, double way) {
        return (x[i] == lower[i] && way <= 0) || (x[i] == upper[i] && way >= 0);
    }

    private boolean adopt(@Nullable Factor start) {
        if (start == null) {
            return false;
        }
        for (int i = 0; i < size; i++) {
            held[i] = start.holds(i);
            if (held[i] ? !onBound(i) : lower[i] == upper[i]) {
                return false;
            }
        }
        factor = start;
        factored = true;
        memory.clear(factor.width());
        age = 1;
        return true;
    }

    private boolean renew(Objective objective) {
        hessians++;
        curvature.evaluate(objective, x);
        for (int i = 0; i < size; i++) {
            held[i] = blocked(i, -gradient[i]);
        }
        age = 0;
        return refactor();
    }

    /** Away from a minimum the Hessian may be indefinite; a shift of its diagonal then shortens the step. */
    private boolean refactor() {
        factored = false;
        double before = shift;
        shift = before > 0.3 ? before / 8 : LEAST_SHIFT;
        Factor own;
        while ((own = curvature.factor(held, shift)) == null) {
            shift = shift == LEAST_SHIFT ? Math.max(0.02, before) : shift * 6;
            if (shift > 1e30) {
                return false;
            }
        }
        factor = own;
        factored = true;
        memory.clear(factor.width());
        return true;
    }

    /** Fills the quasi-Newton direction and returns twice the fall that it promises. */
    private double findDirection() {
        for (int i = 0; i < size; i++) {
            direction[i] = held[i] ? 0 : -gradient[i];
        }
        memory.solve(factor, direction);
        return -Dispatch.kernels().algebra.dot(direction, gradient, length);
    }

    // With a pull this strong, the step after a release is sure to point inwards.
    private boolean mustRelease(double decrement) {
        for (int i = 0; i < size; i++) {
            if (held[i]
                    && !blocked(i, -gradient[i])
                    && gradient[i] * gradient[i] > 2 * decrement * factor.diagonal(i)) {
                return true;
            }
        }
        return false;
    }

    private boolean holdBlocked() {
        boolean any = false;
        for (int i = 0; i < size; i++) {
            if (onBound(i) && direction[i] != 0 && blocked(i, direction[i])) {
                held[i] = true;
                any = true;
            }
        }
        return any;
    }

    /** A line search. On success, leaves the step in {@code direction} and the change of gradient in {@code change}. */
    private boolean step(Objective objective, double decrement) {
        double longest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < size; i++) {
            double room =
                    Math.min(LONGEST_STEP + Math.abs(x[i]) / 8, direction[i] > 0 ? upper[i] - x[i] : x[i] - lower[i]);
            if (room < longest * Math.abs(direction[i])) {
                longest = room / Math.abs(direction[i]);
            }
        }
        double noise = 1e-13 * (1000 + Math.abs(value));
        double low = 0;
        double high = Double.POSITIVE_INFINITY;
        double t = Math.min(1, longest);
        for (int tries = 0; tries < MOST_TRIES; tries++) {
            double reached = tryStep(objective, t);
            double slope = Dispatch.kernels().algebra.dot(direction, trialGradient, length);
            // Once the fall is lost in rounding, the slope alone shows progress.
            boolean fell = Double.isFinite(slope)
                    && (reached <= value - 1e-4 * t * decrement
                            || (reached <= value + noise && slope < 0.8 * decrement));
            // A stubborn problem may have a sharp bend, and the Hessian sees it only from a point inside.
            boolean overshot = hessians > STUBBORN && slope > 0.5 * decrement && tries < MOST_TRIES - 10;
            if (overshot && fell) {
                high = t;
                t = (low + high) / 2;
                continue;
            }
            if (fell
                    && (slope > (hessians > STUBBORN ? -0.5 : -0.9) * decrement
                            || t >= longest
                            || (tries >= MOST_TRIES - 10 && reached < value - noise))) {
                accept(reached);
                return true;
            }
            if (fell) {
                low = t;
                t = Math.min(Math.min(longest, 4 * t), (t + high) / 2);
            } else {
                high = t;
                double parabola = decrement * t * t / (2 * (reached - value + decrement * t));
                t = low > 0 ? (low + t) / 2 : parabola > 0.1 * t ? Math.min(parabola, 0.5 * t) : 0.1 * t;
            }
        }
        return false;
    }

    private double tryStep(Objective objective, double t) {
        for (int i = 0; i < size; i++) {
            double to = x[i] + t * direction[i];
            // A step that was cut at a bound must land on it exactly.
            double slack = 1e-12 * t * direction[i];
            trial[i] = to + slack <= lower[i] ? lower[i] : to + slack >= upper[i] ? upper[i] : to;
        }
        return objective.evaluate(trial, trialGradient);
    }

    private void accept(double reached) {
        value = reached;
        for (int i = 0; i < size; i++) {
            direction[i] = trial[i] - x[i];
            change[i] = held[i] ? 0 : trialGradient[i] - gradient[i];
        }
        System.arraycopy(trial, 0, x, 0, size);
        System.arraycopy(trialGradient, 0, gradient, 0, size);
    }
}
