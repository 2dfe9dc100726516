package org.rorqual.internal.math;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/** The lowest point of a function of one variable. */
public final class Extremum {
    private Extremum() {}

    /** Scans some even steps, and refines the best. An end of the range is returned exactly. */
    public static double least(DoubleUnaryOperator function, double from, double to, int steps) {
        IntToDoubleFunction at = i -> i >= steps ? to : from + (to - from) * Math.max(0, i) / steps;
        int best = 0;
        double lowest = Double.POSITIVE_INFINITY;
        for (int i = 0; i <= steps; i++) {
            double value = function.applyAsDouble(at.applyAsDouble(i));
            if (value < lowest) {
                lowest = value;
                best = i;
            }
        }
        double x =
                between(function, at.applyAsDouble(best - 1), at.applyAsDouble(best), at.applyAsDouble(best + 1), 1e-9);
        return function.applyAsDouble(x) < lowest - 1e-13 * Math.abs(lowest) ? x : at.applyAsDouble(best);
    }

    /** Brent's method, to a share of the range. */
    public static double between(DoubleUnaryOperator function, double from, double start, double to, double tolerance) {
        return new BrentOptimizer(1e-12, tolerance * (to - from))
                .optimize(
                        new UnivariateObjectiveFunction(function::applyAsDouble),
                        GoalType.MINIMIZE,
                        new SearchInterval(from, to, start),
                        MaxEval.unlimited())
                .getPoint();
    }
}
