package org.rorqual.internal.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;
import org.rorqual.internal.simd.BackProjection;
import org.rorqual.internal.simd.CohortGrid;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Likelihood;
import org.rorqual.internal.simd.Stencil;
import org.rorqual.internal.stock.AgeingError;

/** Each kernel beside its scalar twin, at the sizes of the I-stock. */
@SuppressWarnings("NullAway.Init")
@Warmup(iterations = 2, time = 1)
public class KernelBench extends Timed {
    private static final int GROUPS = 10;
    private static final int WIDTH = 24;

    @Param({"scalar", "simd"})
    public String path;

    private final CohortGrid grid = CohortGrid.of(45, 75, 41);
    private final double[] weights = Lanes.ones(grid.size());
    private final double[] catches = Lanes.ones(grid.size());
    private final double[] numbers = Lanes.ones(grid.size());
    private final double[] byCell = Lanes.ones(grid.size());
    private final double[] logs = new double[GROUPS * WIDTH];
    private final BackProjection.Adjoint adjoint = new BackProjection.Adjoint(
            weights,
            catches,
            weights,
            weights,
            weights,
            IntStream.range(0, 45).toArray(),
            byCell,
            new double[grid.cohorts()],
            new double[grid.cohorts()]);
    private final Likelihood.Multinomial table = Likelihood.Multinomial.of(GROUPS, WIDTH);
    private Kernels kernels;
    private Stencil reading;
    private Stencil transposed;

    @Setup
    public void setUp() {
        if (path.equals("simd")) {
            Dispatch.warmUp();
        }
        kernels = Dispatch.kernels();
        double[][] matrix = AgeingError.matrix(0.066, grid.ages());
        List<Stencil.Term> terms = new ArrayList<>();
        for (int g = 0; g < GROUPS; g++) {
            for (int a = 0; a < grid.ages(); a++) {
                double share = matrix[3 * g][a] + matrix[3 * g + 1][a] + matrix[3 * g + 2][a];
                if (share > 1e-16) {
                    terms.add(new Stencil.Term(g * WIDTH, grid.cell(57, a), a, share));
                }
            }
        }
        reading = Stencil.of(terms);
        transposed = Stencil.transposed(terms);
        Stream.of(table.expected(), table.observed(), table.aged(), table.inverseShare())
                .forEach(row -> Arrays.fill(row, 3));
    }

    /** The projection and its adjoint. */
    @Benchmark
    public void projection() {
        kernels.projection.project(grid, grid.firstNeeded(), weights, catches, weights, numbers);
        kernels.projection.adjoint(grid, adjoint, weights);
    }

    /** The ageing convolution of one fleet and its adjoint. */
    @Benchmark
    public void ageing() {
        kernels.convolution.apply(reading, weights, numbers, 0, logs, WIDTH, false);
        kernels.convolution.apply(transposed, weights, table.expected(), 0, byCell, WIDTH, false);
    }

    /** The multinomial likelihood of one fleet, with its derivatives. */
    @Benchmark
    public double likelihood() {
        kernels.likelihood.multinomial(table, 0.5);
        kernels.likelihood.log(table.ratio(), logs, logs.length);
        return kernels.algebra.dot(table.observed(), logs, logs.length);
    }
}
