package org.rorqual.internal.math;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.distribution.TDistribution;

/** Student's t. */
public final class Student {
    // A quantile costs more than a refit of a small model, and replicates all ask for the same one.
    private static final Map<List<Double>, Double> QUANTILES = new ConcurrentHashMap<>();

    private Student() {}

    /** The upper end of the central interval that holds a share of the distribution. */
    public static double quantile(double freedom, double level) {
        return QUANTILES.computeIfAbsent(
                List.of(freedom, level),
                _ -> new TDistribution(null, freedom, 1e-12).inverseCumulativeProbability((1 + level) / 2));
    }
}
