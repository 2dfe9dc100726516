package org.rorqual.internal.simd;

/**
 * The shape of a matrix with one row per age and one column per cohort, oldest cohort first. In it a cohort is a
 * column, so lanes run across cohorts, and a year is a diagonal, so a shifted load runs across years.
 *
 * @param firstCatch the first year with a catch; earlier cells are not read for catches
 */
public record CohortGrid(int ages, int years, int firstCatch, int cohorts, int stride) {
    public static CohortGrid of(int ages, int years, int firstCatch) {
        int cohorts = Lanes.pad(ages - 1 + years);
        return new CohortGrid(ages, years, firstCatch, cohorts, Lanes.stride(cohorts + 2 * Lanes.BLOCK));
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

    /** The youngest age at which a cohort of the block that starts at {@code cohort} has reached {@code year}. */
    int firstAge(int cohort, int year) {
        return Math.clamp((long) year + ages - cohort - Lanes.BLOCK, 0, endAge(cohort));
    }

    /** One past the oldest age that a cohort of the block reaches by the last year. */
    int endAge(int cohort) {
        return Math.min(ages, years + ages - 1 - cohort);
    }
}
