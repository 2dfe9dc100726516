package org.rorqual.internal.model.vpa.terms;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.math.Normal;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.capability.Scatter;
import org.rorqual.internal.model.survey.SurveyLikelihood;
import org.rorqual.internal.model.vpa.Calendar;
import org.rorqual.internal.model.vpa.VpaProblem;
import org.rorqual.internal.model.vpa.VpaSpecification.Tuning;
import org.rorqual.internal.model.vpa.hessian.GradientRow;
import org.rorqual.internal.model.vpa.hessian.HessianSum;
import org.rorqual.internal.model.vpa.hessian.Sensitivity;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.stock.Survey;
import org.rorqual.model.Parameter;

/**
 * The {@link SurveyLikelihood} of {@code q p[y, area] total[y]}. Reads the totals and the log shares, and hands its
 * derivatives for them back to {@link Cohorts} and {@link AreaShares}. In a density each estimate also adds
 * {@code ln sd + ln(2 pi) / 2}, and a relative q is a parameter.
 */
public final class Surveys extends Term {
    private static final Dispersion.Limits LIMITS = new Dispersion.Limits(
            "cv_add",
            1e-3,
            10,
            "the surveys vary no more than their own CVs allow, so the fit is that with cv_add = 0",
            "the surveys say almost nothing about the size of the stock");

    public final SurveyLikelihood likelihood;
    public final Dispersion cvAdd;

    // Whether cv_add is estimated or solved for, and whether the concentration is solved for the sdsr.
    private final boolean cvAddIsFitted;
    private final boolean sharesAreFitted;
    private final boolean normalised;
    // By series, the parameter for its ln q, or -1.
    private final int[] logQ;
    private double constant;
    private final Cohorts cohorts;
    private final AreaShares shares;
    private final Sensitivity sensitivity;
    private final GradientRow estimateRow;
    private final GradientRow shareRow;
    private final GradientRow yearRow;
    private final GradientRow[] seriesRows;
    private final int count;
    // The surveyed steps, and for each estimate its position among them and its share.
    private final int[] years;
    private final int[] position;
    private final int[] share;
    // The estimates of each surveyed step.
    private final int[][] byYear;
    private final double[] total;
    private final double[] logTotal;
    private final double[] byLogTotal;
    private final double[] drawnShares;

    public Surveys(
            VpaProblem problem,
            Calendar calendar,
            Cohorts cohorts,
            AreaShares shares,
            Sensitivity sensitivity,
            Registry registry) {
        super(Kind.DATA, "surveys");
        List<Survey> surveys = problem.surveys().stream()
                .sorted(Comparator.comparing(Survey::series))
                .toList();
        this.cohorts = cohorts;
        this.shares = shares;
        this.sensitivity = sensitivity;
        estimateRow = sensitivity.newRow();
        shareRow = sensitivity.newRow();
        yearRow = sensitivity.newRow();
        count = surveys.size();
        int[] surveyed = surveyedSteps(problem, calendar);
        years = surveyed;
        likelihood = new SurveyLikelihood(surveys, problem.catchability());
        position = surveys.stream()
                .mapToInt(survey -> Arrays.binarySearch(surveyed, calendar.index(survey.year())))
                .toArray();
        int[] positions = position;
        byYear = IntStream.range(0, surveyed.length)
                .mapToObj(y -> IntStream.range(0, positions.length)
                        .filter(i -> positions[i] == y)
                        .toArray())
                .toArray(int[][]::new);
        seriesRows = Stream.generate(sensitivity::newRow)
                .limit(likelihood.seriesCount())
                .toArray(GradientRow[]::new);
        share = new int[count];
        for (int i = 0; i < count; i++) {
            share[i] =
                    problem.settings().areas().indexOf(surveys.get(i).area()) * shares.width + shares.row(position[i]);
        }
        total = Lanes.ones(years.length);
        byLogTotal = new double[total.length];
        logTotal = new double[total.length];
        drawnShares = new double[shares.logShare.length];
        normalised = problem.settings().density() != null;
        logQ = new int[likelihood.seriesCount()];
        for (int s = 0; s < logQ.length; s++) {
            logQ[s] = normalised && likelihood.isRelative(s)
                    ? registry.add(Parameter.positive(likelihood.qName(s), 1))
                    : -1;
        }
        if (!normalised) {
            likelihood.registerCatchabilities(
                    registry, s -> (_, weight, gradient) -> catchability(s, weight, gradient));
        }
        registry.diagnostic("sdsr", (_, weight, gradient) -> sdsr(weight, gradient));
        cvAdd = dispersion(
                LIMITS,
                problem.settings().cvAdd().quantity() == null
                        ? problem.settings().cvAdd().value()
                        : 0,
                problem,
                registry);
        cvAddIsFitted = cvAdd.estimated() || problem.settings().cvAdd().quantity() != null;
        Tuning concentration = problem.settings().concentration();
        sharesAreFitted = shares.varying && concentration != null && "sdsr".equals(concentration.quantity());
        setCvAdd(cvAdd.value);
    }

