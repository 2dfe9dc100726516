package org.rorqual.internal.model.baleen;

import java.util.List;
import java.util.random.RandomGenerator;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Registry.Formula;
import org.rorqual.internal.model.Survey;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.baleen.BaleenProblem.Use;
import org.rorqual.internal.simd.Elementary;

/**
 * The likelihood of estimates of ages 1+: {@code sum (ln estimate - ln(q total))^2 / (2 sd^2)} with
 * {@code sd^2 = cv^2 + cv_add^2}, plus {@code sum ln(sd / cv)} if cv_add is estimated. The ln q of a relative series is
 * the mean of its log ratios, weighted by {@code 1 / sd^2}.
 */
final class AbundanceFit {
    final double[] logEstimate;
    private final BaleenProblem problem;
    private final List<Survey> surveys;
    private final Population population;
    private final int[] series;
    private final boolean[] relative;
    private final Jet[] precision;
    // By series, one over the sum of its precisions.
    private final Jet[] pooledVariance;
    private final Jet widening;
    private final Jet[] logQ;
    private final Jet[] residual;
    private final Jet squares;
    private final Jet term;

    AbundanceFit(BaleenProblem problem, Population population, Jet.Space space, Registry registry) {
        this.problem = problem;
        this.population = population;
        surveys = problem.surveys();
        List<String> names = surveys.stream().map(Survey::series).distinct().toList();
        series = surveys.stream()
                .mapToInt(survey -> names.indexOf(survey.series()))
                .toArray();
        logEstimate = surveys.stream()
                .mapToDouble(survey -> Elementary.log(survey.estimate()))
                .toArray();
        relative = new boolean[names.size()];
        precision = space.jets(series.length);
        pooledVariance = space.jets(names.size());
        widening = space.jet();
        logQ = space.jets(names.size());
        residual = space.jets(series.length);
        squares = space.jet();
        term = space.jet();
        for (int s = 0; s < names.size(); s++) {
            Jet own = logQ[s];
            relative[s] = problem.relativeSeries().contains(names.get(s));
            if (relative[s]) {
                registry.estimate(
                        problem.relativeSeries().size() == 1 ? "q" : "q." + names.get(s),
                        Formula.of(_ -> term.set(own).exp()));
            }
        }
        registry.restatement("sdsr", this::sdsr);
        setCvAdd(space.jet().set(problem.cvAdd().value()));
    }

    void setCvAdd(Jet cvAdd) {
        widening.set(0);
        for (Jet variance : pooledVariance) {
            variance.set(0);
        }
        for (int i = 0; i < series.length; i++) {
            double cv = surveys.get(i).cv();
            precision[i].set(cvAdd).times(cvAdd).add(cv * cv).invert();
            pooledVariance[series[i]].add(1, precision[i]);
            if (problem.cvAdd().use() == Use.ESTIMATED) {
                widening.add(-0.5, term.set(precision[i]).times(cv * cv).log());
            }
        }
        for (Jet variance : pooledVariance) {
            variance.invert();
        }
    }

    /** Adds the term to the objective and returns its value. */
    double addTo(Jet objective) {
        for (Jet q : logQ) {
            q.set(0);
        }
        for (int i = 0; i < series.length; i++) {
            residual[i]
                    .set(population.total[surveys.get(i).year() - problem.firstYear()])
                    .log()
                    .times(-1)
                    .add(logEstimate[i]);
            if (relative[series[i]]) {
                logQ[series[i]].add(1, term.set(residual[i]).times(precision[i]).times(pooledVariance[series[i]]));
            }
        }
        squares.set(0);
        for (int i = 0; i < series.length; i++) {
            squares.add(
                    1,
                    term.set(residual[i].add(-1, logQ[series[i]])).times(term).times(precision[i]));
        }
        objective.add(0.5, squares).add(1, widening);
        return squares.value() / 2 + widening.value();
    }

    /** The root mean square of the standardised residuals. */
    double sdsr() {
        return Math.sqrt(squares.value() / series.length);
    }

    private double sd(int i) {
        return 1 / Math.sqrt(precision[i].value());
    }

    void simulate(RandomGenerator random, double[] observations, int offset) {
        for (int i = 0; i < series.length; i++) {
            observations[offset + i] = logEstimate[i] - residual[i].value() + sd(i) * random.nextGaussian();
        }
    }

    Table table() {
        Table table = Survey.table();
        for (int i = 0; i < series.length; i++) {
            surveys.get(i)
                    .tabulate(
                            table,
                            Elementary.exp(logQ[series[i]].value()),
                            Elementary.exp(logEstimate[i] - residual[i].value()),
                            residual[i].value() / sd(i));
        }
        return table;
    }
}
