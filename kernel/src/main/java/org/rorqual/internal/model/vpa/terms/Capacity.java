package org.rorqual.internal.model.vpa.terms;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Normal;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.vpa.Calendar;
import org.rorqual.internal.model.vpa.VpaProblem;
import org.rorqual.internal.model.vpa.VpaSpecification.StockRecruitment;
import org.rorqual.internal.model.vpa.hessian.GradientRow;
import org.rorqual.internal.model.vpa.hessian.HessianSum;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.model.Parameter;

/**
 * Carrying capacity by year, and the penalty on its random walk. With {@code along} the share of a piece that has passed:
 *
 * <pre>
 * curve[y] = K1 + (K2 - K1) along^gamma over the first piece, then straight from level to level, then flat
 * K[y]     = curve[y] exp(e[y]), with e = 0 in the first year
 * term     = sum (e[y] - e[y - 1])^2 / (2 sd^2)
 * </pre>
 *
 * In a density each step also adds {@code ln sd + ln(2 pi) / 2}. Gives the curve and e, and takes back the derivatives for ln K from {@link Recruitment}.
 */
public final class Capacity extends Term {
    private static final Dispersion.Limits LIMITS = new Dispersion.Limits(
            "capacity_sd",
            1e-4,
            10,
            "the data need no variation of K about its curve, so the fit is that with capacity_sd = 0",
            "nothing ties K in one year to the next, so its curve means little; give capacity_sd a value");

    public final int firstLevel;
    /** The smooth curve, and the random walk on its logarithm. */
    final double[] curve;

    final double[] e;
    private final int years;
    private final int firstE;
    private final int shape;
    public final Dispersion sd;
    private final int step;
    private final boolean normalised;
    private double walkPrecision;
    private double squares;
    private final double[] levels;
    // Piece i runs from level i to level i + 1, over the steps from starts[i] to starts[i + 1].
    private final int[] starts;
    private final double[] along;
    private final double[] logAlong;
    private final double[] power;
    private final int curved;
    private final double[] work;
    private final double[] change;
    private double[] byLog = {};
    private double gamma = 1;

