package org.rorqual.internal.simd;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Back-projection of cohorts, on numbers divided by survivorship, where it is a running sum of catches. */
public interface BackProjection extends Kernel {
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

    /** Fills the adjoint's {@code bySurvivors} alone, for the block of cohorts that starts at {@code first}. */
    void bySurvivors(CohortGrid grid, Adjoint data, int first);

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

    @Override
    default List<IntConsumer> exercises() {
        double[] ones = Lanes.ones(EXERCISE_LENGTH);
        double[] out = new double[EXERCISE_LENGTH];
        int[] rows = IntStream.range(0, 24).toArray();
        var grid = CohortGrid.of(24, 36, 24);
        var data = new Adjoint(ones, ones, ones, ones, ones, rows, ones, out, out);
        return List.of(
                round -> project(grid, round % 24, ones, ones, ones, out),
                _ -> adjoint(grid, data, ones),
                round -> bySurvivors(grid, data, 8 * (round % 8)));
    }
}
