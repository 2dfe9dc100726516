package org.rorqual.internal.bench.calibration;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.project.Futures;
import org.rorqual.internal.analysis.project.Projection;
import org.rorqual.internal.command.Uncertainty;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.future.Assessor;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.model.Workspace;
import org.rorqual.model.CatchRule;

/** Projects a fit under the last option of its file. */
record Projected(Advice advice, Fit fitted, long seed) implements Basis {
    /** With 99, a value under the fifth lowest is below the 5th percentile of 100. */
    private static final int SIMULATIONS = 99;

    private static final int RANK = 5;

    /** The years that are judged: the first that the option affects, and the last. */
    List<Integer> years() {
        return List.of(advice.horizon().adviceYear() + 1, advice.horizon().lastYear());
    }

    private Outlook<?> outlook() {
        Outlook<?> all = Objects.requireNonNull(advice.advise(this).outlook);
        return all.only(all.options().getLast().name());
    }

    /** By year, the series that risks refer to, in the run without deviations. */
    IntToDoubleFunction deterministic() {
        Outlook<?> outlook = outlook();
        Futures run = Projection.run(outlook, null, 0, seed, RunControl.quiet(1))
                .options()
                .getFirst();
        return year -> run.deterministic().at(outlook.yardstick().watched(), year, 0);
    }

    /** By year, the 5th percentile of that series. */
    double[] fifth(Uncertainty start) {
        Outlook<?> outlook = outlook();
        RunControl run = RunControl.quiet(1);
        Ensemble members = start.members(fitted, SIMULATIONS, seed, run).ensemble();
        var paths = Projection.run(outlook, members, SIMULATIONS, seed, run)
                .options()
                .getFirst()
                .simulated();
        return years().stream()
                .mapToDouble(year -> IntStream.range(0, paths.width())
                        .mapToDouble(lane -> paths.at(outlook.yardstick().watched(), year, lane))
                        .sorted()
                        .skip(RANK - 1)
                        .findFirst()
                        .orElse(Double.NaN))
                .toArray();
    }

    @Override
    public Workspace best() {
        return fitted.refitter().workspace;
    }

    @Override
    public double quantity(String name) {
        return Truth.value(fitted, name);
    }

    @Override
    public void each(int count, IntConsumer task) {
        IntStream.range(0, count).forEach(task);
    }

    @Override
    public Map<String, CatchRule> ownRules() {
        return Map.of();
    }

    @Override
    public Assessor assessor(String scenario) {
        throw new UnsupportedOperationException("only a trial assesses");
    }
}
