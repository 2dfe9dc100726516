package org.rorqual.internal.bench;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import jdk.incubator.vector.DoubleVector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.solve.linear.Cholesky;

/** Yardsticks: this core's peak rate of fused multiply-adds, and OpenBLAS's Cholesky beside ours on the I-stock's Hessian. */
@SuppressWarnings("NullAway.Init")
public class LimitBench extends Timed {
    private static final int ROUNDS = 1000;

    /** Loaded only by the benchmark that needs the library. */
    private static final class OpenBlas {
        static final MethodHandle POTRF = Linker.nativeLinker()
                .downcallHandle(
                        SymbolLookup.libraryLookup("libopenblas.so.0", Arena.global())
                                .findOrThrow("dpotrf_"),
                        FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS));
    }

    /** Loaded only once the Vector API's module is. */
    private static final class Peak {
        static void run(double[] sink) {
            var species = DoubleVector.SPECIES_PREFERRED;
            var step = DoubleVector.broadcast(species, 1e-9);
            var a = DoubleVector.fromArray(species, sink, 0);
            var b = a.add(1);
            var c = a.add(2);
            var d = a.add(3);
            var e = a.add(4);
            var f = a.add(5);
            var g = a.add(6);
            var h = a.add(7);
            var i = a.add(8);
            var j = a.add(9);
            // Ten independent chains hide the instruction's latency; each round does 80 multiply-adds at any width.
            for (int round = 0; round < ROUNDS * 8 / species.length(); round++) {
                a = step.fma(step, a);
                b = step.fma(step, b);
                c = step.fma(step, c);
                d = step.fma(step, d);
                e = step.fma(step, e);
                f = step.fma(step, f);
                g = step.fma(step, g);
                h = step.fma(step, h);
                i = step.fma(step, i);
                j = step.fma(step, j);
            }
            a.add(b).add(c).add(d).add(e).add(f).add(g).add(h).add(i).add(j).intoArray(sink, 8);
        }
    }

    private final double[] sink = new double[16];
    private double[] hessian;
    private boolean[] held;
    private Cholesky cholesky;
    private MemorySegment matrix;
    private MemorySegment lower;
    private MemorySegment order;
    private MemorySegment status;

    @Setup
    public void setUp() {
        Refitter at = BenchModels.fit(BenchModels.formulation("i-stock")).refitter();
        int n = at.x.length;
        hessian = new double[n * n];
        at.workspace.hessian(at.x, hessian);
        held = new boolean[n];
        cholesky = new Cholesky(n);
        Arena arena = Arena.ofAuto();
        matrix = arena.allocate((long) Double.BYTES * n * n, 64);
        lower = arena.allocateFrom("L");
        order = arena.allocateFrom(JAVA_INT, n);
        status = arena.allocate(JAVA_INT);
    }

    /** Microseconds per thousand multiply-adds. */
    @Benchmark
    @OperationsPerInvocation(80 * ROUNDS / 1000)
    public void thousandMultiplyAdds() {
        Peak.run(sink);
    }

    @Benchmark
    public boolean ourCholesky() {
        return cholesky.factor(hessian, held, 0);
    }

    /** Both factorisations include copying the matrix in. */
    @Benchmark
    public void openBlasCholesky() throws Throwable {
        matrix.copyFrom(MemorySegment.ofArray(hessian));
        OpenBlas.POTRF.invokeExact(lower, order, matrix, order, status);
        if (status.get(JAVA_INT, 0) != 0) {
            throw new IllegalStateException("dpotrf failed");
        }
    }
}
