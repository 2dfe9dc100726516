package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.vpa.VpaProblem.StockRecruitment;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.model.Parameter;

/** Carrying capacity by year: a power curve, then straight lines between change years, times a random walk. */
final class Capacity {
    final int firstLevel;
    /** The smooth curve, and the random walk on its logarithm. */
    final double[] curve;

    final double[] deviation;
    private final int years;
    private final int firstDeviation;
    private final int shape;
    private final double walkPrecision;
    private final double[] levels;
    // Piece i runs from level i to level i + 1, over the steps from starts[i] to starts[i + 1].
    private final int[] starts;
    private final double[] along;
    private final double[] logTime;
    private final double[] power;
    private final int curved;
    private final double[] work;
    private final double[] change;
    private double gamma = 1;

    Capacity(StockRecruitment settings, Calendar calendar, double start, Registry registry) {
        years = calendar.years();
        List<Integer> knots = settings.capacityYears();
        walkPrecision =
                settings.capacitySd() > 0 ? 1 / (settings.capacitySd() * settings.capacitySd() * calendar.step()) : 0;
        firstDeviation = registry.size();
        for (int y = 1; walkPrecision > 0 && y < years; y++) {
            registry.add(Parameter.real("e[" + calendar.year(y) + "]", 0).asNuisance());
        }
        firstLevel = registry.size();
        for (int i = 0; i < knots.size(); i++) {
            // The data say little about the first level, which is where optima differ.
            Parameter level = Parameter.positive("K" + (i + 1), start);
            registry.add(i == 0 ? level.searchedOver(start / (knots.size() > 1 ? 8 : 2), start * 4) : level);
        }
        shape = knots.size() < 2
                ? -1
                : registry.add(Parameter.positive("gamma", 1).within(0.1, 10).searchedOver(0.4, 10));
        levels = new double[knots.size()];
        int pieces = Math.max(1, knots.size() - 1);
        starts = new int[pieces + 1];
        curve = Lanes.ones(years);
        work = new double[curve.length + Lanes.BLOCK];
        along = new double[work.length];
        change = new double[curve.length];
        logTime = new double[curve.length];
        power = new double[curve.length];
        deviation = new double[curve.length];
        for (int y = 0, piece = 0; y < years; y++) {
            int year = calendar.year(y);
            while (piece + 1 < pieces && year > knots.get(piece + 1)) {
                piece++;
            }
            Arrays.fill(starts, piece + 1, starts.length, y + 1);
            if (knots.size() > 1) {
                along[y] = Math.clamp(
                        (year - knots.get(piece)) / (double) (knots.get(piece + 1) - knots.get(piece)), 0, 1);
                logTime[y] = piece == 0 && along[y] > 0 ? Elementary.log(along[y]) : 0;
            }
        }
        along[0] = 0;
        curved = (int) IntStream.range(0, starts[1]).filter(y -> along[y] == 0).count();
    }

    /** Computes the capacities, and returns the random walk's penalty. */
    double evaluate(double[] x, Kernels kernels) {
        Algebra algebra = kernels.algebra();
        for (int i = 0; i < levels.length; i++) {
            levels[i] = Elementary.exp(x[firstLevel + i]);
        }
        if (shape >= 0) {
            gamma = Elementary.exp(x[shape]);
            int length = Lanes.pad(starts[1]);
            algebra.scale(gamma, 0, logTime, 0, power, length);
            kernels.likelihood().exp(power, power, length);
            System.arraycopy(power, curved, along, curved, starts[1] - curved);
        }
        // Each piece spills into the next, which then overwrites it.
        for (int piece = 0; piece + 1 < starts.length; piece++) {
            int length = Lanes.pad(starts[piece + 1] - starts[piece]);
            algebra.scale(levels[next(piece)] - levels[piece], levels[piece], along, starts[piece], work, length);
        }
        System.arraycopy(work, 0, curve, 0, years);
        if (walkPrecision == 0) {
            return 0;
        }
        System.arraycopy(x, firstDeviation, deviation, 1, years - 1);
        System.arraycopy(deviation, 1, change, 0, years - 1);
        algebra.addScaled(-1, deviation, 0, change, 0, deviation.length);
        change[years - 1] = 0;
        return walkPrecision * algebra.dot(change, change, deviation.length) / 2;
    }

