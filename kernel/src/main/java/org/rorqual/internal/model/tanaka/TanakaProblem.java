package org.rorqual.internal.model.tanaka;

import java.util.Arrays;
import java.util.List;

/**
 * A checked problem for the average mortality.
 *
 * @param interval years between two surveys of a stratum
 * @param rounds for each round of surveys, the cells of all strata
 * @param lowerAges the ages b; the first is the one reported as M and X
 * @param trends the models of the trend to choose from
 * @param draws the size of the bootstrap behind the standard errors
 */
public record TanakaProblem(
        int interval,
        List<String> strata,
        List<List<Cell>> rounds,
        List<Integer> lowerAges,
        List<Trend> trends,
        int draws) {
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

    public enum Variance {
        SEPARATE,
        COMMON,
        NONE
    }

    /** One model of the trend: whether r is estimated, and the form of the additional variance. */
    public record Trend(boolean freeRate, Variance variance) {
        public String label() {
            return (freeRate ? "r estimated, " : "r = 0, ")
                    + switch (variance) {
                        case SEPARATE -> "v by stratum";
                        case COMMON -> "v common";
                        case NONE -> "v = 0";
                    };
        }
    }
}
