package org.rorqual.internal.model.baleen;

import java.util.SortedMap;
import java.util.random.RandomGenerator;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.baleen.BaleenProblem.RecruitmentSeries;
import org.rorqual.internal.simd.Elementary;

/**
 * The normal likelihood of a recruitment series, {@code n ln sigma + n / 2}, with {@code sigma^2} at its closed-form
 * estimate, the mean of {@code (observed - fitted)^2}.
 */
final class RecruitmentFit {
    static final String TABLE = "recruitment-series";

    final double[] observed;
    final double[] fitted;
    private final Jet logSigma;
    private final RecruitmentSeries series;
    private final Population population;
    private final int firstYear;
    private final Jet term;

    RecruitmentFit(RecruitmentSeries series, int firstYear, Population population, Jet.Space space) {
        this.series = series;
        this.firstYear = firstYear;
        this.population = population;
        observed = series.numbers().clone();
        fitted = new double[observed.length];
        logSigma = space.jet();
        term = space.jet();
    }

    /** Adds the term to the objective and returns its value. */
    double addTo(Jet objective) {
        int n = observed.length;
        logSigma.set(0);
        for (int i = 0; i < n; i++) {
            int y = series.years()[i] - firstYear;
            fitted[i] = population
                    .young(y - series.halfWidth(), y + series.halfWidth(), term)
                    .value();
            logSigma.add(1.0 / n, term.add(-observed[i]).times(term));
        }
        objective.add(n, logSigma.log().times(0.5)).add(n / 2.0);
        return n * (logSigma.value() + 0.5);
    }

    /** The term's value for other fitted values, which head an array. */
    double valueFor(double[] predicted) {
        double squares = 0;
        for (int i = 0; i < observed.length; i++) {
            squares += (predicted[i] - observed[i]) * (predicted[i] - observed[i]);
        }
        return observed.length * (Elementary.log(squares / observed.length) + 1) / 2;
    }

    /** What another sigma adds: {@code n (t + (exp(-2 t) - 1) / 2)}, with t its log over the closed form's. */
    double excess(int index, double[] values, double[] byValues, double[] gradient) {
        double t = values[index] - logSigma.value();
        double ratio = Elementary.exp(-2 * t);
        byValues[index] = observed.length * (1 - ratio);
        logSigma.report(-byValues[index], gradient);
        return observed.length * (t + (ratio - 1) / 2);
    }

    double sigma() {
        return Elementary.exp(logSigma.value());
    }

    void simulate(RandomGenerator random, double[] observations, int offset) {
        for (int i = 0; i < fitted.length; i++) {
            observations[offset + i] = fitted[i] + sigma() * random.nextGaussian();
        }
    }

    /** Values that were not fitted, beside the prediction for them where the projection reaches that far. */
    Table laterTable(SortedMap<Integer, Double> later, int endYear) {
        Table table = Table.of("later-recruitment", "year", "observed", "predicted", "residual");
        later.forEach((year, value) -> {
            int y = year - firstYear;
            double predicted = year + series.halfWidth() > endYear
                    ? Double.NaN
                    : population
                            .young(y - series.halfWidth(), y + series.halfWidth(), term)
                            .value();
            table.add(year, value, predicted, (value - predicted) / sigma());
        });
        return table;
    }

    Table table() {
        Table table = Table.of(TABLE, "year", "observed", "fitted", "residual");
        for (int i = 0; i < fitted.length; i++) {
            table.add(series.years()[i], observed[i], fitted[i], (observed[i] - fitted[i]) / sigma());
        }
        return table;
    }
}