    double at(int year) {
        return curve[year] * Elementary.exp(deviation[year]);
    }

    private int next(int piece) {
        return Math.min(piece + 1, levels.length - 1);
    }

    private int piece(int year) {
        int piece = 0;
        while (year >= starts[piece + 1]) {
            piece++;
        }
        return piece;
    }

    /** Adds the gradient of the random walk's penalty, and of a term whose derivatives for the log capacities are {@code byLog}. */
    void addGradient(double[] byLog, double[] gradient, Algebra algebra) {
        algebra.divide(byLog, curve, work, curve.length);
        for (int piece = 0; piece + 1 < starts.length; piece++) {
            double all = 0;
            double high = 0;
            double bent = 0;
            for (int y = starts[piece]; y < starts[piece + 1]; y++) {
                all += work[y];
                high += work[y] * along[y];
                bent += work[y] * along[y] * logTime[y];
            }
            gradient[firstLevel + piece] += levels[piece] * (all - high);
            gradient[firstLevel + next(piece)] += levels[next(piece)] * high;
            if (piece == 0 && shape >= 0) {
                gradient[shape] += (levels[1] - levels[0]) * gamma * bent;
            }
        }
        if (walkPrecision > 0) {
            System.arraycopy(byLog, 0, work, 0, curve.length);
            algebra.addScaled(-walkPrecision, change, 0, work, 0, curve.length);
            algebra.addScaled(walkPrecision, change, 0, work, 1, curve.length);
            System.arraycopy(work, 1, gradient, firstDeviation, years - 1);
        }
    }

    /** Adds to a row the gradient of the log of the smooth curve. */
    private GradientRow addCurve(GradientRow row, int y) {
        int piece = piece(y);
        row.add(firstLevel + piece, levels[piece] * (1 - along[y]) / curve[y]);
        row.add(firstLevel + next(piece), levels[next(piece)] * along[y] / curve[y]);
        return piece == 0 && shape >= 0 ? row.add(shape, (levels[1] - levels[0]) * bend(y)) : row;
    }

    private double bend(int y) {
        return along[y] * gamma * logTime[y] / curve[y];
    }

    /** Adds to a row the gradient of a log capacity. */
    GradientRow add(GradientRow row, int y) {
        addCurve(row, y);
        return y > 0 && walkPrecision > 0 ? row.add(firstDeviation + y - 1, 1) : row;
    }

    /** Adds {@code weight} times the Hessian of a log capacity. */
    void addCurvature(double weight, int y, GradientRow spare, HessianSum hessian) {
        GradientRow row = addCurve(spare.clear(), y);
        hessian.addSquare(-weight, row);
        for (int i = 0; i < row.count; i++) {
            int index = row.indices[i];
            hessian.add(index, index, weight * row.others[index] * (index == shape ? 1 + gamma * logTime[y] : 1));
        }
        if (piece(y) == 0 && shape >= 0) {
            hessian.add(shape, firstLevel, -weight * levels[0] * bend(y));
            hessian.add(shape, firstLevel + 1, weight * levels[1] * bend(y));
        }
    }

    /** Adds the Hessian of the random walk's penalty. */
    void addHessian(HessianSum hessian) {
        for (int i = firstDeviation; i < firstLevel; i++) {
            hessian.add(i, i, i + 1 < firstLevel ? 2 * walkPrecision : walkPrecision);
            if (i > firstDeviation) {
                hessian.add(i, i - 1, -walkPrecision);
            }
        }
    }
}