    public Capacity(VpaProblem problem, StockRecruitment settings, Calendar calendar, double start, Registry registry) {
        super(Kind.PART, "capacity_walk");
        step = calendar.step();
        normalised = problem.settings().density() != null;
        years = calendar.years();
        List<Integer> knots = settings.capacityYears();
        walkPrecision =
                settings.capacitySd() > 0 ? 1 / (settings.capacitySd() * settings.capacitySd() * calendar.step()) : 0;
        firstE = registry.size();
        for (int y = 1; walkPrecision > 0 && y < years; y++) {
            registry.addRandom(Parameter.real("e[" + calendar.year(y) + "]", 0));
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
        sd = dispersion(LIMITS, settings.capacitySd(), problem, registry);
        levels = new double[knots.size()];
        int pieces = Math.max(1, knots.size() - 1);
        starts = new int[pieces + 1];
        curve = Lanes.ones(years);
        work = new double[curve.length + Lanes.BLOCK];
        along = new double[work.length];
        change = new double[curve.length];
        logAlong = new double[curve.length];
        power = new double[curve.length];
        e = new double[curve.length];
        for (int y = 0, piece = 0; y < years; y++) {
            int year = calendar.year(y);
            while (piece + 1 < pieces && year > knots.get(piece + 1)) {
                piece++;
            }
            Arrays.fill(starts, piece + 1, starts.length, y + 1);
            if (knots.size() > 1) {
                along[y] = Math.clamp(
                        (year - knots.get(piece)) / (double) (knots.get(piece + 1) - knots.get(piece)), 0, 1);
                logAlong[y] = piece == 0 && along[y] > 0 ? Elementary.log(along[y]) : 0;
            }
        }
        along[0] = 0;
        curved = (int) IntStream.range(0, starts[1]).filter(y -> along[y] == 0).count();
    }

    @Override
    public double forward(double[] x, Kernels kernels) {
        Algebra algebra = kernels.algebra;
        for (int i = 0; i < levels.length; i++) {
            levels[i] = Elementary.exp(x[firstLevel + i]);
        }
        if (shape >= 0) {
            gamma = Elementary.exp(x[shape]);
            int length = Lanes.pad(starts[1]);
            algebra.scale(gamma, 0, logAlong, 0, power, length);
            kernels.likelihood.exp(power, power, length);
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
        System.arraycopy(x, firstE, e, 1, years - 1);
        System.arraycopy(e, 1, change, 0, years - 1);
        algebra.addScaled(-1, e, 0, change, 0, e.length);
        change[years - 1] = 0;
        walkPrecision = 1 / (sd.update(x) * sd.value * step);
        squares = walkPrecision * algebra.dot(change, change, e.length);
        return squares / 2
                + (normalised ? (years - 1) * (Normal.HALF_LOG_TWO_PI - Elementary.log(walkPrecision) / 2) : 0);
    }

    /** Gives each e the step of the recruits that it acts on, and returns their indices. */
    public int[] date(int[] steps) {
        for (int i = firstE; i < firstLevel; i++) {
            steps[i] = i - firstE + 2;
        }
        return steps();
    }

    /** The indices of the e. */
    public int[] steps() {
        return IntStream.range(firstE, firstLevel).toArray();
    }

    public double at(int year) {
        return curve[year] * Elementary.exp(e[year]);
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

    /** Takes the objective's derivatives for ln K, which the next backward pass reads. */
    void setByLog(double[] derivatives) {
        byLog = derivatives;
    }

    @Override
    public void backward(double[] gradient, Kernels kernels) {
        Algebra algebra = kernels.algebra;
        backwardThroughCurve(gradient, algebra);
        if (walkPrecision > 0) {
            System.arraycopy(byLog, 0, work, 0, curve.length);
            algebra.addScaled(-walkPrecision, change, 0, work, 0, curve.length);
            algebra.addScaled(walkPrecision, change, 0, work, 1, curve.length);
            for (int y = 1; y < years; y++) {
                gradient[firstE + y - 1] += work[y];
            }
        }
        if (sd.estimated()) {
            gradient[sd.parameter] += years - 1 - squares;
        }
    }

    private void backwardThroughCurve(double[] gradient, Algebra algebra) {
        algebra.divide(byLog, curve, work, curve.length);
        for (int piece = 0; piece + 1 < starts.length; piece++) {
            double byCurve = 0;
            double byRise = 0;
            double byExponent = 0;
            for (int y = starts[piece]; y < starts[piece + 1]; y++) {
                byCurve += work[y];
                byRise += work[y] * along[y];
                byExponent += work[y] * along[y] * logAlong[y];
            }
            gradient[firstLevel + piece] += levels[piece] * (byCurve - byRise);
            gradient[firstLevel + next(piece)] += levels[next(piece)] * byRise;
            if (piece == 0 && shape >= 0) {
                gradient[shape] += (levels[1] - levels[0]) * gamma * byExponent;
            }
        }
    }

    /** Adds to a row the gradient of the log of the smooth curve. */
    private GradientRow addCurve(GradientRow row, int y) {
        int piece = piece(y);
        row.add(firstLevel + piece, levels[piece] * (1 - along[y]) / curve[y]);
        row.add(firstLevel + next(piece), levels[next(piece)] * along[y] / curve[y]);
        return piece == 0 && shape >= 0 ? row.add(shape, (levels[1] - levels[0]) * gammaSlope(y)) : row;
    }

    /** The derivative of ln curve for ln gamma, over K2 - K1. */
    private double gammaSlope(int y) {
        return along[y] * gamma * logAlong[y] / curve[y];
    }

    /** Adds to a row the gradient of a log capacity. */
    public GradientRow add(GradientRow row, int y) {
        addCurve(row, y);
        return y > 0 && walkPrecision > 0 ? row.add(firstE + y - 1, 1) : row;
    }

    /** Adds {@code weight} times the Hessian of a log capacity. */
    void addCurvature(double weight, int y, GradientRow spare, HessianSum hessian) {
        GradientRow row = addCurve(spare.clear(), y);
        hessian.addSquare(-weight, row);
        for (int i = 0; i < row.count; i++) {
            int index = row.indices[i];
            hessian.add(index, index, weight * row.others[index] * (index == shape ? 1 + gamma * logAlong[y] : 1));
        }
        if (piece(y) == 0 && shape >= 0) {
            hessian.add(shape, firstLevel, -weight * levels[0] * gammaSlope(y));
            hessian.add(shape, firstLevel + 1, weight * levels[1] * gammaSlope(y));
        }
    }

    @Override
    public void addHessian(HessianSum hessian) {
        for (int i = firstE; i < firstLevel; i++) {
            hessian.add(i, i, i + 1 < firstLevel ? 2 * walkPrecision : walkPrecision);
            if (i > firstE) {
                hessian.add(i, i - 1, -walkPrecision);
            }
            if (sd.estimated()) {
                hessian.add(i, sd.parameter, -2 * walkPrecision * (change[i - firstE] - change[i - firstE + 1]));
            }
        }
        if (sd.estimated()) {
            hessian.add(sd.parameter, sd.parameter, 2 * squares);
        }
    }
}
