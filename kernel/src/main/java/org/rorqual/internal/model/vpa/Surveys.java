package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Survey;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;

/** The lognormal likelihood of the abundance estimates, with a closed-form q for each relative series. */
final class Surveys {
    private final List<Survey> surveys;
    private final Cohorts cohorts;
    private final AreaShares shares;
    private final Sensitivity sensitivity;
    private final Scratch scratch;
    private final int count;
    // The surveyed steps, and for each estimate its position among them, its share and its series.
    private final int[] years;
    private final int[] position;
    private final int[] share;
    private final int[] series;
    private final boolean[] relative;
    private final double[] logQ;
    private final double[] seriesPrecision;
    private final double[] logEstimate;
    private final double[] precision;
    private final double[] residual;
    private final double[] total;
    private final double[] logTotal;
    private final double[] byLogTotal;
    // By series, its first estimate.
    private final int[] starts;
    private final double[] drawnShares;
    private double cvAdd;
    private double value;

    Surveys(
            VpaProblem problem,
            Calendar calendar,
            Cohorts cohorts,
            AreaShares shares,
            Sensitivity sensitivity,
            Scratch scratch,
            Registry registry) {
        surveys = problem.surveys().stream()
                .sorted(Comparator.comparing(Survey::series))
                .toList();
        this.cohorts = cohorts;
        this.shares = shares;
        this.sensitivity = sensitivity;
        this.scratch = scratch;
        count = surveys.size();
        int[] surveyed = surveyedSteps(problem, calendar);
        years = surveyed;
        List<String> names = surveys.stream().map(Survey::series).distinct().toList();
        position = surveys.stream()
                .mapToInt(survey -> Arrays.binarySearch(surveyed, calendar.index(survey.year())))
                .toArray();
        series = surveys.stream()
                .mapToInt(survey -> names.indexOf(survey.series()))
                .toArray();
        logEstimate = surveys.stream()
                .mapToDouble(survey -> Elementary.log(survey.estimate()))
                .toArray();
        share = new int[count];
        for (int i = 0; i < count; i++) {
            share[i] = problem.areas().indexOf(surveys.get(i).area()) * shares.width + shares.row(position[i]);
        }
        relative = new boolean[names.size()];
        logQ = new double[names.size()];
        seriesPrecision = new double[names.size()];
        precision = new double[count];
        residual = new double[count];
        total = Lanes.ones(years.length);
        byLogTotal = new double[total.length];
        starts = new int[names.size() + 1];
        for (int i = 0; i < count; i++) {
            starts[series[i] + 1] = i + 1;
        }
        logTotal = new double[total.length];
        drawnShares = new double[shares.logShare.length];
        long estimated = names.stream()
                .filter(name -> !problem.catchability().containsKey(name))
                .count();
        for (int s = 0; s < names.size(); s++) {
            int index = s;
            Double fixed = problem.catchability().get(names.get(s));
            relative[s] = fixed == null;
            if (fixed == null) {
                registry.estimate(
                        estimated == 1 ? "q" : "q." + names.get(s),
                        (_, weight, gradient) -> catchability(index, weight, gradient));
            } else {
                logQ[s] = Elementary.log(fixed);
            }
        }
        registry.diagnostic("sdsr", (_, weight, gradient) -> sdsr(weight, gradient));
        setCvAdd(problem.cvAdd().quantity() == null ? problem.cvAdd().value() : 0);
    }

    static int[] surveyedSteps(VpaProblem problem, Calendar calendar) {
        return problem.surveys().stream()
                .mapToInt(survey -> calendar.index(survey.year()))
                .distinct()
                .sorted()
                .toArray();
    }

    int size() {
        return count;
    }

    double cvAdd() {
        return cvAdd;
    }

    void setCvAdd(double extra) {
        cvAdd = extra;
        Arrays.fill(seriesPrecision, 0);
        for (int i = 0; i < count; i++) {
            double cv = surveys.get(i).cv();
            precision[i] = 1 / (cv * cv + extra * extra);
            seriesPrecision[series[i]] += precision[i];
        }
    }

