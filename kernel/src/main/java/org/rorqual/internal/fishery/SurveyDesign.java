package org.rorqual.internal.fishery;

import org.rorqual.internal.simd.Elementary;

/**
 * How an index goes on: {@code X = sum unit N T}, where T is the survival to its time, or the year's mean of that.
 *
 * @param unit by year after the data, of which the last holds from then on, and by age; 0 outside the index's own
 * @param byFishery whether the unit is also multiplied by F over its largest
 * @param timing the share of the year that has passed; NaN for the year's mean
 * @param scale c, which multiplies sigma
 */
public record SurveyDesign(double[][] unit, boolean byFishery, double timing, double scale) {
    /** An index is {@code q X^power exp(sigma c z)}. */
    public record Calibration(double logQ, double power, double sigma) {
        /** Takes c, and a standard normal z. */
        public double logValue(double measured, double scale, double z) {
            return logQ + power * Elementary.log(measured) + sigma * scale * z;
        }
    }

    /** X, in a year after the data that is counted from 1, at a rate f. */
    public double measured(int after, double[] numbers, double f, double[] selectivity, double[] m) {
        double[] own = unit[Math.min(after, unit.length) - 1];
        double sum = 0;
        double largest = 0;
        for (int a = 0; a < selectivity.length; a++) {
            largest = Math.max(largest, selectivity[a]);
            if (own[a] > 0) {
                sum += own[a]
                        * (byFishery ? selectivity[a] : 1)
                        * Survival.toSurvey(timing, f * selectivity[a] + m[a])
                        * numbers[a];
            }
        }
        return byFishery ? sum / largest : sum;
    }
}
