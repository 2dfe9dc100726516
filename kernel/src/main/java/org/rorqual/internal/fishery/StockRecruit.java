package org.rorqual.internal.fishery;

import org.rorqual.internal.simd.Elementary;

/**
 * A fitted curve. Recruits are {@code g(S) exp(d - k)}, with {@code d = rho d + e}.
 *
 * @param b NaN for the mean
 * @param sigma the SD of e
 * @param bias k
 * @param ssb of each fitted year, with its residual {@code ln R - ln g(S)}
 */
public record StockRecruit(
        Curve curve,
        double a,
        double b,
        Bound bound,
        double sigma,
        double rho,
        double bias,
        double aicc,
        double[] ssb,
        double[] residuals) {
    /** Where an estimated b ended. */
    public enum Bound {
        NONE,
        LOWER,
        UPPER
    }

    public double recruits(double spawners) {
        return a * curve.shape(b, spawners);
    }

    /** It is 0 where there are no spawners or no recruits to compare. */
    public double residual(double recruits, double spawners) {
        double residual = Elementary.log(recruits / recruits(spawners));
        return Double.isNaN(residual) ? 0 : residual;
    }

    public boolean isFinite() {
        return Double.isFinite(a + sigma + rho + bias) && a > 0;
    }
}
