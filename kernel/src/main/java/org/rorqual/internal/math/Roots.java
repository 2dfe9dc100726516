package org.rorqual.internal.math;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoublePredicate;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;

/**
 * Newton's method inside a bracket, for a gap that falls through zero. It allocates nothing, which Commons Math's solvers do.
 *
 * @param gap minus infinity where it is not defined, which counts as beyond the root
 * @param slope that of the last gap
 * @param split gives the next point from the bracket's ends, where Newton's step would leave it
 */
public record Roots(DoubleUnaryOperator gap, DoubleSupplier slope, double tolerance, DoubleBinaryOperator split) {
    public static final DoubleBinaryOperator MIDDLE = (low, high) -> (low + high) / 2;

    /** The root between 0 and a ceiling, to the relative tolerance; the ceiling itself if the gap is still positive there. */
    public double solve(double start, double ceiling) {
        double low = 0;
        double high = ceiling;
        double x = start;
        for (int step = 0; step < 200; step++) {
            double own = gap.applyAsDouble(x);
            low = own > 0 ? x : low;
            high = own > 0 ? high : x;
            double next = x - own / slope.getAsDouble();
            if (Math.abs(next - x) <= tolerance * x) {
                return next;
            }
            if (ceiling - low <= tolerance * ceiling) {
                return ceiling;
            }
            x = next > low && next < high ? next : split.applyAsDouble(low, high);
        }
        return x;
    }

    /** Splits the range between a point that fails a test and one that passes, and returns the last that passed. */
    public static double edge(
            DoublePredicate test, double fails, double passes, int steps, DoubleBinaryOperator split) {
        for (int step = 0; step < steps; step++) {
            double middle = split.applyAsDouble(fails, passes);
            if (test.test(middle)) {
                passes = middle;
            } else {
                fails = middle;
            }
        }
        return passes;
    }
}
