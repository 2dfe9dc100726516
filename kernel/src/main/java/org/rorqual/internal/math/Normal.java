package org.rorqual.internal.math;

/** The normal distribution, whose negative log density is {@code z^2 / 2 + ln sd + ln(2 pi) / 2}. */
public final class Normal {
    /** ln(2 pi) / 2, to the nearest double. */
    public static final double HALF_LOG_TWO_PI = 0.9189385332046728;

    /** The quantile of a two-sided 95% interval. */
    public static final double Z_95 = 1.959963984540054;

    private Normal() {}
}
