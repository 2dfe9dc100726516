package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.solve.BandMatrix;
import org.rorqual.internal.solve.BandShape;

/**
 * A {@link HessianSum} for a band. A parameter of one year meets only the cohorts alive about then. Its derivatives with
 * them are summed side by side, for the vector kernels, and moved to their places in the band at the end.
 */
final class BandSum extends HessianSum {
    private final BandMatrix matrix;
    private final int cohorts;
    private final int parameters;
    // By parameter: the cohorts that it can meet, and where cohort 0 would be in the sums.
    private final int[] from;
    private final int[] end;
    private final int[] origin;
    private final double[] sums;

    /** Takes each parameter's newest cohort, or {@link BandShape#ALWAYS}, and how many older ones it can meet. */
    BandSum(BandShape shape, int[] newest, int lag, int cohorts) {
        this.cohorts = cohorts;
        matrix = new BandMatrix(shape);
        parameters = newest.length;
        from = new int[parameters];
        end = new int[parameters];
        origin = new int[parameters];
        int length = 0;
        for (int i = 0; i < parameters; i++) {
            boolean always = newest[i] == BandShape.ALWAYS;
            from[i] = always ? 0 : Math.max(0, newest[i] - lag);
            end[i] = always ? cohorts : Math.min(cohorts, newest[i] + 1);
            origin[i] = length - from[i];
            // Padded loops spill past the end.
            length += end[i] - from[i] + Lanes.BLOCK;
        }
        sums = new double[length];
    }

    void clear(Algebra kernels) {
        algebra = kernels;
        Arrays.fill(sums, 0);
        matrix.clear();
    }

    @Override
    void add(int i, int j, double value) {
        if (Math.min(i, j) < cohorts) {
            sums[origin[Math.max(i, j)] + Math.min(i, j)] += value;
        } else {
            matrix.add(i, j, value);
        }
    }

    @Override
    void addBand(double factor, GradientRow r, int parameter, int until) {
        if (r.from < until) {
            algebra.addScaled(factor, r.band, r.from, sums, origin[parameter] + r.from, Lanes.pad(until - r.from));
        }
    }

    /** The variable stays in the border, and the factor eliminates it. */
    @Override
    void eliminate(int variable, double curvature, GradientRow r) {
        int row = parameters + variable;
        matrix.add(row, row, curvature);
        for (int c = r.from; c < r.to; c++) {
            matrix.add(row, c, r.band[c]);
        }
        for (int k = 0; k < r.count; k++) {
            matrix.add(row, r.indices[k], r.others[r.indices[k]]);
        }
    }

    BandMatrix finish() {
        for (int i = 0; i < parameters; i++) {
            for (int c = from[i]; c < end[i]; c++) {
                matrix.add(i, c, sums[origin[i] + c]);
            }
        }
        return matrix;
    }
}
