package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Fused.fma;

final class ScalarBackProjection implements BackProjection {
    @Override
    public void project(
            CohortGrid grid, int firstYear, double[] survivors, double[] catches, double[] perCatch, double[] numbers) {
        int stride = grid.stride();
        for (int c = 0; c < grid.cohorts(); c++) {
            int caught = grid.firstAge(c, grid.firstCatch());
            double sum = survivors[c];
            for (int a = grid.endAge(c) - 1; a >= caught; a--) {
                sum = fma(catches[a * stride + c], perCatch[a], sum);
                numbers[a * stride + c] = sum;
            }
            for (int a = grid.firstAge(c, firstYear); a < caught; a++) {
                numbers[a * stride + c] = sum;
            }
            numbers[c] = sum;
        }
    }

    @Override
    public void bySurvivors(CohortGrid grid, Adjoint data, int first) {
        int caught = grid.firstAge(first, grid.firstCatch());
        for (int c = first; c < first + Lanes.BLOCK; c++) {
            double byYear = 0;
            double byCell = 0;
            for (int a = grid.firstAge(c, 0); a < grid.endAge(c); a++) {
                byYear = fma(data.byYear()[data.yearOffset()[a] + c], data.survivorship()[a], byYear);
                if (a >= caught) {
                    byCell += data.byCell()[a * grid.stride() + c];
                }
            }
            data.bySurvivors()[c] = byYear + byCell;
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
            int caught = grid.firstAge(c, grid.firstCatch());
            int end = grid.endAge(c);
            double sum = 0;
            double sloped = 0;
            double mortality = 0;
            for (int a = grid.firstAge(c, 0); a < caught; a++) {
                sum = fma(byYear[offset[a] + c], survivorship[a], sum);
                sloped = fma(byYear[offset[a] + c], survivorship[a] * slope[a], sloped);
            }
            for (int a = caught; a < end; a++) {
                double cell = fma(byYear[offset[a] + c], survivorship[a], byCell[a * stride + c]);
                sum += cell;
                sloped = fma(cell, slope[a], sloped);
                mortality = fma(fma(sum, -slope[a], sloped), catches[a * stride + c] * perCatch[a], mortality);
            }
            data.bySurvivors()[c] = sum;
            data.byMortality()[c] = fma(sloped, data.survivors()[c], mortality);
        }
    }
}
