package org.rorqual.internal.model.tanaka;

import java.util.Arrays;
import java.util.List;

/**
 * The settings of the average mortality, bound to data.
 *
 * @param rounds for each round of surveys, the cells of all strata
 */
public record TanakaProblem(TanakaSpecification settings, List<List<Cell>> rounds) {
    /**
     * One stratum and school size in one survey.
     *
     * @param aged the numbers aged, by sex and then by age; a single row if the sexes are not split
     */
    public record Cell(int stratum, int year, double estimate, double cv, double[][] aged) {
        double animals() {
            return Arrays.stream(aged).flatMapToDouble(Arrays::stream).sum();
        }
    }
}
