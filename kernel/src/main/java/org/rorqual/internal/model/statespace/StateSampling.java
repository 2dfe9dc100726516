package org.rorqual.internal.model.statespace;

import static org.rorqual.internal.model.statespace.StateSpaceProblem.NONE;

import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.Reassessment;
import org.rorqual.internal.model.statespace.ObservedSeries.Series;
import org.rorqual.internal.simd.Elementary;

/** A state-space truth shows its catch and its surveys as its own density has them, in a model that spans the trial's years. */
final class StateSampling implements Reassessment.Sampling {
    private final StateReassessment longer;
    private final StateSpaceProblem problem;
    private final List<Series> indices;
    private final int effects;
    private final double[] x;
    private final double[] logs;

    StateSampling(StateReassessment longer, List<String> going) {
        this.longer = longer;
        problem = longer.model().problem;
        indices = going.stream()
                .map(name -> Objects.requireNonNull(longer.series().indices.get(name)))
                .toList();
        effects = longer.model().effects.size();
        x = new double[longer.evaluation().x.length];
        logs = new double[problem.observations().size()];
    }

    @Override
    public void begin(Workspace truth) {
        System.arraycopy(((StateReassessment) Reassessment.of(truth)).evaluation().x, 0, x, 0, effects);
    }

    @Override
    public void observe(
            int year,
            double[] numbers,
            double f,
            double[] selectivity,
            double reported,
            RandomGenerator random,
            Reassessment.Seen seen) {
        int y = year - problem.firstYear();
        int from = effects + y * problem.statesPerYear();
        for (int a = 0; a < numbers.length; a++) {
            x[from + a] = log(numbers[a]);
            int state = problem.fishing().state()[a];
            if (state != NONE) {
                x[from + numbers.length + state] = log(f * selectivity[a]);
            }
        }
        longer.simulation().observe(x, y, random, logs);
        for (int a = 0; a < numbers.length; a++) {
            int place = longer.series().catches.get(a).place(year);
            seen.catches()[a] = place == NONE ? 0 : reported * Elementary.exp(logs[place]);
        }
        for (int i = 0; i < indices.size(); i++) {
            seen.logIndices()[i] = logs[indices.get(i).place(year)];
        }
    }

    private static double log(double value) {
        return Elementary.log(Math.max(StateReassessment.LEAST, value));
    }
}
