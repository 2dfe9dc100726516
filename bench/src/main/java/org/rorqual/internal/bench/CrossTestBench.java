package org.rorqual.internal.bench;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.fit.ScenarioFits.Variant;
import org.rorqual.internal.analysis.resample.AicContest;
import org.rorqual.internal.analysis.resample.Bootstrap;
import org.rorqual.internal.analysis.resample.CrossDesign;
import org.rorqual.internal.analysis.resample.CrossTest;
import org.rorqual.internal.analysis.resample.Pairing;
import org.rorqual.internal.simd.Dispatch;

/** A cross-test's refit beside a bootstrap's replicate, each as the mean over three formulations of the I-stock. */
@SuppressWarnings("NullAway.Init")
@Warmup(iterations = 6, time = 1)
public class CrossTestBench extends Timed {
    private static final int FORMULATIONS = 3;

    private IntFunction<Row> pairs;
    private List<IntFunction<Row>> bootstraps;
    private int key;

    @Setup
    public void fit() {
        Dispatch.warmUp();
        RunControl run = RunControl.quiet(1);
        List<Variant> variants = Stream.of("i-stock", "i-stock:ageing-error", "i-stock:q-1")
                .map(name -> new Variant(name, BenchModels.formulation(name), ""))
                .toList();
        var design = new CrossDesign(new Pairing(variants), run);
        var test = new CrossTest(design, new AicContest(design, variants::get, false, run), 1, false, run);
        if (test.tested().size() != FORMULATIONS * FORMULATIONS) {
            throw new IllegalStateException("a pair cannot be tested");
        }
        pairs = test.worker();
        bootstraps = IntStream.range(0, FORMULATIONS)
                .mapToObj(i -> new Bootstrap(design.fit(i), 1, false).worker())
                .toList();
    }

    /** With its Hessian, and the standard error of everything reported. */
    @Benchmark
    @OperationsPerInvocation(FORMULATIONS * FORMULATIONS)
    public Row crossRefit() {
        return pairs.apply(key++);
    }

    @Benchmark
    @OperationsPerInvocation(FORMULATIONS)
    public List<Row> bootstrapReplicate() {
        key++;
        return bootstraps.stream().map(worker -> worker.apply(key)).toList();
    }
}
