package org.rorqual.internal.solve;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.solve.linear.Cholesky;
import org.rorqual.internal.solve.linear.Factor;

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

    private static final double NEAR = 2;

    /** Under this decrement, the last few steps cost less than a new Hessian. */
    private static final double ALMOST = 1e-5;

    private static final double WINDING = 1e-6;
    private static final double LEAST_SHIFT = 1e-9;

    private final int size;
    private final int length;
    private final boolean straight;
    private final double[] lower;
    private final double[] upper;
    private final Curvature curvature;
    private final SecantMemory memory;
    private final boolean[] held;
    // The parameters with a finite bound, which are usually few.
    private final int[] bounded;
    private int boundedCount;
    private final double[] direction;
    private final double[] change;
    private final double[] trial;
    private final double[] gradient;
    private final double[] trialGradient;
    private final double[] x;
    // Copies for the kernels: a model is given vectors of its own length.
    private final double[] paddedTrial;
    private final double[] paddedX;
    private Factor factor = new Cholesky(0);
    private boolean factored;
    private double value;
    private double shift;
    private double lastShare;
    private int age;
    private int hessians;
    private boolean abandoned;

    /** Equal bounds fix a parameter. */
    public Minimiser(double[] lower, double[] upper) {
        this(lower, upper, false);
    }

    /**
     * In a straight valley a new Hessian saves fewer steps. The old one is then kept for half as long again, and one that is
     * borrowed is adapted: it is rescaled, and takes in a bound.
     */
    Minimiser(double[] lower, double[] upper, boolean straight) {
        this.straight = straight;
        size = lower.length;
        this.lower = lower;
        this.upper = upper;
        length = Cholesky.padded(size);
        curvature = new Curvature(size);
        memory = new SecantMemory(length, size, straight ? 4 : 6);
        held = new boolean[size];
        bounded = new int[size];
        direction = new double[length];
        change = new double[length];
        trial = new double[size];
        paddedTrial = new double[length];
        paddedX = new double[length];
        gradient = new double[length];
        trialGradient = new double[length];
        x = new double[size];
    }

    @Override
    public Stop minimise(Objective objective, double[] point, @Nullable Factor start, double tolerance) {
        Stop stop = !start(objective, point)
                ? Stop.INFEASIBLE_START
                : adopt(objective, start) || renew(objective) ? iterate(objective, tolerance) : Stop.BAD_HESSIAN;
        if (stop != Stop.CONVERGED) {
            value = objective.evaluate(x, gradient);
        }
        System.arraycopy(x, 0, point, 0, size);
        return stop;
    }

    /** Returns whether the objective is finite at the point. */
    private boolean start(Objective objective, double[] point) {
        hessians = 0;
        abandoned = false;
        shift = 0;
        factored = false;
        boundedCount = 0;
        for (int i = 0; i < size; i++) {
            x[i] = Math.clamp(point[i], lower[i], upper[i]);
            if (Double.isFinite(lower[i]) || Double.isFinite(upper[i])) {
                bounded[boundedCount++] = i;
            }
        }
        value = objective.evaluate(x, gradient);
        return Double.isFinite(value);
    }

    @Override
    public @Nullable Factor factor() {
        return factored ? factor : null;
    }

    @Override
    public Covariance covariance(Objective objective, double[] point, List<Consumer<double[]>> omitted)
            throws NoCovarianceException {
        boolean[] resting = onBounds(point);
        Optional<Covariance> regular = Optional.ofNullable(omitted.isEmpty() ? objective.shapedHessian(point) : null)
                .flatMap(matrix -> Covariance.ofRegular(matrix, resting));
        if (regular.isPresent()) {
            return regular.get();
        }
        double[] dense = new double[size * size];
        objective.hessian(point, dense);
        omitted.forEach(term -> term.accept(dense));
        return new Covariance(dense, resting);
    }

    public boolean[] onBounds(double[] point) {
        boolean[] resting = new boolean[size];
        for (int i = 0; i < size; i++) {
            resting[i] = point[i] == lower[i] || point[i] == upper[i];
        }
        return resting;
    }

    /** Moves a minimum to where it will be, to first order. */
    @Override
    public void followTangent(Objective objective, double[] point, double[] move) {
        double share = 1e-4;
        if (start(objective, point) && renew(objective) && shift == LEAST_SHIFT) {
            Arrays.setAll(trial, i -> x[i] + share * move[i]);
            if (Double.isFinite(objective.evaluate(trial, trialGradient))) {
                Arrays.setAll(direction, i -> i >= size || held[i] ? 0 : (gradient[i] - trialGradient[i]) / share);
                factor.solve(direction);
                double t = Math.min(1, longestStep());
                Arrays.setAll(point, i -> x[i] + t * direction[i] + move[i]);
            }
        }
    }

    private Stop iterate(Objective objective, double asked) {
        int settlings = 0;
        for (int iteration = 0; iteration < MOST_ITERATIONS && hessians < MOST_HESSIANS; iteration++) {
            double decrement = findDirection();
            double tolerance = objective.wantsMinimum() ? safe(asked, decrement) : asked;
            boolean usable = true;
            if (!(decrement >= 0) || mustRelease(Math.max(decrement, tolerance))) {
                usable = renew(objective);
            } else if (decrement < tolerance * memory.scale()) {
                if (settled(reweight(objective), tolerance)) {
                    return Stop.CONVERGED;
                }
                if (++settlings > MOST_SETTLINGS) {
                    return Stop.WEIGHTS_UNSETTLED;
                }
            } else if (blockedParameter() >= 0) {
                usable = holdBlocked(objective);
            } else if (!step(objective, decrement)) {
                if (age == 0) {
                    return Stop.STALLED;
                }
                usable = renew(objective);
            } else {
                age++;
                boolean remembered = memory.add(direction, change);
                // From a neighbour's minimum, the residuals are near after two steps.
                boolean near = adapting() && !objective.holdsQuantities();
                if (near ? iteration % EVERY == 1 : decrement < NEAR && iteration % EVERY == 0) {
                    reweight(objective);
                }
                usable = (remembered && (decrement < ALMOST || !memory.isSpent())) || renew(objective);
            }
            if (!usable) {
                return abandoned ? Stop.ABANDONED : Stop.BAD_HESSIAN;
            }
        }
        return Stop.ITERATION_LIMIT;
    }

    /**
     * A loose tolerance, tightened where the decrement understates the way that is left. A parameter that the others can make up
     * for has a slight slope on its bound, however far it would move. A valley that has needed a new Hessian may be flat and long.
     */
    private double safe(double tolerance, double decrement) {
        return Math.min(tolerance, !boundsAreSure(decrement) ? TOLERANCE : borrowed() ? tolerance : WINDING);
    }

    public static boolean settled(double change, double tolerance) {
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

    private boolean adopt(Objective objective, @Nullable Factor start) {
        if (start == null) {
            return false;
        }
        for (int i = 0; i < size; i++) {
            held[i] = start.holds(i);
            if (held[i] ? !onBound(i) : lower[i] == upper[i]) {
                return false;
            }
        }
        objective.centre(x, gradient, true);
        factor = start;
        factored = true;
        memory.clear(factor.width());
        age = 1;
        lastShare = 1;
        return true;
    }

    private boolean renew(Objective objective) {
        abandoned = hessians > 0 && objective.givesUp();
        if (abandoned) {
            return false;
        }
        hessians++;
        objective.centre(x, gradient, false);
        curvature.evaluate(objective, x);
        for (int i = 0; i < size; i++) {
            held[i] = blocked(i, -gradient[i]);
        }
        age = 0;
        lastShare = 1;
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
        Dispatch.kernels().algebra.scale(-1, 0, gradient, 0, direction, length);
        clearHeld(direction);
        memory.solve(factor, direction);
        clearHeld(direction);
        return -Dispatch.kernels().algebra.dot(direction, gradient, length);
    }

    // With a pull this strong, the step after a release is sure to point inwards.
    private boolean mustRelease(double decrement) {
        for (int k = 0; k < boundedCount; k++) {
            int i = bounded[k];
            if (held[i] && !blocked(i, -gradient[i]) && keepsItsSign(i, decrement)) {
                return true;
            }
        }
        return false;
    }

    /** Whether all parameters on bounds will still press on them at the minimum. */
    private boolean boundsAreSure(double decrement) {
        for (int k = 0; k < boundedCount; k++) {
            int i = bounded[k];
            if (held[i] && lower[i] < upper[i] && !(blocked(i, -gradient[i]) && keepsItsSign(i, decrement))) {
                return false;
            }
        }
        return true;
    }

    /** Whether a held parameter's slope is larger than the steps that remain can change it. */
    private boolean keepsItsSign(int i, double decrement) {
        return gradient[i] * gradient[i] > 2 * decrement * factor.diagonal(i);
    }

    /** A parameter that the direction would take over its bound at once, or -1. */
    private int blockedParameter() {
        for (int k = 0; k < boundedCount; k++) {
            int i = bounded[k];
            if (!held[i] && direction[i] != 0 && blocked(i, direction[i])) {
                return i;
            }
        }
        return -1;
    }

    /** Holds all such parameters, and returns whether there is then a factor to go on with. */
    private boolean holdBlocked(Objective objective) {
        boolean pinned = adapting();
        for (int i; (i = blockedParameter()) >= 0; ) {
            held[i] = true;
            pinned = pinned && memory.pin(factor, i);
        }
        return pinned || (age == 0 ? refactor() : renew(objective));
    }

    /** Whether the factor is still the one that it was started with. */
    boolean borrowed() {
        return hessians == 0;
    }

    private boolean adapting() {
        return straight && borrowed();
    }

    /** A line search. On success, leaves the step in {@code direction} and the change of gradient in {@code change}. */
    private boolean step(Objective objective, double decrement) {
        double longest = longestStep();
        double noise = 1e-13 * (1000 + Math.abs(value));
        double low = 0;
        double high = Double.POSITIVE_INFINITY;
        // In a curved valley, one short step is followed by another.
        double t = Math.min(Math.min(1, 3 * lastShare), longest);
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
                if (adapting() && slope + decrement > 0) {
                    memory.rescale(t * decrement / (slope + decrement));
                }
                lastShare = Math.max(t, 0.03);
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

    private double longestStep() {
        double longest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < size; i++) {
            double room = LONGEST_STEP + Math.abs(x[i]) / 8;
            if (room < longest * Math.abs(direction[i])) {
                longest = room / Math.abs(direction[i]);
            }
        }
        for (int k = 0; k < boundedCount; k++) {
            int i = bounded[k];
            double room = direction[i] > 0 ? upper[i] - x[i] : x[i] - lower[i];
            if (room < longest * Math.abs(direction[i])) {
                longest = room / Math.abs(direction[i]);
            }
        }
        return longest;
    }

    private double tryStep(Objective objective, double t) {
        System.arraycopy(x, 0, paddedTrial, 0, size);
        Dispatch.kernels().algebra.addScaled(t, direction, 0, paddedTrial, 0, length);
        System.arraycopy(paddedTrial, 0, trial, 0, size);
        for (int k = 0; k < boundedCount; k++) {
            int i = bounded[k];
            // A step that was cut at a bound must land on it exactly.
            double beyond = trial[i] + 1e-12 * t * direction[i];
            trial[i] = beyond <= lower[i] ? lower[i] : beyond >= upper[i] ? upper[i] : trial[i];
        }
        return objective.evaluate(trial, trialGradient);
    }

    private void accept(double reached) {
        Algebra algebra = Dispatch.kernels().algebra;
        value = reached;
        System.arraycopy(trial, 0, direction, 0, size);
        System.arraycopy(x, 0, paddedX, 0, size);
        algebra.addScaled(-1, paddedX, 0, direction, 0, length);
        System.arraycopy(trialGradient, 0, change, 0, size);
        algebra.addScaled(-1, gradient, 0, change, 0, length);
        clearHeld(change);
        System.arraycopy(trial, 0, x, 0, size);
        System.arraycopy(trialGradient, 0, gradient, 0, size);
    }

    private void clearHeld(double[] vector) {
        for (int k = 0; k < boundedCount; k++) {
            vector[bounded[k]] = held[bounded[k]] ? 0 : vector[bounded[k]];
        }
    }
}
