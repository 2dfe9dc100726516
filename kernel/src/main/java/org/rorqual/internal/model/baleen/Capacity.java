package org.rorqual.internal.model.baleen;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.rorqual.internal.math.Jet;

/**
 * K by year, in mature females: constant outside the capacity years, linear in {@code (year - first year)^beta} over
 * their first interval, and linear in the year over later ones.
 */
final class Capacity {
    /** K1, K2, ... */
    final Jet[] levels;

    final Jet[] byYear;
    private final double[] along;
    private final int[] piece;

    Capacity(BaleenProblem problem, Jet.Space space) {
        List<Integer> knots = problem.settings().capacityYears();
        levels = space.jets(problem.levels());
        byYear = new Jet[problem.years()];
        along = new double[byYear.length];
        piece = new int[byYear.length];
        for (int y = 0; y < byYear.length; y++) {
            if (knots.size() > 1) {
                int year = Math.clamp((long) problem.settings().firstYear() + y, knots.getFirst(), knots.getLast());
                int i = (int) knots.stream().skip(1).filter(knot -> knot < year).count();
                DoubleUnaryOperator time = at -> i == 0
                        ? StrictMath.pow(
                                at - problem.settings().firstYear(),
                                problem.settings().beta())
                        : at;
                piece[y] = i;
                along[y] = (time.applyAsDouble(year) - time.applyAsDouble(knots.get(i)))
                        / (time.applyAsDouble(knots.get(i + 1)) - time.applyAsDouble(knots.get(i)));
            }
            byYear[y] = changing(y) ? space.jet() : levels[piece[y] + (int) along[y]];
        }
    }

    private boolean changing(int y) {
        return along[y] > 0 && along[y] < 1;
    }

    /** Takes ln K1 at {@code x[first]}, and the ratios Ki / K1 after it. */
    void set(double[] x, int first) {
        levels[0].setVariable(first, x[first]).exp();
        for (int i = 1; i < levels.length; i++) {
            levels[i].setVariable(first + i, x[first + i]).times(levels[0]);
        }
        for (int y = 0; y < byYear.length; y++) {
            if (changing(y)) {
                byYear[y].set(levels[piece[y]]).times(1 - along[y]).add(along[y], levels[piece[y] + 1]);
            }
        }
    }
}