    public void setCvAdd(double value) {
        cvAdd.value = value;
        likelihood.setCvAdd(value);
        constant = normalised ? count * Normal.HALF_LOG_TWO_PI + likelihood.logSds() : 0;
    }

    /** The series whose q is solved in closed form. */
    public int closedForms() {
        return normalised ? 0 : likelihood.relativeCount();
    }

    /** The log of the share of the stock that an estimate is of. */
    public double logShare(int i) {
        return shares.logShare[share[i]];
    }

    private double zSquared(int i) {
        return -likelihood.slope(i) * likelihood.residual(i);
    }

    /** The derivative of an estimate's ln sd for ln cv_add. */
    private double byCvAdd(int i) {
        return cvAdd.value * cvAdd.value * likelihood.precision(i);
    }

    public static int[] surveyedSteps(VpaProblem problem, Calendar calendar) {
        return problem.surveys().stream()
                .mapToInt(survey -> calendar.index(survey.year()))
                .distinct()
                .sorted()
                .toArray();
    }

    /**
     * A weight that is fitted to the surveys' residuals is a sigma from those values. The ages leave them the stock's level and trend,
     * and each q. Where that weight is the concentration, each yearly share takes the leverage {@code v / (v + 1 / sum w)} too,
     * with v the variance of its log and w the precisions of its estimates; but a year's shares add up to 1, so one area's worth is not taken.
     */
    public Scatter scatter() {
        if (!cvAddIsFitted && !sharesAreFitted) {
            return Scatter.NONE;
        }
        double taken = 2 + likelihood.relativeCount();
        if (sharesAreFitted) {
            double[] precision = new double[shares.logShare.length];
            for (int i = 0; i < count; i++) {
                precision[share[i]] += likelihood.precision(i);
            }
            for (int place = 0; place < precision.length; place++) {
                taken += (1 - 1.0 / shares.areas) * (1 - 1 / (1 + shares.logVariance(place) * precision[place]));
            }
        }
        return new Scatter(1, count, taken, 0, Set.of());
    }

    @Override
    public double forward(double[] x, Kernels kernels) {
        for (int i = 0; i < years.length; i++) {
            total[i] = cohorts.total(years[i]);
        }
        double before = cvAdd.value;
        if (cvAdd.update(x) != before) {
            setCvAdd(cvAdd.value);
        }
        for (int s = 0; s < logQ.length; s++) {
            if (logQ[s] >= 0) {
                likelihood.setLogQ(s, x[logQ[s]]);
            }
        }
        kernels.likelihood.log(total, logTotal, total.length);
        for (int i = 0; i < count; i++) {
            likelihood.predict(i, logTotal[position[i]], shares.logShare[share[i]]);
        }
        return likelihood.evaluate() + constant;
    }

