package org.rorqual.internal.simd;

/** Back-projection of cohorts, on numbers divided by survivorship, where it is a running sum of catches. */
public interface Projection {
    /**
     * Sets {@code numbers[a][c] = survivors[c] + sum(b >= a) catches[b][c] * perCatch[b]}, for the first age of every
     * cohort and for all ages from {@code firstYear}.
     */
    void project(
            CohortGrid grid, int firstYear, double[] survivors, double[] catches, double[] perCatch, double[] numbers);

    /**
     * The adjoint of {@link #project}, for one mortality parameter.
     *
     * @param slope by age, the derivative of log survivorship with respect to that parameter
     */
    void adjoint(CohortGrid grid, Adjoint data, double[] slope);

    /**
     * The operands of the adjoint. The objective's derivative for a cell of {@code numbers} is
     * {@code survivorship[a] * byYear[yearOffset[a] + c] + byCell[a][c]}; {@code byCell} is zero before the first catch.
     *
     * @param bySurvivors receives the derivative for each cohort's survivors
     * @param byMortality receives each cohort's part of the derivative for the mortality parameter
     */
    record Adjoint(
            double[] survivors,
            double[] catches,
            double[] perCatch,
            double[] survivorship,
            double[] byYear,
            int[] yearOffset,
            double[] byCell,
            double[] bySurvivors,
            double[] byMortality) {}
}
