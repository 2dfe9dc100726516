package org.rorqual.internal.analysis.sample;

import org.rorqual.internal.simd.Elementary;

/**
 * Maps the whole line into an interval, and leaves its interior nearly as it is. A logit would bend the straight ridges
 * between parameters, which the metric can otherwise follow.
 *
 * <pre>
 * x       = y + softness (softplus((lower - y) / softness) - softplus((y - upper) / softness))
 * dx / dy = constant / ((1 + exp((lower - y) / softness)) (1 + exp((y - upper) / softness)))
 * </pre>
 *
 * Either bound may be infinite. Holds the results for the last y.
 */
final class SoftBounds {
    private static final double FAR = 37;

    private final double lower;
    private final double upper;
    private final double softness;
    private final double constant;
    double slope;

    /** {@code -ln(dx / dy)}, and its derivative. */
    double cost;

    double costSlope;

    SoftBounds(double lower, double upper, double softness) {
        this.lower = lower;
        this.upper = upper;
        this.softness = softness;
        constant = 1 - Elementary.exp((lower - upper) / softness);
    }

    double toInterval(double y) {
        double below = (lower - y) / softness;
        double above = (y - upper) / softness;
        double under = tail(below);
        double over = tail(above);
        double lowShare = logistic(below);
        double highShare = logistic(above);
        slope = constant * logistic(-below) * logistic(-above);
        cost = Math.max(below, 0) + under + Math.max(above, 0) + over;
        costSlope = (highShare - lowShare) / softness;
        return Math.clamp(Math.clamp(y, lower, upper) + softness * (under - over), lower, upper);
    }

    /** Softplus less its asymptote. */
    private static double tail(double t) {
        double small = Math.abs(t) > FAR ? 0 : Elementary.exp(-Math.abs(t));
        return small < 1e-5 ? small - small * small / 2 : Elementary.log(1 + small);
    }

    private static double logistic(double t) {
        return t > FAR ? 1 : t < -FAR ? 0 : 1 / (1 + Elementary.exp(-t));
    }

    /** The inverse, for a value that is first moved a little inside. */
    double fromInterval(double x) {
        double inside = Math.clamp(x, lower + softness / 4, upper - softness / 4);
        return inside
                + softness
                        * (Elementary.log(1 - Elementary.exp((lower - inside) / softness))
                                - Elementary.log(1 - Elementary.exp((inside - upper) / softness)));
    }
}
