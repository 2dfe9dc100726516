package org.rorqual.internal.solve.walls;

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
import org.rorqual.internal.solve.linear.Cholesky;
import org.rorqual.internal.solve.linear.Factor;

/**
 * Newton's method for a small model with {@link Walls} and exact second derivatives. Each step is taken in a
 * {@link WallCoordinates} about the current point, where walls are plain bounds. Allocates nothing once made.
 */
public final class WallMinimiser implements Solver {
    /** At this tolerance or looser, a point at which Newton's method zigzags about a corner counts as a minimum. */
    public static final double ROUGH = 1e-3;

    private static final int MOST_ITERATIONS = 150;
    private static final int MOST_SETTLINGS = 50;
    private static final int MOST_TRIES = 30;
    /** The steps that may be cut short before a corner is suspected. */
    private static final int PATIENCE = 5;

    /** Under this decrement a whole Newton step is seldom refused. */
    private static final double SURE = 0.5;

    private static final double LEAST_SHIFT = 1e-9;
    /** The accuracy of the chart while landing on a corner, and the corners tried in one step. */
    private static final double TIGHT = 1e-9;

    private static final int MOST_LANDINGS = 3;
    /** The trial steps of one minimisation, and of a rough one. Only chaotic dynamics use them up. */
    private static final int BUDGET = 1500;

    private static final int ROUGH_BUDGET = 200;
    /** The widths over which corners are rounded on the way to one. */
    private static final double[] WIDTHS = {1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 0};

    private static final int[] FIRST_WIDTHS = {2, 0, 4};

    private final Walls walls;
    private final int size;
    private final double[] lower;
    private final double[] upper;
    private final WallCoordinates chart;
    private final ControlScan scan;
    private final Hops hops;
    private final Cholesky factor;
    private final double[] x;
    private final double[] trial;
    private final double[] saved;
    private final double[] beforeHop;
    private final double[] hessianAhead;
    // In the chart's coordinates.
    private final double[] gradient;
    private final double[] hessian;
    private final double[] step;
    private final boolean[] held;
    // By corner: its function at x, and the share of the step at which that is expected to vanish.
    private final double[] cornerValues;
    private final double[] crossings;
    private double value;
    private double lastFall;
    private int stepsLeft;

    /** Equal bounds fix a parameter. */
    public WallMinimiser(Walls walls, double[] lower, double[] upper) {
        this.walls = walls;
        this.lower = lower;
        this.upper = upper;
        size = lower.length;
        chart = new WallCoordinates(walls, lower, upper);
        scan = new ControlScan(walls, lower, upper);
        hops = new Hops(walls, chart, lower, upper);
        beforeHop = new double[size];
        hessianAhead = new double[size * size];
        factor = new Cholesky(size);
        x = new double[size];
        trial = new double[size];
        saved = new double[size];
        gradient = new double[size];
        hessian = new double[size * size];
        step = new double[Cholesky.padded(size)];
        held = new boolean[size];
        cornerValues = new double[walls.corners()];
        crossings = new double[walls.corners()];
    }

    @Override
    public Stop minimise(Objective objective, double[] point, @Nullable Factor start, double tolerance) {
        stepsLeft = tolerance >= ROUGH ? ROUGH_BUDGET : BUDGET;
        Stop stop = enter(objective, point) ? settle(objective, tolerance) : Stop.INFEASIBLE_START;
        objective.evaluate(x, gradient);
        System.arraycopy(x, 0, point, 0, size);
        return stop;
    }

    /** A factor belongs to one chart, and each step has its own. */
    @Override
    public @Nullable Factor factor() {
        return null;
    }

    /** A straight line would fall off a knife edge. The minimum is the best start as it is, since it follows the moved bounds. */
    @Override
    public void followTangent(Objective objective, double[] point, double[] move) {}

    /** Holds walls as it does bounds. */
    @Override
    public Covariance covariance(Objective objective, double[] point, List<Consumer<double[]>> omitted)
            throws NoCovarianceException {
        if (!omitted.isEmpty()) {
            throw new IllegalArgumentException("an objective with walls must give its whole Hessian");
        }
        System.arraycopy(point, 0, x, 0, size);
        expand(objective);
        boolean[] resting = new boolean[size];
        for (int i = 0; i < size; i++) {
            resting[i] = chart.below[i] == 0 || chart.above[i] == 0;
        }
        return new Covariance(hessian, resting, chart.basis.clone());
    }

