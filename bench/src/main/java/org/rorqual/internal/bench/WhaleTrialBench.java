package org.rorqual.internal.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.project.Trial;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.job.JobBasis;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.simd.Dispatch;

/** A 100-year replicate of the IWC's trial T1-D1, with its 20 catch limits. Each call is another replicate. */
@SuppressWarnings("NullAway.Init")
public class WhaleTrialBench extends Timed {
    private IntFunction<?> worker;
    private int next;

    @Setup
    public void read() {
        Subject subject =
                Subject.open(Path.of("data/trials/single-stock.toml"), new ModelFile.Choices("", Map.of(), Map.of()));
        Preparation found = subject.advice("trial").trial(new JobBasis(subject, RunControl.quiet(1), 1, Map.of()));
        worker = new Trial(List.of(new Trial.Arm(Objects.requireNonNull(found.outlook), null)), 1).worker();
        Dispatch.warmUp();
    }

    @Benchmark
    public Object replicate() {
        return worker.apply(next++);
    }
}
