package org.rorqual.internal.model.vpa.terms;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.model.vpa.FleetData;
import org.rorqual.internal.model.vpa.state.AgeCurve;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Stencil;

/**
 * A fleet's reading of ages in one block of years, {@code out[g, y] = sum over a of reading[g, a] weight[a] cell[y, a]}, and
 * its adjoint. A convolution takes whole vectors of years, so a block that shares its fleet with others works on a window
 * of its own, from which only its years are copied.
 */
final class AgeReading {
    final double[][] shares;
    /** By group: the true ages that can be read into it. */
    final int[] youngest;

    final int[] end;
    /** By selectivity parameter, the terms that it acts on. Their targets are the rows of the fleet's tables. */
    final Stencil[] bySelectivity;

    final Stencil all;
    private final Stencil transposed;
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
    private AgeReading(FleetData data, double[][] shares, int from, int to, AgeCurve selectivity, Cohorts cohorts) {
        this.shares = shares;
        this.cohorts = cohorts;
        this.from = from;
        width = data.width();
        columns = to - from;
        window = Lanes.width(columns);
        alone = columns == width;
        youngest = new int[data.groups()];
        end = new int[data.groups()];
        List<Stencil.Term> terms = new ArrayList<>();
        for (int g = 0; g < data.groups(); g++) {
            youngest[g] = selectivity.ages;
            for (int a = 0; a < selectivity.ages; a++) {
                if (shares[g][a] > 0) {
                    terms.add(new Stencil.Term(
                            g * width, cohorts.grid.cell(data.first() + windowStart(), a), a, shares[g][a]));
                    youngest[g] = Math.min(youngest[g], a);
                    end[g] = a + 1;
                }
            }
        }
        all = Stencil.of(terms);
        transposed = Stencil.transposed(terms);
        bySelectivity = IntStream.range(0, selectivity.parameters.length)
                .mapToObj(k -> Stencil.of(terms.stream()
                        .filter(term -> selectivity.dependsOn(k, term.age()))
                        .toList()))
                .toArray(Stencil[]::new);
        part = new double[alone ? 0 : data.groups() * width];
        byPart = new double[part.length];
    }

    static AgeReading[] of(FleetData data, AgeCurve selectivity, Cohorts cohorts) {
        List<FleetData.Reading> blocks = data.readings();
        if (blocks.size() > 1) {
            cohorts.expectSharedYears();
        }
        return IntStream.range(0, blocks.size())
                .mapToObj(b -> new AgeReading(
                        data,
                        blocks.get(b).shares(),
                        blocks.get(b).firstColumn(),
                        b + 1 < blocks.size() ? blocks.get(b + 1).firstColumn() : data.width(),
                        selectivity,
                        cohorts))
                .toArray(AgeReading[]::new);
    }

    private int windowStart() {
        return Math.min(from, width - window);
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
        cohorts.addByExpected(transposed, weights, alone ? byOut : byPart, window, kernels);
    }
}
