package org.rorqual.internal.model.vpa.terms;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.vpa.FleetData;
import org.rorqual.internal.model.vpa.state.AgeCurve;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Stencil;
import org.rorqual.internal.stock.Ageing.Reader;

/**
 * A fleet's reading of ages in one block of years, {@code out[g, y] = sum over a of reading[g, a] weight[a] cell[y, a]}, and
 * its adjoint. A convolution takes whole vectors of years, so a block that shares its fleet with others works on a window
 * of its own, from which only its years are copied.
 */
final class AgeReading {
    /** Null unless it is estimated. */
    final @Nullable AgeingCv cv;

    ReadingMatrix matrix;
    // Under an estimated CV: by piece of its series, the matrices so far.
    private final Map<Integer, ReadingMatrix.Estimated> pieces = new HashMap<>();
    private final FleetData data;
    private final AgeCurve selectivity;
    private final Cohorts cohorts;
    private final int from;
    private final int columns;
    private final int window;
    private final int width;
    private final boolean alone;
    private final double[] part;
    // Zero outside the block's years.
    private final double[] byPart;

    /** Takes the block's columns, from {@code from} up to {@code to}. The last block also takes the padding. */
    private AgeReading(
            FleetData data,
            double[][] shares,
            @Nullable AgeingCv cv,
            int from,
            int to,
            AgeCurve selectivity,
            Cohorts cohorts) {
        this.data = data;
        this.cv = cv;
        this.selectivity = selectivity;
        this.cohorts = cohorts;
        this.from = from;
        width = data.width();
        columns = to - from;
        window = Lanes.width(columns);
        alone = columns == width;
        matrix = new ReadingMatrix(shares, width, this::cell, selectivity);
        part = new double[alone ? 0 : data.groups() * width];
        byPart = new double[part.length];
    }

    static AgeReading[] of(FleetData data, AgeCurve selectivity, Function<Reader, AgeingCv> cvs, Cohorts cohorts) {
        List<FleetData.Reading> blocks = data.readings();
        if (blocks.size() > 1) {
            cohorts.expectSharedYears();
        }
        return IntStream.range(0, blocks.size())
                .mapToObj(b -> new AgeReading(
                        data,
                        blocks.get(b).shares(),
                        Optional.ofNullable(blocks.get(b).estimated()).map(cvs).orElse(null),
                        blocks.get(b).firstColumn(),
                        b + 1 < blocks.size() ? blocks.get(b + 1).firstColumn() : data.width(),
                        selectivity,
                        cohorts))
                .toArray(AgeReading[]::new);
    }

    private int windowStart() {
        return Math.min(from, width - window);
    }

    private int cell(int age) {
        return cohorts.grid.cell(data.first() + windowStart(), age);
    }

    /** Follows an estimated CV. Returns whether the stencils now have other terms. */
    boolean update(double[] x, Kernels kernels) {
        if (cv == null) {
            return false;
        }
        cv.update(x);
        ReadingMatrix.Estimated now = pieces.get(cv.series().piece);
        if (now == null) {
            int ages = cv.reader().error().maxAge;
            double[][][] series = Stream.of(cv.piece().matrix())
                    .map(flat -> data.grouped(ages, (read, age) -> flat[read * ages + age]))
                    .toArray(double[][][]::new);
            now = new ReadingMatrix.Estimated(series, width, this::cell, selectivity);
            pieces.put(cv.series().piece, now);
        }
        now.update(cv.series(), kernels);
        boolean changed = !now.equals(matrix);
        matrix = now;
        return changed;
    }

    /** After {@link #handBack}, adds the derivative for an estimated ln cv, and fills the block's columns of the table's own. */
    void addByCv(double[] weights, double[] byOut, double[] partial, double[] gradient, Kernels kernels) {
        if (cv != null && matrix instanceof ReadingMatrix.Estimated estimated) {
            apply(estimated.slope, weights, partial, kernels);
            gradient[cv.parameter()] +=
                    kernels.algebra.dot(alone ? partial : part, alone ? byOut : byPart, byOut.length);
        }
    }

    boolean holds(int column) {
        return column >= from && column < from + columns;
    }

    /** Fills the block's columns of a table by one of its stencils. Rows that the stencil lacks are left alone. */
    void apply(Stencil stencil, double[] weights, double[] out, Kernels kernels) {
        kernels.convolution.apply(stencil, weights, cohorts.scaled, 0, alone ? out : part, window, false);
        if (!alone) {
            for (int row : stencil.target()) {
                if (row >= 0) {
                    System.arraycopy(part, row + from - windowStart(), out, row + from, columns);
                }
            }
        }
    }

    /** Hands the derivatives for the block's columns of a table back to the cohorts. */
    void handBack(double[] weights, double[] byOut, Kernels kernels) {
        for (int row = 0; row < byPart.length; row += width) {
            System.arraycopy(byOut, row + from, byPart, row + from - windowStart(), columns);
        }
        cohorts.addByExpected(matrix.transposed, weights, alone ? byOut : byPart, window, kernels);
    }
}