    double evaluate(Kernels kernels) {
        for (int i = 0; i < years.length; i++) {
            total[i] = cohorts.total(years[i]);
        }
        kernels.likelihood().log(total, logTotal, total.length);
        double[] logShare = shares.logShare;
        double[] byLogShare = shares.byLogShare;
        Arrays.fill(byLogTotal, 0);
        double sum = 0;
        for (int s = 0; s < relative.length; s++) {
            double weighted = 0;
            for (int i = starts[s]; i < starts[s + 1]; i++) {
                residual[i] = logEstimate[i] - logTotal[position[i]] - logShare[share[i]];
                weighted += precision[i] * residual[i];
            }
            logQ[s] = relative[s] ? weighted / seriesPrecision[s] : logQ[s];
            // q is at its optimum, so it drops out of the gradient.
            for (int i = starts[s]; i < starts[s + 1]; i++) {
                residual[i] -= logQ[s];
                double pull = precision[i] * residual[i];
                sum += pull * residual[i];
                byLogShare[share[i]] -= pull;
                byLogTotal[position[i]] -= pull;
            }
        }
        kernels.algebra().divide(byLogTotal, total, byLogTotal, total.length);
        for (int i = 0; i < years.length; i++) {
            cohorts.setByTotal(years[i], byLogTotal[i]);
        }
        value = sum / 2;
        return value;
    }

    private GradientRow logTotalRow(int i) {
        return sensitivity.add(
                scratch.first.clear(), 1 / total[position[i]], years[position[i]], 0, cohorts.grid.ages());
    }

    private GradientRow addLogShare(GradientRow row, int i) {
        return shares.add(row, 1, share[i] % shares.width, share[i] / shares.width);
    }

    void addHessian(HessianSum hessian) {
        for (int s = 0; s < relative.length; s++) {
            GradientRow sum = scratch.second.clear();
            for (int i = 0; i < count; i++) {
                if (series[i] == s) {
                    GradientRow row = logTotalRow(i);
                    hessian.addSquare(precision[i] * residual[i], row);
                    hessian.addSquare(precision[i], addLogShare(row, i));
                    sum.add(precision[i], row);
                }
            }
            if (relative[s]) {
                hessian.addSquare(-1 / seriesPrecision[s], sum);
            }
        }
    }

    private double catchability(int s, double weight, double @Nullable [] gradient) {
        double q = Elementary.exp(logQ[s]);
        for (int i = 0; gradient != null && i < count; i++) {
            if (series[i] == s) {
                addLogShare(logTotalRow(i), i).addTo(-weight * q * precision[i] / seriesPrecision[s], gradient);
            }
        }
        return q;
    }

    private double sdsr(double weight, double @Nullable [] gradient) {
        double sdsr = Math.sqrt(2 * value / count);
        for (int i = 0; gradient != null && i < count; i++) {
            addLogShare(logTotalRow(i), i).addTo(-weight * precision[i] * residual[i] / (count * sdsr), gradient);
        }
        return sdsr;
    }

    void simulate(RandomGenerator random, double[] observations) {
        shares.draw(random, drawnShares);
        for (int i = 0; i < count; i++) {
            observations[i] = logQ[series[i]]
                    + drawnShares[share[i]]
                    + logTotal[position[i]]
                    + random.nextGaussian() / Math.sqrt(precision[i]);
        }
    }

    void observe(double[] observations) {
        System.arraycopy(observations, 0, logEstimate, 0, count);
    }

    Table table() {
        Table table = Survey.table();
        for (int i = 0; i < count; i++) {
            surveys.get(i)
                    .tabulate(
                            table,
                            Elementary.exp(logQ[series[i]]),
                            Elementary.exp(logEstimate[i] - residual[i]),
                            residual[i] * Math.sqrt(precision[i]));
        }
        return table;
    }
}
