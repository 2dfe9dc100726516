package org.rorqual.internal.analysis.project;

import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * Finds the setting, of 0 or more, at which a statistic meets a target. It widens its search from a start, on the side that comes
 * nearer first, until two neighbouring settings lie either side of the target. After a pilot on fewer simulations, it steps from the
 * pilot's solution by secants instead.
 */
public final class Tuner {
    private static final double FIRST_FACTOR = 1.15;
    private static final int MOST_WIDENINGS = 8;
    private static final int MOST_RETREATS = 4;
    private static final int MOST_SECANTS = 4;

    /** Relative, of the statistic or else of the setting. */
    private static final double PRECISION = 2e-4;

    private static final double PILOT_PRECISION = 0.01;

    /** What was tried, with the statistic of each. A setting that is not allowed has NaN. */
    public final NavigableMap<Double, Double> tried = new TreeMap<>();

    private final DoubleUnaryOperator statistic;
    private final double target;
    private final double precision;
    private double slope = Double.NaN;

    public Tuner(DoubleUnaryOperator statistic, double target) {
        this(statistic, target, PRECISION);
    }

    private Tuner(DoubleUnaryOperator statistic, double target, double precision) {
        this.statistic = statistic;
        this.target = target;
        this.precision = precision;
    }

    /** The same as {@link #solve(double)}, with a cheap and rough version of the statistic to lead the way. */
    public double solve(double start, DoubleUnaryOperator rough) {
        var pilot = new Tuner(rough, target, PILOT_PRECISION);
        double guess = pilot.solve(start);
        slope = pilot.slope;
        if (Double.isNaN(guess) || Double.isNaN(gap(guess))) {
            return solve(start);
        }
        double last = guess;
        double local = slope;
        for (int i = 0; i < MOST_SECANTS && Double.isFinite(local) && !meets(last); i++) {
            double next = Math.clamp(last - gap(last) / local, last / 2, last * 2);
            if (Double.isNaN(gap(next))) {
                break;
            }
            double secant = (gap(next) - gap(last)) / (next - last);
            // The first secant is the widest, and so the least rough where the statistic moves in steps.
            slope = i == 0 && secant / slope > 0.5 && secant / slope < 2 ? secant : slope;
            if (gap(next) * gap(last) <= 0) {
                return between(last, next);
            }
            local = secant / local > 0.25 ? secant : local / 4;
            last = next;
        }
        return meets(last) ? last : solve(last);
    }

    private boolean meets(double setting) {
        return Math.abs(gap(setting)) <= precision * Math.abs(target);
    }

    private double gap(double setting) {
        return tried.computeIfAbsent(setting, statistic::applyAsDouble) - target;
    }

    /** One direction of the search. */
    private static final class Side {
        double edge;
        double factor;
        // The nearest setting beyond the edge that is not allowed.
        double barred = Double.NaN;
        int steps;
        int retreats;

        Side(double start, double factor) {
            edge = start;
            this.factor = factor;
        }

        boolean isOpen() {
            return steps < MOST_WIDENINGS && retreats <= MOST_RETREATS;
        }

        double next() {
            return Double.isNaN(barred) ? edge * factor : (edge + barred) / 2;
        }
    }

    /** NaN if the target is out of reach. */
    public double solve(double start) {
        if (gap(start) == 0) {
            return start;
        }
        var up = new Side(start, FIRST_FACTOR);
        var down = new Side(start, 1 / FIRST_FACTOR);
        while (up.isOpen() || down.isOpen()) {
            double lead = Math.abs(gap(up.edge)) - Math.abs(gap(down.edge));
            Side side =
                    !down.isOpen() || (up.isOpen() && (lead < 0 || (lead == 0 && up.steps <= down.steps))) ? up : down;
            double next = side.next();
            side.retreats += Double.isNaN(side.barred) ? 0 : 1;
            if (Double.isNaN(gap(next))) {
                side.barred = next;
            } else if (gap(next) * gap(side.edge) <= 0) {
                slope = (gap(next) - gap(side.edge)) / (next - side.edge);
                return between(side.edge, next);
            } else {
                side.edge = next;
                side.factor *= side.factor;
                side.steps += Double.isNaN(side.barred) ? 1 : 0;
            }
        }
        return Double.NaN;
    }

    private double between(double one, double other) {
        double low = Math.min(one, other);
        double high = Math.max(one, other);
        double secant = low - gap(low) * (high - low) / (gap(high) - gap(low));
        return meets(other) || !(secant > low && secant < high)
                ? (Math.abs(gap(other)) <= Math.abs(gap(one)) ? other : one)
                : new BrentSolver(precision, 1e-12 * high, 0)
                        .solve(200, setting -> meets(setting) ? 0 : gap(setting), low, high, secant);
    }

    /** The statistic's rise for each unit of the setting, near the solution. */
    public double slope() {
        return slope;
    }
}
