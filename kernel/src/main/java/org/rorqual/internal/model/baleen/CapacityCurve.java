package org.rorqual.internal.model.baleen;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.rorqual.internal.math.Jet;

/**
 * K by year, in mature females: constant outside the capacity years, linear in {@code (year - first year)^beta} over
 * their first interval, and linear in the year over later ones.
 */
final class CapacityCurve {
    /** K1, K2, ... */
    final Jet[] levels;

    final Jet[] byYear;
    private final BaleenSpecification settings;
    private final double[] along;
    private final int[] piece;

    CapacityCurve(BaleenProblem problem, Jet.Space space) {
        settings = problem.settings();
        levels = space.jets(problem.levels());
        byYear = new Jet[problem.years()];
        along = new double[byYear.length];
        piece = new int[byYear.length];
        for (int y = 0; y < byYear.length; y++) {
            piece[y] = piece(settings.firstYear() + y);
            along[y] = along(settings.firstYear() + y);
            byYear[y] = changing(y) ? space.jet() : levels[piece[y] + (int) along[y]];
        }
    }

    /** The interval between capacity years that a year is in, or nearest to. */
    private int piece(int year) {
        List<Integer> knots = settings.capacityYears();
        int i = 0;
        while (i + 2 < knots.size() && knots.get(i + 1) < year) {
            i++;
        }
        return i;
    }

    /** The share of that interval's change that has come about. */
    private double along(int year) {
        List<Integer> knots = settings.capacityYears();
        if (knots.size() < 2) {
            return 0;
        }
        int i = piece(year);
        DoubleUnaryOperator time = at -> i == 0 ? StrictMath.pow(at - settings.firstYear(), settings.beta()) : at;
        return (time.applyAsDouble(Math.clamp(year, knots.getFirst(), knots.getLast()))
                        - time.applyAsDouble(knots.get(i)))
                / (time.applyAsDouble(knots.get(i + 1)) - time.applyAsDouble(knots.get(i)));
    }

    /** K in any year from the first, also after the model's last. */
    double in(int year) {
        int y = year - settings.firstYear();
        if (y < byYear.length || levels.length == 1) {
            return byYear[Math.min(y, byYear.length - 1)].value();
        }
        double share = along(year);
        return levels[piece(year)].value() * (1 - share) + share * levels[piece(year) + 1].value();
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
