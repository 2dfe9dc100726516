package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Survey;
import org.rorqual.internal.model.survey.SurveyLikelihood;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;

/**
 * The {@link SurveyLikelihood} of {@code q p[y, area] total[y]}. Reads the totals and the log shares, and hands its
 * derivatives for them back to {@link Cohorts} and {@link AreaShares}.
 */
final class Surveys implements Term {
    final SurveyLikelihood likelihood;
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

    Surveys(
            VpaProblem problem,
            Calendar calendar,
            Cohorts cohorts,
            AreaShares shares,
            Sensitivity sensitivity,
            Registry registry) {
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
            share[i] = problem.areas().indexOf(surveys.get(i).area()) * shares.width + shares.row(position[i]);
        }
        total = Lanes.ones(years.length);
        byLogTotal = new double[total.length];
        logTotal = new double[total.length];
        drawnShares = new double[shares.logShare.length];
        likelihood.registerCatchabilities(registry, s -> (_, weight, gradient) -> catchability(s, weight, gradient));
        registry.diagnostic("sdsr", (_, weight, gradient) -> sdsr(weight, gradient));
        likelihood.setCvAdd(problem.cvAdd().quantity() == null ? problem.cvAdd().value() : 0);
    }

    static int[] surveyedSteps(VpaProblem problem, Calendar calendar) {
        return problem.surveys().stream()
                .mapToInt(survey -> calendar.index(survey.year()))
                .distinct()
                .sorted()
                .toArray();
    }

    @Override
    public double forward(double[] x, Kernels kernels) {
        for (int i = 0; i < years.length; i++) {
            total[i] = cohorts.total(years[i]);
        }
        kernels.likelihood.log(total, logTotal, total.length);
        for (int i = 0; i < count; i++) {
            likelihood.predict(i, logTotal[position[i]], shares.logShare[share[i]]);
        }
        return likelihood.evaluate();
    }

    @Override
    public void backward(double[] gradient, Kernels kernels) {
        Arrays.fill(byLogTotal, 0);
        for (int i = 0; i < count; i++) {
            shares.addByLogShare(share[i], likelihood.slope(i));
            byLogTotal[position[i]] += likelihood.slope(i);
        }
        kernels.algebra.divide(byLogTotal, total, byLogTotal, total.length);
        for (int i = 0; i < years.length; i++) {
            cohorts.addByTotal(years[i], byLogTotal[i]);
        }
    }

    private GradientRow logTotalRow(int i) {
        return sensitivity.add(estimateRow.clear(), 1 / total[position[i]], years[position[i]], 0, cohorts.grid.ages());
    }

    private GradientRow addLogShare(GradientRow row, int i) {
        return shares.add(row, 1, share[i] % shares.width, share[i] / shares.width);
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
                if (likelihood.isRelative(likelihood.series(i))) {
                    seriesRows[likelihood.series(i)]
                            .add(likelihood.precision(i), logTotals)
                            .add(likelihood.precision(i), logShare);
                }
            }
            hessian.addSquare(byOwnSquare, logTotals);
            hessian.addCross(1, logTotals, logShares);
        }
        for (int s = 0, relative = 0; s < seriesRows.length; s++) {
            if (likelihood.isRelative(s)) {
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
        }
        return sdsr;
    }

    void simulate(RandomGenerator random, double[] observations) {
        shares.draw(random, drawnShares);
        for (int i = 0; i < count; i++) {
            observations[i] = likelihood.simulate(i, logTotal[position[i]], drawnShares[share[i]], random);
        }
    }
}
