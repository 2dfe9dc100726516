package org.rorqual.internal.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.project.PathSummary;
import org.rorqual.internal.analysis.project.Projection;
import org.rorqual.internal.analysis.project.Trial;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.future.Value;
import org.rorqual.internal.job.JobBasis;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.simd.Dispatch;

/**
 * Fish advice on one core. Any model file with the options "rule" and "quota" will do, as in
 * {@code -p model=.ci/fish-cases/pma-advice.toml}. Every simulation starts from the best fit.
 */
@SuppressWarnings("NullAway.Init")
public class AdviceBench extends Timed {
    private static final RunControl ONE_CORE = RunControl.quiet(1);
    private static final int SIMULATIONS = 1000;

    @Param("data/simulated/fish.toml")
    public String model;

    private Outlook<?> outlook;
    private Advice withLongRun;
    private JobBasis basis;
    private IntFunction<Row> trial;
    private int simulation;

    private Subject subject(String key, String value) {
        return Subject.open(Path.of(model), new ModelFile.Choices("", Map.of(key, value), Map.of()));
    }

    @Setup
    public void fit() {
        Dispatch.warmUp();
        Subject subject = subject("long_run", "false");
        basis = new JobBasis(subject, ONE_CORE, 1, Map.of());
        outlook = Objects.requireNonNull(subject.advice("advise").advise(basis).outlook);
        withLongRun =
                subject("long_run.simulations", Integer.toString(SIMULATIONS)).advice("advise");
        Outlook<?> closed = Objects.requireNonNull(subject.advice("trial").trial(basis).outlook);
        trial = new Trial(List.of(new Trial.Arm(closed.only("rule"), null)), 1).worker();
    }

    private Map<String, Value> summarised(String option) {
        Outlook<?> alone = outlook.only(option);
        return PathSummary.of(
                alone,
                Projection.run(alone, null, SIMULATIONS, 1, ONE_CORE).options().getFirst());
    }

    @Benchmark
    public Map<String, Value> rule() {
        return summarised("rule");
    }

    @Benchmark
    public Map<String, Value> quota() {
        return summarised("quota");
    }

    /** Every reference point, those of the long run and their errors included. */
    @Benchmark
    public Preparation longRun() {
        return withLongRun.advise(basis);
    }

    /** One simulation of the rule in a closed loop, with a refit in each year after the first. */
    @Benchmark
    public Row trial() {
        return trial.apply(simulation++);
    }
}
