package org.rorqual.internal.model.baleen;

import java.util.List;
import java.util.random.RandomGenerator;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Survey;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.simd.Elementary;

/** The lognormal likelihood of estimates of ages 1+, with a closed-form q for each relative series. */
final class AbundanceFit {
    final double[] logEstimate;
    private final BaleenProblem problem;
    private final List<Survey> surveys;
    private final Population population;
    private final int[] series;
    private final double[] sd;
    // By estimate, its weight in the log q of a relative series; 0 in an absolute one.
    private final double[] weights;
    private final Jet[] logQ;
    private final Jet[] residual;
    private final Jet sum;
    private final Jet term;

    AbundanceFit(BaleenProblem problem, Population population, Jet.Space space, Registry registry) {
        this.problem = problem;
        this.population = population;
        List<Survey> all = problem.surveys();
        surveys = all;
        List<String> names = all.stream().map(Survey::series).distinct().toList();
        series = all.stream().mapToInt(survey -> names.indexOf(survey.series())).toArray();
        logEstimate = all.stream()
                .mapToDouble(survey -> Elementary.log(survey.estimate()))
                .toArray();
        sd = all.stream()
                .mapToDouble(survey -> Math.sqrt(survey.cv() * survey.cv() + problem.cvAdd() * problem.cvAdd()))
                .toArray();
        double[] precision = new double[names.size()];
        for (int i = 0; i < sd.length; i++) {
            precision[series[i]] += 1 / (sd[i] * sd[i]);
        }
        weights = new double[sd.length];
        for (int i = 0; i < sd.length; i++) {
            weights[i] = problem.relativeSeries().contains(all.get(i).series())
                    ? 1 / (sd[i] * sd[i] * precision[series[i]])
                    : 0;
        }
        logQ = space.jets(names.size());
        residual = space.jets(sd.length);
        sum = space.jet();
        term = space.jet();
        for (String name :
                names.stream().filter(problem.relativeSeries()::contains).toList()) {
            Jet own = logQ[names.indexOf(name)];
            registry.estimate(
                    problem.relativeSeries().size() == 1 ? "q" : "q." + name,
                    (_, weight, gradient) -> term.set(own).exp().report(weight, gradient));
        }
        registry.restatement("sdsr", () -> Math.sqrt(2 * sum.value() / sd.length));
    }

    /** Adds the term to the objective and returns its value. */
    double addTo(Jet objective) {
        for (Jet q : logQ) {
            q.set(0);
        }
        for (int i = 0; i < sd.length; i++) {
            residual[i]
                    .set(population.total[surveys.get(i).year() - problem.firstYear()])
                    .log()
                    .times(-1)
                    .add(logEstimate[i]);
            logQ[series[i]].add(weights[i], residual[i]);
        }
        sum.set(0);
        for (int i = 0; i < sd.length; i++) {
            sum.add(
                    0.5 / (sd[i] * sd[i]),
                    term.set(residual[i].add(-1, logQ[series[i]])).times(term));
        }
        objective.add(1, sum);
        return sum.value();
    }

    void simulate(RandomGenerator random, double[] observations, int offset) {
        for (int i = 0; i < sd.length; i++) {
            observations[offset + i] = logEstimate[i] - residual[i].value() + sd[i] * random.nextGaussian();
        }
    }

    Table table() {
        Table table = Survey.table();
        for (int i = 0; i < sd.length; i++) {
            surveys.get(i)
                    .tabulate(
                            table,
                            Elementary.exp(logQ[series[i]].value()),
                            Elementary.exp(logEstimate[i] - residual[i].value()),
                            residual[i].value() / sd[i]);
        }
        return table;
    }
}