    @Override
    public void backward(double[] gradient, Kernels kernels) {
        Arrays.fill(byLogTotal, 0);
        for (int i = 0; i < count; i++) {
            shares.addByLogShare(share[i], likelihood.slope(i));
            byLogTotal[position[i]] += likelihood.slope(i);
            if (logQ[likelihood.series(i)] >= 0) {
                gradient[logQ[likelihood.series(i)]] += likelihood.slope(i);
            }
            if (cvAdd.estimated()) {
                gradient[cvAdd.parameter] += Dispersion.slope(zSquared(i), byCvAdd(i));
            }
        }
        kernels.algebra.divide(byLogTotal, total, byLogTotal, total.length);
        for (int i = 0; i < years.length; i++) {
            cohorts.addByTotal(years[i], byLogTotal[i]);
        }
    }

    private GradientRow logTotalRow(int i) {
        return sensitivity.add(estimateRow.clear(), 1 / total[position[i]], years[position[i]], 0, cohorts.grid.ages());
    }

    /** Adds the gradient of an estimate's log share, and of its ln q if that is a parameter. */
    private GradientRow addLogShare(GradientRow row, int i) {
        shares.add(row, 1, share[i] % shares.width, share[i] / shares.width);
        return logQ[likelihood.series(i)] < 0 ? row : row.add(logQ[likelihood.series(i)], 1);
    }

    @Override
    public void addHessian(HessianSum hessian) {
        for (GradientRow sum : seriesRows) {
            sum.clear();
        }
        // A year's total has the one long row, which its estimates share.
        for (int[] estimates : byYear) {
            GradientRow logTotals = logTotalRow(estimates[0]);
            GradientRow logShares = yearRow.clear();
            double byOwnSquare = 0;
            for (int i : estimates) {
                GradientRow logShare = addLogShare(shareRow.clear(), i);
                hessian.addSquare(likelihood.precision(i), logShare);
                logShares.add(likelihood.precision(i), logShare);
                byOwnSquare += likelihood.precision(i) - likelihood.slope(i);
                if (cvAdd.estimated()) {
                    double t = byCvAdd(i);
                    logShares.add(cvAdd.parameter, -2 * t * likelihood.slope(i));
                    hessian.addCross(-2 * t * likelihood.slope(i), logShare, cvAdd.parameter);
                    hessian.add(
                            cvAdd.parameter, cvAdd.parameter, Dispersion.curvature(zSquared(i), t, 2 * t * (1 - t)));
                }
                if (!normalised && likelihood.isRelative(likelihood.series(i))) {
                    seriesRows[likelihood.series(i)]
                            .add(likelihood.precision(i), logTotals)
                            .add(likelihood.precision(i), logShare);
                }
            }
            hessian.addSquare(byOwnSquare, logTotals);
            hessian.addCross(1, logTotals, logShares);
        }
        for (int s = 0, relative = 0; s < seriesRows.length; s++) {
            if (!normalised && likelihood.isRelative(s)) {
                hessian.addAuxiliary(relative++, likelihood.seriesPrecision(s), seriesRows[s]);
            }
        }
    }

    private double catchability(int s, double weight, double @Nullable [] gradient) {
        double q = likelihood.q(s);
        for (int i = 0; gradient != null && i < count; i++) {
            if (likelihood.series(i) == s) {
                addLogShare(logTotalRow(i), i)
                        .addTo(-weight * q * likelihood.precision(i) / likelihood.seriesPrecision(s), gradient);
            }
        }
        return q;
    }

    private double sdsr(double weight, double @Nullable [] gradient) {
        double sdsr = likelihood.sdsr();
        for (int i = 0; gradient != null && i < count; i++) {
            addLogShare(logTotalRow(i), i)
                    .addTo(-weight * likelihood.precision(i) * likelihood.residual(i) / (count * sdsr), gradient);
            if (cvAdd.estimated()) {
                gradient[cvAdd.parameter] -= weight * byCvAdd(i) * zSquared(i) / (count * sdsr);
            }
        }
        return sdsr;
    }

    public void simulate(RandomGenerator random, double[] observations) {
        shares.draw(random, drawnShares);
        for (int i = 0; i < count; i++) {
            observations[i] = likelihood.simulate(i, logTotal[position[i]], drawnShares[share[i]], random);
        }
    }
}
