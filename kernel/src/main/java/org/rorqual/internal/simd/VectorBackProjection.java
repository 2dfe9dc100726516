package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.LANES;
import static org.rorqual.internal.simd.Species.all;
import static org.rorqual.internal.simd.Species.load;

/** Takes two vectors of cohorts at a time, which share the loads of each age's constants. */
final class VectorBackProjection implements BackProjection {
    @Override
    public void project(
            CohortGrid grid, int firstYear, double[] survivors, double[] catches, double[] perCatch, double[] numbers) {
        int stride = grid.stride();
        for (int c = 0; c < grid.cohorts(); c += 2 * LANES) {
            int caught = grid.firstAge(c, grid.firstCatch());
            var left = load(survivors, c);
            var right = load(survivors, c + LANES);
            for (int a = grid.endAge(c) - 1; a >= caught; a--) {
                int at = a * stride + c;
                var factor = all(perCatch[a]);
                left = load(catches, at).fma(factor, left);
                right = load(catches, at + LANES).fma(factor, right);
                left.intoArray(numbers, at);
                right.intoArray(numbers, at + LANES);
            }
            for (int a = grid.firstAge(c, firstYear); a < caught; a++) {
                left.intoArray(numbers, a * stride + c);
                right.intoArray(numbers, a * stride + c + LANES);
            }
            left.intoArray(numbers, c);
            right.intoArray(numbers, c + LANES);
        }
    }

    @Override
    public void bySurvivors(CohortGrid grid, Adjoint data, int first) {
        double[] years = data.byYear();
        int[] offset = data.yearOffset();
        double[] survivorship = data.survivorship();
        double[] cells = data.byCell();
        int stride = grid.stride();
        int youngest = grid.firstAge(first, 0);
        int caught = grid.firstAge(first, grid.firstCatch());
        int end = grid.endAge(first);
        for (int c = first; c < first + Lanes.BLOCK; c += LANES) {
            var byYear = all(0);
            var byCell = all(0);
            for (int a = youngest; a < end; a++) {
                byYear = load(years, offset[a] + c).fma(all(survivorship[a]), byYear);
            }
            for (int a = caught; a < end; a++) {
                byCell = byCell.add(load(cells, a * stride + c));
            }
            byYear.add(byCell).intoArray(data.bySurvivors(), c);
        }
    }

    @Override
    public void adjoint(CohortGrid grid, Adjoint data, double[] slope) {
        for (int c = 0; c < grid.cohorts(); c += 2 * LANES) {
            int caught = grid.firstAge(c, grid.firstCatch());
            beforeCatches(data, slope, c, grid.firstAge(c, 0), caught);
            duringCatches(data, slope, c, caught, grid.endAge(c), grid.stride());
        }
    }

    /** Leaves its two running sums in the outputs, for the second half to take up. */
    private static void beforeCatches(Adjoint data, double[] slope, int c, int from, int to) {
        double[] byYear = data.byYear();
        int[] offset = data.yearOffset();
        double[] survivorship = data.survivorship();
        var leftSum = all(0);
        var rightSum = leftSum;
        var leftSloped = leftSum;
        var rightSloped = leftSum;
        for (int a = from; a < to; a++) {
            var plain = all(survivorship[a]);
            var tilted = all(survivorship[a] * slope[a]);
            var left = load(byYear, offset[a] + c);
            var right = load(byYear, offset[a] + c + LANES);
            leftSum = left.fma(plain, leftSum);
            rightSum = right.fma(plain, rightSum);
            leftSloped = left.fma(tilted, leftSloped);
            rightSloped = right.fma(tilted, rightSloped);
        }
        leftSum.intoArray(data.bySurvivors(), c);
        rightSum.intoArray(data.bySurvivors(), c + LANES);
        leftSloped.intoArray(data.byMortality(), c);
        rightSloped.intoArray(data.byMortality(), c + LANES);
    }

    private static void duringCatches(Adjoint data, double[] slope, int c, int from, int to, int stride) {
        double[] byYear = data.byYear();
        int[] offset = data.yearOffset();
        double[] survivorship = data.survivorship();
        double[] byCell = data.byCell();
        double[] catches = data.catches();
        double[] perCatch = data.perCatch();
        var leftSum = load(data.bySurvivors(), c);
        var rightSum = load(data.bySurvivors(), c + LANES);
        var leftSloped = load(data.byMortality(), c);
        var rightSloped = load(data.byMortality(), c + LANES);
        var leftMortality = all(0);
        var rightMortality = leftMortality;
        for (int a = from; a < to; a++) {
            int at = a * stride + c;
            var survival = all(survivorship[a]);
            var tilt = all(slope[a]);
            var against = tilt.neg();
            var factor = all(perCatch[a]);
            var left = load(byYear, offset[a] + c).fma(survival, load(byCell, at));
            var right = load(byYear, offset[a] + c + LANES).fma(survival, load(byCell, at + LANES));
            leftSum = leftSum.add(left);
            rightSum = rightSum.add(right);
            leftSloped = left.fma(tilt, leftSloped);
            rightSloped = right.fma(tilt, rightSloped);
            leftMortality =
                    leftSum.fma(against, leftSloped).fma(load(catches, at).mul(factor), leftMortality);
            rightMortality = rightSum.fma(against, rightSloped)
                    .fma(load(catches, at + LANES).mul(factor), rightMortality);
        }
        leftSum.intoArray(data.bySurvivors(), c);
        rightSum.intoArray(data.bySurvivors(), c + LANES);
        leftSloped.fma(load(data.survivors(), c), leftMortality).intoArray(data.byMortality(), c);
        rightSloped.fma(load(data.survivors(), c + LANES), rightMortality).intoArray(data.byMortality(), c + LANES);
    }
}
