package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.vpa.VpaProblem.StockRecruitment;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.model.Parameter;

/** Carrying capacity by year: a power curve, then straight lines between change years, times a random walk. */
final class Capacity {
    final int firstLevel;
    /** The smooth curve, and its logarithm with the random walk. */
    final double[] curve;

    final double[] logCapacity;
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
    private final double[] deviation;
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
            registry.add(Parameter.positive("K" + (i + 1), start).dispersedBy(i == 0 && knots.size() > 1 ? 3 : 0));
        }
        shape = knots.size() < 2
                ? -1
                : registry.add(Parameter.positive("gamma", 1).within(0.1, 10).dispersedBy(5));
        levels = new double[knots.size()];
        int pieces = Math.max(1, knots.size() - 1);
        starts = new int[pieces + 1];
        curve = new double[Lanes.pad(years)];
        logCapacity = new double[curve.length];
        along = new double[curve.length];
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

    /** Computes the capacities, and returns the random walk's penalty after adding its gradient. */
    double evaluate(double[] x, double[] gradient, Kernels kernels) {
        for (int i = 0; i < levels.length; i++) {
            levels[i] = Elementary.exp(x[firstLevel + i]);
        }
        if (shape >= 0) {
            gamma = Elementary.exp(x[shape]);
            int length = Lanes.pad(starts[1]);
            for (int y = 0; y < length; y++) {
                power[y] = gamma * logTime[y];
            }
            kernels.likelihood().exp(power, power, length);
            System.arraycopy(power, curved, along, curved, starts[1] - curved);
        }
        for (int piece = 0; piece + 1 < starts.length; piece++) {
            double low = levels[piece];
            double high = levels[next(piece)];
            for (int y = starts[piece]; y < starts[piece + 1]; y++) {
                curve[y] = low * (1 - along[y]) + high * along[y];
            }
        }
        kernels.likelihood().log(curve, logCapacity, curve.length);
        if (walkPrecision == 0) {
            return 0;
        }
        System.arraycopy(x, firstDeviation, deviation, 1, years - 1);
        kernels.algebra().addScaled(1, deviation, 0, logCapacity, 0, curve.length);
        double sum = 0;
        double later = 0;
        for (int y = years - 1; y > 0; y--) {
            double change = deviation[y] - deviation[y - 1];
            sum += change * change;
            gradient[firstDeviation + y - 1] += walkPrecision * (change - later);
            later = change;
        }
        return walkPrecision * sum / 2;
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

    /** Adds the gradient of a result whose derivatives for the log capacities are {@code byLog}. */
    void addGradient(double[] byLog, double[] gradient) {
        for (int piece = 0; piece + 1 < starts.length; piece++) {
            double all = 0;
            double high = 0;
            double bent = 0;
            for (int y = starts[piece]; y < starts[piece + 1]; y++) {
                double byCurve = byLog[y] / curve[y];
                all += byCurve;
                high += byCurve * along[y];
                bent += byCurve * along[y] * logTime[y];
            }
            gradient[firstLevel + piece] += levels[piece] * (all - high);
            gradient[firstLevel + next(piece)] += levels[next(piece)] * high;
            if (piece == 0 && shape >= 0) {
                gradient[shape] += (levels[1] - levels[0]) * gamma * bent;
            }
        }
        for (int y = 1; walkPrecision > 0 && y < years; y++) {
            gradient[firstDeviation + y - 1] += byLog[y];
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
