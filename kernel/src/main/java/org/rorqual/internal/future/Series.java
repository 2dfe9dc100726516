package org.rorqual.internal.future;

/** What a run records in each of some years. */
public record Series(String name, Kind kind, int firstYear, int lastYear) {
    /** The animals or weight removed, which every stock records. */
    public static final String CATCH = "catch";

    public enum Kind {
        /** Summarised by its mean and percentiles. */
        AMOUNT,
        /** 1 where the stock could not give the catch that was asked of it, and else 0. Summarised as a share. */
        SHORTFALL,
        /** 1 where the assessment failed, and else 0. Summarised as a share. */
        FAILURE
    }

    public static Series amount(String name, int firstYear, int lastYear) {
        return new Series(name, Kind.AMOUNT, firstYear, lastYear);
    }

    public int years() {
        return Math.max(0, lastYear - firstYear + 1);
    }

    public boolean has(int year) {
        return year >= firstYear && year <= lastYear;
    }
}