    /** Brings a start within the bounds. One that a bound has left behind follows it at the same clearance. */
    private boolean enter(Objective objective, double[] point) {
        System.arraycopy(point, 0, x, 0, size);
        boolean outside = false;
        for (int i = 0; i < size; i++) {
            step[i] = (Math.clamp(x[i], lower[i], upper[i]) - x[i]) / walls.scale(i);
            outside |= step[i] != 0;
        }
        if (outside && expand(objective) && Double.isFinite(valueAt(objective, 1, WallCoordinates.LOOSE))) {
            System.arraycopy(trial, 0, x, 0, size);
        }
        for (int i = 0; i < size; i++) {
            x[i] = Math.clamp(x[i], lower[i], upper[i]);
        }
        // A start that has not moved is seldom infeasible, and the first step needs its Hessian in any case.
        return (outside ? Double.isFinite(objective.value(x)) : expand(objective)) || scan.rescue(objective::value, x);
    }

    private Stop settle(Objective objective, double tolerance) {
        for (int settlings = 0; settlings < MOST_SETTLINGS; settlings++) {
            Stop stop = converge(objective, tolerance);
            objective.evaluate(x, gradient);
            double change = stop == Stop.CONVERGED ? objective.reweight() : 0;
            if (Double.isNaN(change)) {
                break;
            }
            if (stop != Stop.CONVERGED) {
                return stop;
            }
            if (Minimiser.settled(change, tolerance) && (tolerance >= ROUGH || !hop(objective, tolerance))) {
                if (tolerance < ROUGH) {
                    finish(objective);
                }
                return stop;
            }
        }
        return Stop.WEIGHTS_UNSETTLED;
    }

    /** Moves from a minimum to a lower one beyond a near corner; returns false if there is none. */
    private boolean hop(Objective objective, double tolerance) {
        if (!expand(objective) || !findStep()) {
            return false;
        }
        double minimum = value;
        System.arraycopy(x, 0, beforeHop, 0, size);
        int count = hops.find(objective, beforeHop, minimum, factor);
        for (int i = 0; i < count; i++) {
            System.arraycopy(hops.start(i), 0, x, 0, size);
            if (converge(objective, tolerance) == Stop.CONVERGED && objective.value(x) < minimum - 1e-6) {
                return true;
            }
        }
        System.arraycopy(beforeHop, 0, x, 0, size);
        if (count > 0 && expand(objective)) {
            findStep();
        }
        return false;
    }

    /** Newton's method zigzags about a corner. It then follows the minimum as a wide rounding of the corner is narrowed. */
    private Stop converge(Objective objective, double tolerance) {
        if (descend(objective, tolerance, false, PATIENCE) == Stop.CONVERGED
                || (tolerance >= ROUGH && lastFall < 10 * tolerance)
                || descend(objective, tolerance, true, 4 * PATIENCE) == Stop.CONVERGED) {
            return Stop.CONVERGED;
        }
        System.arraycopy(x, 0, saved, 0, size);
        double reached = objective.value(x);
        for (int first : FIRST_WIDTHS) {
            Stop stop = Stop.STALLED;
            for (int i = first; i < WIDTHS.length; i++) {
                walls.roundCorners(WIDTHS[i]);
                stop = descend(objective, tolerance, true, 4 * PATIENCE);
            }
            if (stop == Stop.CONVERGED && objective.value(x) <= reached + 1e-7) {
                return stop;
            }
            System.arraycopy(saved, 0, x, 0, size);
        }
        return descend(objective, tolerance, true, MOST_ITERATIONS);
    }

    /** Evaluates at x and lays the chart there; returns false if x is infeasible. */
    private boolean expand(Objective objective) {
        objective.hessian(x, hessian);
        value = objective.evaluate(x, gradient);
        if (!Double.isFinite(value)) {
            return false;
        }
        chart.anchor(x);
        chart.transform(gradient, hessian);
        return true;
    }

