package org.rorqual.internal.model.vpa.state;

import org.rorqual.internal.math.Jet;

/** Keeps a value positive: below the floor f, x becomes {@code f / (2 - x / f)}, which joins x smoothly. */
public final class SoftFloor {
    private SoftFloor() {}

    public static double of(double x, double floor) {
        return x >= floor ? x : floor * floor / (2 * floor - x);
    }

    /** The derivative of the logarithm of the result. */
    public static double logSlope(double x, double floor) {
        return 1 / (x >= floor ? x : 2 * floor - x);
    }

    /** The second derivative of the logarithm of the result. */
    public static double logCurvature(double x, double floor) {
        double slope = logSlope(x, floor);
        return x >= floor ? -slope * slope : slope * slope;
    }

    static Jet apply(Jet x, double floor) {
        if (x.value() >= floor) {
            return x;
        }
        double value = of(x.value(), floor);
        double slope = logSlope(x.value(), floor);
        return x.apply(value, value * slope, 2 * value * slope * slope);
    }
}
