package org.rorqual.internal.math;

import org.rorqual.internal.simd.Elementary;

/**
 * Log gamma and its first two derivatives at one argument, by Stirling's series. They are in the hot path, where sharing
 * the work and the engine's own logarithm makes them several times faster than a library's.
 */
public final class GammaFunctions {
    private static final double SERIES_FROM = 12;

    private double logGamma;
    private double remainder;
    private double digamma;

    /** Evaluates log gamma and digamma at {@code argument > 0}. */
    public GammaFunctions at(double argument) {
        double x = argument;
        double product = 1;
        double derivative = 0;
        for (; x < SERIES_FROM && x > 0; x++) {
            derivative = derivative * x + product;
            product *= x;
        }
        double log = Elementary.log(x);
        double r = 1 / x;
        double s = r * r;
        double tail = r
                * (1.0 / 12
                        - s
                                * (1.0 / 360
                                        - s
                                                * (1.0 / 1260
                                                        - s * (1.0 / 1680 - s * (1.0 / 1188 - s * (691.0 / 360360))))));
        logGamma = (x - 0.5) * log - x + Normal.HALF_LOG_TWO_PI + tail - (product == 1 ? 0 : Elementary.log(product));
        remainder = x == argument
                ? Normal.HALF_LOG_TWO_PI - log / 2 + tail
                : logGamma - argument * (Elementary.log(argument) - 1);
        digamma = log
                - r / 2
                - s
                        * (1.0 / 12
                                - s
                                        * (1.0 / 120
                                                - s
                                                        * (1.0 / 252
                                                                - s
                                                                        * (1.0 / 240
                                                                                - s
                                                                                        * (1.0 / 132
                                                                                                - s
                                                                                                        * (691.0
                                                                                                                / 32760))))))
                - derivative / product;
        return this;
    }

    public double logGamma() {
        return logGamma;
    }

    /** {@code ln Gamma(x) - x ln x + x}, which keeps its digits however large x is. */
    public double remainder() {
        return remainder;
    }

    public double digamma() {
        return digamma;
    }

    public static double trigamma(double argument) {
        double x = argument;
        double sum = 0;
        for (; x < SERIES_FROM && x > 0; x++) {
            sum += 1 / (x * x);
        }
        double r = 1 / x;
        double s = r * r;
        return sum + r + s / 2 + r * s * (1.0 / 6 - s * (1.0 / 30 - s * (1.0 / 42 - s * (1.0 / 30 - s * (5.0 / 66)))));
    }
}
