package org.rorqual.internal.simd;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs the vector kernels on small inputs until they stop allocating, which is the sign that C2 has compiled them. */
final class WarmUp {
    private static final long PATIENCE_SECONDS = 20;
    private static final int STRIDE = 48;

    private final CohortGrid grid = CohortGrid.of(24, 36, 24);
    private final double[] ones = new double[STRIDE * STRIDE];
    private final double[] zeros = new double[STRIDE * STRIDE];
    private final double[] out = new double[STRIDE * STRIDE];
    private final int[] rows = IntStream.range(0, 24).toArray();
    private final Stencil stencil = Stencil.of(IntStream.range(0, 6)
            .mapToObj(i -> new Stencil.Term(i / 3, i, i, 1))
            .toList());
    private final Projection.Adjoint adjoint =
            new Projection.Adjoint(ones, ones, ones, ones, ones, rows, ones, out, out);
    private final Likelihood.Multinomial compositions =
            new Likelihood.Multinomial(4, 16, ones, ones, ones, ones, out, out);

    private final Recruits.Years years = Recruits.Years.of(ones, 32);

    private final Thinning.Rows[] herds = IntStream.rangeClosed(1, 8)
            .mapToObj(blocks -> new Thinning.Rows(
                    new double[][] {zeros, zeros}, ones, zeros, Lanes.ones(8 * blocks), Lanes.ones(8 * blocks)))
            .toArray(Thinning.Rows[]::new);

    WarmUp() {
        Arrays.fill(ones, 1);
    }

    /** Returns false if the kernels never stop allocating, in which case the scalar ones are faster. */
    boolean untilCompiled(Kernels kernels) {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        List<IntConsumer> pending = new ArrayList<>(exercises(kernels));
        while (!pending.isEmpty() && System.nanoTime() < deadline) {
            pending.removeIf(exercise -> {
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int round = 0; round < 64; round++) {
                    exercise.accept(round);
                }
                return threads.getCurrentThreadAllocatedBytes() == before;
            });
        }
        return pending.isEmpty();
    }

    // Every branch is taken, and loops run from no turn to several, so that real inputs do not undo the compilation.
    private List<IntConsumer> exercises(Kernels k) {
        return List.of(
                round -> k.projection().project(grid, round % 24, ones, ones, ones, out),
                round -> k.projection().adjoint(grid, adjoint, ones),
                round -> k.convolution().apply(stencil, ones, ones, 0, out, 16 + 8 * (round % 6), round % 5 == 0),
                round -> k.likelihood().exp(ones, out, 8 * (round % 8)),
                round -> k.likelihood().log(ones, out, 8 * (round % 8)),
                round -> k.likelihood().multinomial(compositions, 1),
                round -> k.recruits().predict(years, 1, 0.5),
                round -> k.recruits().differentiate(years, 1, 1, 0),
                round -> out[0] = k.thinning().first(herds[round / 8], round, round % 2),
                round -> out[0] = k.thinning().second(herds[round / 8], round, 1, 0, 0),
                round -> k.algebra().multiply(ones, ones, out, 8 * (round % 12)),
                round -> k.algebra().divide(ones, ones, out, 8 * (round % 12)),
                round -> k.algebra().scale(1, 0, ones, 0, out, 8 * (round % 12)),
                round -> out[0] = k.algebra().dot(ones, ones, 8 * (round % 16)),
                round -> k.algebra().addScaled(1, zeros, 0, out, 0, 8 * (round % 8)),
                round -> k.algebra().eliminate(zeros, STRIDE, 12, rows, round % 10, 0, 16 * (round % 3)),
                round -> k.algebra().substitute(zeros, STRIDE, 0, 1, out, 8, 8 + 8 * (round % 5)));
    }
}
