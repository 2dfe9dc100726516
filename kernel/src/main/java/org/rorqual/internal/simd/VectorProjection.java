package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.DOUBLES;
import static org.rorqual.internal.simd.Species.LANES;

import jdk.incubator.vector.DoubleVector;

final class VectorProjection implements Projection {
    @Override
    public void project(CohortGrid grid, double[] survivors, double[] catches, double[] perCatch, double[] numbers) {
        int stride = grid.stride();
        for (int c = 0; c < grid.cohorts(); c += LANES) {
            int block = c & -Lanes.BLOCK;
            int first = grid.firstAge(block, 0);
            int caught = grid.firstAge(block, grid.firstCatch());
            var sum = DoubleVector.fromArray(DOUBLES, survivors, c);
            for (int a = grid.endAge(block) - 1; a >= caught; a--) {
                sum = sum.add(
                        DoubleVector.fromArray(DOUBLES, catches, a * stride + c).mul(perCatch[a]));
                sum.intoArray(numbers, a * stride + c);
            }
            for (int a = first; a < caught; a++) {
                sum.intoArray(numbers, a * stride + c);
            }
        }
    }

    @Override
    public void adjoint(CohortGrid grid, Adjoint data, double[] slope) {
        int stride = grid.stride();
        double[] byYear = data.byYear();
        int[] offset = data.yearOffset();
        double[] survivorship = data.survivorship();
        double[] byCell = data.byCell();
        double[] catches = data.catches();
        double[] perCatch = data.perCatch();
        for (int c = 0; c < grid.cohorts(); c += LANES) {
            int block = c & -Lanes.BLOCK;
            int caught = grid.firstAge(block, grid.firstCatch());
            int end = grid.endAge(block);
            var sum = DoubleVector.zero(DOUBLES);
            var sloped = sum;
            var mortality = sum;
            for (int a = grid.firstAge(block, 0); a < caught; a++) {
                var cell =
                        DoubleVector.fromArray(DOUBLES, byYear, offset[a] + c).mul(survivorship[a]);
                sum = sum.add(cell);
                sloped = sloped.add(cell.mul(slope[a]));
            }
            for (int a = caught; a < end; a++) {
                var cell = DoubleVector.fromArray(DOUBLES, byYear, offset[a] + c)
                        .mul(survivorship[a])
                        .add(DoubleVector.fromArray(DOUBLES, byCell, a * stride + c));
                sum = sum.add(cell);
                sloped = sloped.add(cell.mul(slope[a]));
                var removed =
                        DoubleVector.fromArray(DOUBLES, catches, a * stride + c).mul(perCatch[a]);
                mortality = mortality.add(sloped.sub(sum.mul(slope[a])).mul(removed));
            }
            sum.intoArray(data.bySurvivors(), c);
            mortality
                    .add(sloped.mul(DoubleVector.fromArray(DOUBLES, data.survivors(), c)))
                    .intoArray(data.byMortality(), c);
        }
    }
}
