package org.rorqual.internal.future;

/**
 * A result, which is NaN if it does not exist.
 *
 * @param error its Monte Carlo standard error, if it is simulated
 */
public record Value(double value, boolean simulated, double error) {
    public static Value exact(double value) {
        return new Value(value, false, Double.NaN);
    }

    public static Value simulated(double value, double error) {
        return new Value(value, true, Double.isNaN(value) ? Double.NaN : error);
    }
}
