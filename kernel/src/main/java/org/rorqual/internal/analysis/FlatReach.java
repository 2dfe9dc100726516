package org.rorqual.internal.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How far the flat directions of a fit go. Where the fit stops along one is arbitrary, so a quantity's slope there is too: a
 * cohort that is tiny at that point may be most of the stock at another that fits as well.
 */
final class FlatReach {
    /** A rise this small moves no quantity that the data determine by more than a tenth of its standard error. */
    private static final double AS_LOW = 0.005;

    private static final double FURTHEST = 16;

    private FlatReach() {}

    /** The furthest points found each way along the directions. The refitter is left evaluated at its own point. */
    static List<double[]> ends(Refitter at, List<double[]> directions) {
        List<double[]> ends = new ArrayList<>();
        double[] gradient = new double[at.x.length];
        for (double[] direction : directions) {
            double level = at.evaluate(at.x, gradient) + AS_LOW;
            for (int sign = -1; sign <= 1; sign += 2) {
                for (double step = FURTHEST; step >= 1; step /= 2) {
                    double move = sign * step;
                    double[] point = new double[at.x.length];
                    Arrays.setAll(point, i -> Math.clamp(at.x[i] + move * direction[i], at.lower[i], at.upper[i]));
                    if (at.evaluate(point, gradient) < level) {
                        ends.add(point);
                        break;
                    }
                }
            }
            at.evaluate(at.x, gradient);
        }
        return ends;
    }

    /** Whether a quantity differs at any end by more than its standard error accounts for. */
    static boolean moves(NamedQuantity measure, double se, Refitter at, List<double[]> ends) {
        double value = at.value(measure);
        double[] gradient = new double[at.x.length];
        boolean moves = ends.stream().anyMatch(end -> {
            at.workspace.objective(end, gradient);
            return Math.abs(measure.at(at.workspace, end) - value) > se / 2 + 1e-3 * Math.abs(value);
        });
        at.workspace.objective(at.x, gradient);
        return moves;
    }
}
