package org.rorqual.internal.math;

import java.util.Arrays;

/** The spread of one quantity over replicates. Every statistic of an empty sample is NaN. */
public final class Spread {
    private final double[] sorted;
    private final double mean;
    private final double sd;

    /** Takes over the array. */
    public Spread(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value - values[0];
        }
        mean = values.length == 0 ? Double.NaN : values[0] + sum / values.length;
        double squares = 0;
        for (double value : values) {
            squares += (value - mean) * (value - mean);
        }
        sd = values.length < 2 ? Double.NaN : Math.sqrt(squares / (values.length - 1));
        Arrays.sort(values);
        sorted = values;
    }

    public double mean() {
        return mean;
    }

    public double sd() {
        return sd;
    }

    /** Linear between order statistics, as R's quantile does by default. */
    public double quantile(double probability) {
        if (Double.isNaN(mean)) {
            return Double.NaN;
        }
        double position = Math.clamp(probability, 0, 1) * (sorted.length - 1);
        int below = (int) position;
        int above = Math.min(below + 1, sorted.length - 1);
        return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
    }

    /** The Monte Carlo standard error of a quantile: half the distance between those one binomial SD either side. */
    public double quantileError(double probability) {
        double spread = Math.sqrt(probability * (1 - probability) / sorted.length);
        return sorted.length < 2 ? Double.NaN : (quantile(probability + spread) - quantile(probability - spread)) / 2;
    }
}
