package org.rorqual.internal.analysis.project;

import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * Finds the setting, of 0 or more, at which a statistic meets a target. It widens its search from a start, on the side that comes
 * nearer first, until two neighbouring settings lie either side of the target.
 */
public final class Tuner {
    private static final double FIRST_FACTOR = 1.15;
    private static final int MOST_WIDENINGS = 8;
    private static final int MOST_RETREATS = 4;

    /** What was tried, with the statistic of each. A setting that is not allowed has NaN. */
    public final NavigableMap<Double, Double> tried = new TreeMap<>();

    private final DoubleUnaryOperator statistic;
    private final double target;
    private double slope = Double.NaN;

    public Tuner(DoubleUnaryOperator statistic, double target) {
        this.statistic = statistic;
        this.target = target;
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
                return between(Math.min(next, side.edge), Math.max(next, side.edge));
            } else {
                side.edge = next;
                side.factor *= side.factor;
                side.steps += Double.isNaN(side.barred) ? 1 : 0;
            }
        }
        return Double.NaN;
    }

    private double between(double low, double high) {
        slope = (gap(high) - gap(low)) / (high - low);
        return new BrentSolver(2e-4, 1e-12 * high, 0).solve(200, this::gap, low, high);
    }

    /** The statistic's rise for each unit of the setting, across the two that enclosed the solution. */
    public double slope() {
        return slope;
    }
}
