package org.rorqual.internal.model.statespace;

import java.util.Arrays;
import java.util.List;

/**
 * Each innovation against its distribution given those before it, in the model as it is linearised about the states' mode. There
 * all {@code residual + slopes . move} are independent standard normals, so these are the recursive residuals of a regression: what
 * is left of each row once Givens rotations have taken it into the triangle of the earlier ones. That is a square-root information
 * filter, which starts from flat priors exactly.
 */
final class OneStepAhead {
    /** A slope so small beside its row's largest is what rounding has left of 0. */
    private static final double ROUNDING = 1e-9;

    // Row j of the triangle from its diagonal on, and then its residual.
    private final double[][] triangle;
    private final double[] row;
    private final int width;
    private int top;

    private OneStepAhead(int states, int width) {
        this.width = width;
        triangle = new double[states][width + 1];
        row = new double[states];
    }

    /** NaN for an innovation whose prediction is still flat, as that of each step and the first observations is. */
    static double[] residuals(List<Innovation> innovations) {
        int top = 0;
        int width = 1;
        for (Innovation each : innovations) {
            top = Arrays.stream(each.states()).reduce(top, Math::max);
            width = Math.max(width, top + 1 - Arrays.stream(each.states()).reduce(top, Math::min));
        }
        var filter = new OneStepAhead(top + 1, width);
        double[] residuals = new double[innovations.size()];
        for (int i = 0; i < residuals.length; i++) {
            residuals[i] = filter.take(innovations.get(i));
        }
        return residuals;
    }

    private double take(Innovation innovation) {
        int first = row.length;
        double largest = 0;
        for (int k = 0; k < innovation.states().length; k++) {
            int state = innovation.states()[k];
            row[state] += innovation.slopes()[k];
            first = Math.min(first, state);
            top = Math.max(top, state);
            largest = Math.max(largest, Math.abs(innovation.slopes()[k]));
        }
        double left = innovation.residual();
        boolean flat = false;
        for (int j = first; j <= top; j++) {
            double[] kept = triangle[j];
            if (Math.abs(row[j]) > (kept[0] == 0 ? ROUNDING * largest : 0)) {
                flat |= kept[0] == 0;
                double length = Math.sqrt(kept[0] * kept[0] + row[j] * row[j]);
                double cosine = kept[0] / length;
                double sine = row[j] / length;
                for (int k = 0; k <= top - j; k++) {
                    double own = kept[k];
                    kept[k] = cosine * own + sine * row[j + k];
                    row[j + k] = cosine * row[j + k] - sine * own;
                }
                double own = kept[width];
                kept[width] = cosine * own + sine * left;
                left = cosine * left - sine * own;
            }
            row[j] = 0;
        }
        return flat ? Double.NaN : left;
    }
}
