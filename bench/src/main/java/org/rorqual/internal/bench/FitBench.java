package org.rorqual.internal.bench;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.resample.Bootstrap;

/** The steps of the analyses, on some fitted formulation. */
@SuppressWarnings("NullAway.Init")
public abstract class FitBench extends Timed {
    Fit fitted;
    Refitter at;
    private double[] gradient;
    private double[] hessian;
    private IntFunction<Row> replicates;
    private int[] moved;
    private int key;

    abstract Formulation formulation();

    @Setup
    public void fit() {
        fitted = BenchModels.fit(formulation());
        at = fitted.refitter();
        gradient = new double[at.x.length];
        hessian = new double[at.x.length * at.x.length];
        moved = IntStream.range(0, at.x.length)
                .filter(i ->
                        i == 0 || !at.formulation.model().parameters().get(i).isNuisance())
                .filter(i -> i == 0 || (at.x[i] > at.lower[i] && at.x[i] < at.upper[i]))
                .toArray();
        replicates = new Bootstrap(fitted, 1, false).worker();
    }

    @Benchmark
    public double gradient() {
        return at.workspace.objective(nextPoint(), gradient);
    }

    @Benchmark
    public void hessian() {
        at.workspace.hessian(nextPoint(), hessian);
    }

    /** A whole replicate as the bootstrap runs it: new data, the refit with its weights, and the row of results. */
    @Benchmark
    @Warmup(iterations = 6, time = 1)
    public Row replicate() {
        return replicates.apply(key++);
    }

    /** The optimum, moved in its last digits each time, since a model may remember any part of its last point. */
    private double[] nextPoint() {
        for (int i : moved) {
            at.x[i] = Double.longBitsToDouble(Double.doubleToRawLongBits(at.x[i]) ^ 1);
        }
        return at.x;
    }
}
