package org.rorqual.internal.stock;

/**
 * The animals of one age group that were aged in a year. An empty label means that the sample is not split by it.
 *
 * @param origin the stratum or the fleet that they came from
 */
public record AgeSample(String origin, int year, String school, String sex, AgeGroup ages, double animals) {}
