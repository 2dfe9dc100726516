package org.rorqual.internal.model.vpa.hessian;

import java.util.Arrays;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.solve.linear.BandMatrix;
import org.rorqual.internal.solve.linear.BandShape;

/**
 * A {@link HessianSum} for a band. A parameter of one year meets only the cohorts alive about then. Its derivatives with
 * them are summed side by side, for the vector kernels, and moved to their places in the band at the end.
 */
final class BandSum extends HessianSum {
    private final BandMatrix matrix;
    private final int cohorts;
    // By parameter: the cohorts that it can meet.
    private final int[] from;
    private final int[] end;

    /** Takes each parameter's newest cohort, or {@link BandShape#ALWAYS}, and how many older ones it can meet. */
    BandSum(BandShape shape, int[] newest, int lag, int cohorts) {
        int[] first = new int[newest.length];
        int[] ends = new int[newest.length];
        int[] origins = new int[newest.length];
        int length = 0;
        for (int i = 0; i < newest.length; i++) {
            boolean always = newest[i] == BandShape.ALWAYS;
            first[i] = always ? 0 : Math.max(0, newest[i] - lag);
            ends[i] = always ? cohorts : Math.min(cohorts, newest[i] + 1);
            origins[i] = length - first[i];
            // Padded loops spill past the end.
            length += ends[i] - first[i] + Lanes.BLOCK;
        }
        super(new double[length], origins);
        this.cohorts = cohorts;
        matrix = new BandMatrix(shape);
        from = first;
        end = ends;
    }

    @Override
    void clear() {
        Arrays.fill(sums, 0);
        matrix.clear();
    }

    @Override
    public void add(int i, int j, double value) {
        if (Math.min(i, j) < cohorts && Math.max(i, j) < origin.length) {
            sums[origin[Math.max(i, j)] + Math.min(i, j)] += value;
        } else {
            matrix.add(i, j, value);
        }
    }

    @Override
    BandMatrix finish() {
        for (int i = 0; i < origin.length; i++) {
            for (int c = from[i]; c < end[i]; c++) {
                matrix.add(i, c, sums[origin[i] + c]);
            }
        }
        return matrix;
    }
}
