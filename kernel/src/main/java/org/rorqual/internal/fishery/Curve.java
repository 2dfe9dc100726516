package org.rorqual.internal.fishery;

import org.rorqual.internal.math.yearly.Formula;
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

    /** The log of {@link #shape}, as a formula that can be differentiated. The hockey stick's corner is rounded within {@code corner} of ln b. */
    public Formula logShape(Formula logB, Formula ssb, double corner) {
        return switch (this) {
            case HOCKEY_STICK -> ssb.log().min(logB, corner);
            case BEVERTON_HOLT -> ssb.inverse().plus(logB.exp()).log().times(-1);
            case RICKER -> ssb.log().minus(logB.exp().times(ssb));
            case MEAN -> ssb.times(0);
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
