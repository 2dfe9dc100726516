package org.rorqual.internal.analysis.interval;

import java.util.Locale;

/** A quantity's limits, and how they were got. A side without a limit is NaN. */
public record Interval(double lower, double upper, Method method) {
    static final Interval NONE = new Interval(Double.NaN, Double.NaN, Method.NONE);
    static final Interval WITHHELD = new Interval(Double.NaN, Double.NaN, Method.WITHHELD);

    public enum Method {
        /** From the standard error at the best optimum. */
        HESSIAN,
        /** The union of each optimum's own interval, at what is left of the level. */
        OPTIMA,
        PROFILE,
        /** The range over the points at which the profiles of other quantities end. */
        PROFILE_POINTS,
        /** The model's own, for an area's share. */
        SURVEYS,
        /** No way that was tried gives limits that hold. */
        WITHHELD,
        /** The quantity has no sampling error, or none that is known. */
        NONE;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** 1 if it holds a value and 0 if not; NaN if there is no interval. A profile's open side holds any value. */
    public double covers(double value) {
        return Double.isNaN(lower) && Double.isNaN(upper) ? Double.NaN : value < lower || value > upper ? 0 : 1;
    }

    Interval span(double least, double most, Method by) {
        return new Interval(Math.min(lower, least), Math.max(upper, most), by);
    }
}
