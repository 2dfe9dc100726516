package org.rorqual.internal.bench;

import java.nio.file.Path;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.rorqual.internal.future.limits.Cla;
import org.rorqual.internal.future.limits.ClaCalculator;
import org.rorqual.internal.future.limits.History;
import org.rorqual.internal.future.whale.WhaleAdvice;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.simd.Dispatch;

/** One limit of the Catch Limit Algorithm, for each of the tests' stocks. */
@SuppressWarnings("NullAway.Init")
public class ClaBench extends Timed {
    @Param({
        "correlated",
        "lightly-caught",
        "long-ago",
        "near-zero",
        "no-catch",
        "old-survey",
        "one-survey",
        "precise",
        "protected",
        "steady"
    })
    public String stock;

    private final ClaCalculator calculator = new ClaCalculator();
    private History history;
    private int year;

    @Setup
    public void read() {
        var advice = (WhaleAdvice) Subject.open(
                        Path.of("api/src/test/fixtures/cla", stock, "model.toml"),
                        new ModelFile.Choices("", Map.of(), Map.of()))
                .advice("advise");
        year = advice.horizon().adviceYear();
        history = advice.records().history(year, year);
        Dispatch.warmUp();
    }

    @Benchmark
    public double limit() {
        return calculator.nominal(history, year, Cla.DEFAULT);
    }
}
