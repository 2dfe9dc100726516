package org.rorqual.internal.infer;

import java.io.Serializable;

/**
 * The result of one unit of a sweep, as it is checkpointed and sent between processes.
 *
 * @param failure why the unit failed; empty if it did not
 * @param bounds the parameters that ended on a bound
 * @param series trajectories, in single precision to keep 100,000 replicates in memory
 */
public record Row(int key, String failure, String bounds, double[] values, float[] series) implements Serializable {
    public static final String BETWEEN_BOUNDS = "; ";
    private static final double[] NO_VALUES = {};
    private static final float[] NO_SERIES = {};

    static Row of(int key, double[] values) {
        return new Row(key, "", "", values, NO_SERIES);
    }

    static Row failed(int key, String reason) {
        return new Row(key, reason, "", NO_VALUES, NO_SERIES);
    }

    public boolean failed() {
        return !failure.isEmpty();
    }

    /** Whether two rows agree in their outcome and first value, to more than any minimiser's tolerance. */
    boolean resembles(Row other) {
        return values.length == other.values.length
                && (values.length == 0 || !(Math.abs(values[0] - other.values[0]) > 1e-4 * Math.abs(values[0]) + 1e-6));
    }
}
