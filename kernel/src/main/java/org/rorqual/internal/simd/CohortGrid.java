package org.rorqual.internal.simd;

/**
 * The shape of a matrix with one row per age and one column per cohort, oldest cohort first. In it a cohort is a
 * column, so lanes run across cohorts, and a year is a diagonal, so a shifted load runs across years.
 *
 * @param firstCatch the first year with a catch; earlier cells are not read for catches
 */
public record CohortGrid(int ages, int years, int firstCatch, int cohorts, int stride) {
    /** The cohorts that the projection takes together, through the same ages. */
    static final int TILE = 2 * Lanes.BLOCK;

    public static CohortGrid of(int ages, int years, int firstCatch) {
        int cohorts = Math.ceilDiv(ages - 1 + years, TILE) * TILE;
        return new CohortGrid(
                ages, years, firstCatch, cohorts, Lanes.stride(Math.max(cohorts, ages - 1 + years + TILE)));
    }

    /**
     * The first year whose cells a gradient needs, on a block's edge. Before any catch a cohort's cells are all equal, so
     * its cell at the first age stands for the earlier ones.
     */
    public int firstNeeded() {
        return firstCatch < TILE || years - firstCatch < TILE ? 0 : firstCatch & -Lanes.BLOCK;
    }

    public int size() {
        return ages * stride;
    }

    public int cohort(int year, int age) {
        return year - age + ages - 1;
    }

    public int cell(int year, int age) {
        return age * stride + cohort(year, age);
    }

    /** The youngest age at which a cohort of this one's tile has reached {@code year}. */
    int firstAge(int cohort, int year) {
        return Math.max(0, Math.min(year + ages - (cohort & -TILE) - TILE, endAge(cohort)));
    }

    /** One past the oldest age that a cohort of this one's tile reaches by the last year. */
    int endAge(int cohort) {
        return Math.min(ages, years + ages - 1 - (cohort & -TILE));
    }
}
