package org.rorqual.internal.simd;

final class ScalarProjection implements Projection {
    @Override
    public void project(CohortGrid grid, double[] survivors, double[] catches, double[] perCatch, double[] numbers) {
        int stride = grid.stride();
        for (int c = 0; c < grid.cohorts(); c++) {
            int block = c & -Lanes.BLOCK;
            int first = grid.firstAge(block, 0);
            int caught = grid.firstAge(block, grid.firstCatch());
            double sum = survivors[c];
            for (int a = grid.endAge(block) - 1; a >= caught; a--) {
                sum += catches[a * stride + c] * perCatch[a];
                numbers[a * stride + c] = sum;
            }
            for (int a = first; a < caught; a++) {
                numbers[a * stride + c] = sum;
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
        for (int c = 0; c < grid.cohorts(); c++) {
            int block = c & -Lanes.BLOCK;
            int caught = grid.firstAge(block, grid.firstCatch());
            int end = grid.endAge(block);
            double sum = 0;
            double sloped = 0;
            double mortality = 0;
            for (int a = grid.firstAge(block, 0); a < caught; a++) {
                double cell = byYear[offset[a] + c] * survivorship[a];
                sum += cell;
                sloped += cell * slope[a];
            }
            for (int a = caught; a < end; a++) {
                double cell = byYear[offset[a] + c] * survivorship[a] + byCell[a * stride + c];
                sum += cell;
                sloped += cell * slope[a];
                mortality += (sloped - sum * slope[a]) * (catches[a * stride + c] * perCatch[a]);
            }
            data.bySurvivors()[c] = sum;
            data.byMortality()[c] = mortality + sloped * data.survivors()[c];
        }
    }
}
