package org.rorqual.internal.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.resample.ReplicateFitter;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.baleen.Baleen;
import org.rorqual.internal.model.baleen.RandomBaleen;
import org.rorqual.internal.model.statespace.Stocks;
import org.rorqual.internal.model.tanaka.Tanaka;
import org.rorqual.internal.model.tanaka.TanakaProblem;
import org.rorqual.internal.model.tanaka.TanakaProblem.Cell;
import org.rorqual.internal.model.tanaka.TanakaSpecification;
import org.rorqual.internal.model.tanaka.TanakaSpecification.Trend;
import org.rorqual.internal.model.tanaka.TanakaSpecification.Variance;
import org.rorqual.internal.model.tuned.RandomTuned;
import org.rorqual.internal.model.tuned.Tuned;
import org.rorqual.internal.model.vpa.RandomVpa;
import org.rorqual.internal.model.vpa.Vpa;
import org.rorqual.internal.simd.Dispatch;

/** Once warm, the hot paths allocate nothing, and give the same bits as before the kernels were compiled. */
@Tag("widths")
public class AllocationTest {
    /** Waits for the JIT compiler, but not for ever: fails unless some batch of calls allocates nothing. */
    public static void assertAllocatesNothing(Runnable work, int calls) {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long bytes = -1;
        for (int batch = 0, clean = 0; batch < 200 && clean < 3; batch++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < calls; i++) {
                work.run();
            }
            bytes = threads.getCurrentThreadAllocatedBytes() - before;
            clean = bytes == 0 ? clean + 1 : 0;
        }
        assertEquals(0, bytes);
    }

    static Stream<StockModel> models() {
        var random = new SplittableRandom(8);
        return Stream.of(
                        Stream.generate(() -> Vpa.model(RandomVpa.problem(random, 1)))
                                .limit(4),
                        Stream.of(Vpa.model(RandomVpa.withErrorModel(
                                RandomVpa.problem(new SplittableRandom(2), 1), new SplittableRandom(2)))),
                        Stream.of(Baleen.model(RandomBaleen.problem(random, 40, List.of(1905, 1930)))),
                        IntStream.range(0, 3)
                                .mapToObj(seed -> Tuned.model(RandomTuned.problem(new SplittableRandom(seed)))),
                        Stocks.plainAndRich(),
                        Stream.of(Variance.values()).map(variance -> tanaka(random, variance)))
                .flatMap(models -> models);
    }

    /** Eight rounds of surveys in two strata, with 30 ages. */
    private static StockModel tanaka(RandomGenerator random, Variance variance) {
        List<List<Cell>> rounds = IntStream.range(0, 8)
                .mapToObj(round -> IntStream.range(0, 2)
                        .mapToObj(stratum -> new Cell(
                                stratum, 1990 + 2 * round + stratum, random.nextDouble(1e4, 3e4), 0.2, new double[][] {
                                    random.ints(30, 1, 9).asDoubleStream().toArray()
                                }))
                        .toList())
                .toList();
        return Tanaka.model(
                new TanakaProblem(
                        new TanakaSpecification(
                                2, List.of("east", "west"), List.of(10), List.of(new Trend(true, variance)), 20),
                        rounds),
                Fitter::estimates);
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource("models")
    void gradientHessianAndReplicate(StockModel model) {
        var formulation = new Formulation(model);
        Workspace workspace = model.evaluator();
        double[] x = formulation.start();
        double[] cold = new double[x.length];
        double[] gradient = new double[x.length];
        double[] hessian = new double[x.length * x.length];
        workspace.objective(x, cold);
        Dispatch.warmUp();
        assertEquals(Dispatch.knownObstacle().isEmpty(), Dispatch.isVector());
        assertFalse(Dispatch.knownObstacle().orElse("").contains("does not compile"));

        assertAllocatesNothing(() -> workspace.objective(x, gradient), 2000);
        assertAllocatesNothing(() -> workspace.hessian(x, hessian), 50);
        assertArrayEquals(cold, gradient);

        Fit fitted = Fitter.fit(formulation, RunControl.quiet(1));
        Workspace source = fitted.refitter().workspace;
        var replicator = new ReplicateFitter(fitted, false);
        var random = new RandomStream();
        assertAllocatesNothing(
                () -> assertEquals(
                        "",
                        replicator.run(
                                source, fitted.best(), fitted.covariance().factor(), random.seek(1, 0))),
                3);
    }
}
