package org.rorqual.internal.fishery;

import org.rorqual.internal.simd.Elementary;

/** A stock-recruitment curve {@code g(S) = a shape(S)}. */
public enum Curve {
    HOCKEY_STICK("hockey-stick"),
    BEVERTON_HOLT("beverton-holt"),
    RICKER("ricker"),
    MEAN("mean");

    public final String word;

    Curve(String word) {
        this.word = word;
    }

    /** {@code min(S, b)}, {@code S / (1 + b S)}, {@code S exp(-b S)} or 1. */
    public double shape(double b, double ssb) {
        return switch (this) {
            case HOCKEY_STICK -> Math.min(ssb, b);
            case BEVERTON_HOLT -> ssb / (1 + b * ssb);
            case RICKER -> ssb * Elementary.exp(-b * ssb);
            case MEAN -> 1;
        };
    }

    /**
     * {@code h = ln shape}, from {@code t = ln b} and {@code s = ln S}. It fills h_s, h_ss, h_sss and h_t. For every curve
     * {@code h_st = h_tt = h_ss} and {@code h_sst = h_sss}. At the hockey stick's corner the flat side counts.
     */
    public double logShape(double t, double s, double[] slopes) {
        double u = this == BEVERTON_HOLT || this == RICKER ? Elementary.exp(t + s) : 0;
        double p = this == BEVERTON_HOLT ? u / (1 + u) : u;
        boolean flat = this == MEAN || (this == HOCKEY_STICK && s >= t);
        slopes[0] = flat ? 0 : 1 - p;
        slopes[1] = this == BEVERTON_HOLT ? -p / (1 + u) : -p;
        slopes[2] = this == BEVERTON_HOLT ? slopes[1] * (1 - 2 * p) : -p;
        slopes[3] = flat && this != MEAN ? 1 : -p;
        return switch (this) {
            case HOCKEY_STICK -> Math.min(s, t);
            case BEVERTON_HOLT -> s - Elementary.log(1 + u);
            case RICKER -> s - u;
            case MEAN -> 0;
        };
    }

    /** The SSB that replaces itself, where {@code gain = a SPR} is at least 1. */
    double equilibrium(double b, double gain) {
        return switch (this) {
            case HOCKEY_STICK -> b * gain;
            case BEVERTON_HOLT -> (gain - 1) / b;
            case RICKER -> StrictMath.log(gain) / b;
            case MEAN -> gain;
        };
    }
}