    /**
     * @param exact whether a step that is cut short ends on the corner that cut it short
     * @param patience how many steps may be cut short
     */
    private Stop descend(Objective objective, double tolerance, boolean exact, int patience) {
        int cut = 0;
        lastFall = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MOST_ITERATIONS && cut < patience && stepsLeft > 0; iteration++) {
            if (!expand(objective)) {
                return Stop.INFEASIBLE_START;
            }
            if (!findStep()) {
                return Stop.BAD_HESSIAN;
            }
            double decrement = 0;
            double floor = 0;
            for (int i = 0; i < size; i++) {
                decrement -= gradient[i] * step[i];
                floor += held[i] ? 0 : 4 * Math.abs(hessian[i * size + i]) * blur(i) * blur(i);
            }
            if (decrement < tolerance + floor) {
                if (leaveSaddle(objective)) {
                    continue;
                }
                return Stop.CONVERGED;
            }
            double t = search(objective, decrement, noise(), exact);
            if (t == 0) {
                return Stop.STALLED;
            }
            cut += t < 0.2 * longest() ? 1 : 0;
        }
        return Stop.ITERATION_LIMIT;
    }

    private double blur(int i) {
        return lower[i] < upper[i] ? Math.min(chart.blur(i), 1e-4) : 0;
    }

    /** How far rounding may move the objective. */
    private double noise() {
        double noise = 1e-13 * (1000 + Math.abs(value));
        for (int i = 0; i < size; i++) {
            noise += 2 * Math.abs(gradient[i]) * blur(i);
        }
        return noise;
    }

    /** Takes the last, tiny step too: a flat direction shows in the Hessian only where the gradient has vanished. */
    private void finish(Objective objective) {
        double noise = noise();
        if (chart.locate(step, longest(), WallCoordinates.LOOSE, trial)
                && objective.evaluate(trial, saved) <= value + noise) {
            System.arraycopy(trial, 0, x, 0, size);
        }
        for (int i = 0; i < size; i++) {
            // A minimum that is level with its bound is approached but never reached.
            System.arraycopy(x, 0, trial, 0, size);
            trial[i] = lower[i];
            if (x[i] > lower[i] && x[i] - lower[i] < 1e-6 * walls.scale(i) && objective.value(trial) <= value + noise) {
                x[i] = lower[i];
            }
        }
    }

    /** A parameter that enters as its square has no slope at a bound of 0, even where that is a maximum. */
    private boolean leaveSaddle(Objective objective) {
        for (int i = 0; i < size; i++) {
            if (x[i] == lower[i] && x[i] < upper[i] && gradient[i] == 0 && hessian[i * size + i] < -1e-6) {
                System.arraycopy(x, 0, trial, 0, size);
                for (double away = 0.1; away > 1e-5; away /= 10) {
                    trial[i] = Math.min(upper[i], x[i] + away * walls.scale(i));
                    if (objective.value(trial) < value) {
                        x[i] = trial[i];
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private boolean blocked(int i, double way) {
        return (chart.below[i] <= 0 && way <= 0) || (chart.above[i] <= 0 && way >= 0);
    }

    /** Newton's step over the coordinates that no bound blocks, with the Hessian shifted until the step is at most 1. */
    private boolean findStep() {
        for (int i = 0; i < size; i++) {
            held[i] = blocked(i, -gradient[i]);
        }
        double shift = LEAST_SHIFT;
        while (shift < 1e30) {
            double length = Double.POSITIVE_INFINITY;
            boolean more = false;
            if (factor.factor(hessian, held, shift)) {
                Arrays.fill(step, 0);
                for (int i = 0; i < size; i++) {
                    step[i] = held[i] ? 0 : -gradient[i];
                }
                factor.solve(step);
                length = 0;
                for (int i = 0; i < size; i++) {
                    length = Math.max(length, Math.abs(step[i]));
                }
                for (int i = 0; i < size && length <= 1; i++) {
                    more |= !held[i] && blocked(i, step[i]);
                    held[i] |= blocked(i, step[i]);
                }
            }
            if (length <= 1 && !more) {
                return true;
            }
            shift = more ? LEAST_SHIFT : Math.max(3 * shift, leastUsefulShift());
        }
        return false;
    }

    private double leastUsefulShift() {
        double steepest = 0;
        for (int i = 0; i < size; i++) {
            steepest = Math.max(steepest, held[i] ? 0 : Math.abs(gradient[i]));
        }
        return 1e-3 * steepest;
    }

    /** The share of the step that the bounds and walls of the chart allow. */
    private double longest() {
        double longest = 1;
        for (int i = 0; i < size; i++) {
            double room = step[i] > 0 ? chart.above[i] : chart.below[i];
            longest = step[i] != 0 && room < longest * Math.abs(step[i]) ? room / Math.abs(step[i]) : longest;
        }
        return longest;
    }

    private double valueAt(Objective objective, double t, double accuracy) {
        return chart.locate(step, t, accuracy, trial) ? objective.value(trial) : Double.POSITIVE_INFINITY;
    }

    /** The value after a whole step, from the projection with second derivatives that the next step will ask for. */
    private double expandedValue(Objective objective) {
        if (!chart.locate(step, 1, WallCoordinates.LOOSE, trial)) {
            return Double.POSITIVE_INFINITY;
        }
        objective.hessian(trial, hessianAhead);
        return objective.value(trial);
    }

    /** Moves along the step, and returns the share of it that was taken; 0 if none lowers the objective. */
    private double search(Objective objective, double decrement, double noise, boolean exact) {
        for (int i = 0; exact && i < walls.corners(); i++) {
            cornerValues[i] = walls.corner(i).value();
            crossings[i] = -cornerValues[i] / chart.slopeAlong(walls.corner(i), step);
        }
        double t = longest();
        double refused = Double.NaN;
        for (int tries = 0; tries < MOST_TRIES && stepsLeft-- > 0; tries++) {
            double reached = tries == 0 && t == 1 && !exact && decrement < SURE
                    ? expandedValue(objective)
                    : valueAt(objective, t, WallCoordinates.LOOSE);
            if (reached <= value - 1e-2 * t * decrement + (tries == 0 ? noise : 0)) {
                System.arraycopy(trial, 0, x, 0, size);
                lastFall = value - reached;
                return exact && tries > 0 ? land(objective, t, refused) : t;
            }
            refused = t;
            double parabola = decrement * t * t / (2 * (reached - value + decrement * t));
            t = Double.isFinite(reached) ? Math.clamp(parabola, 0.1 * t, 0.5 * t) : 0.3 * t;
        }
        lastFall = stepsLeft > 0 ? 0 : lastFall;
        return 0;
    }

    /** Moves on to a corner short of a refused step, if that is lower than the step accepted: the Hessian sees it only from there. */
    private double land(Objective objective, double accepted, double refused) {
        double best = accepted;
        for (int landings = 0; landings < MOST_LANDINGS; landings++) {
            int corner = -1;
            for (int i = 0; i < walls.corners(); i++) {
                boolean passed = crossings[i] > 0 && crossings[i] < 1.2 * refused && Math.abs(cornerValues[i]) > 5e-8;
                if (passed
                        && (corner < 0 || Math.abs(crossings[i] - accepted) < Math.abs(crossings[corner] - accepted))) {
                    corner = i;
                }
            }
            if (corner < 0) {
                break;
            }
            // The secant method on the corner's function.
            double before = 0;
            double missBefore = cornerValues[corner];
            double t = crossings[corner];
            crossings[corner] = Double.NaN;
            for (int tries = 0; tries < 8 && t > 0 && t <= longest(); tries++) {
                double reached = valueAt(objective, t, TIGHT);
                double miss = walls.corner(corner).value();
                if (value - reached > lastFall) {
                    lastFall = value - reached;
                    best = t;
                    System.arraycopy(trial, 0, x, 0, size);
                }
                if (!Double.isFinite(reached) || Math.abs(miss) < 1e-8) {
                    break;
                }
                double next = t - miss * (t - before) / (miss - missBefore);
                before = t;
                missBefore = miss;
                t = next;
            }
        }
        return best;
    }
}
