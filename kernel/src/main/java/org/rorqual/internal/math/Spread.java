package org.rorqual.internal.math;

/** The spread of one quantity over replicates. Every statistic of an empty sample is NaN. Not thread-safe. */
public final class Spread {
    private final OrderStatistics ranked;
    private final double mean;
    private final double sd;

    public Spread(double[] values) {
        double sum = 0;
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            sum += value - values[0];
            least = value < least ? value : least;
            most = value > most ? value : most;
        }
        mean = values.length == 0 ? Double.NaN : values[0] + sum / values.length;
        double squares = 0;
        for (double value : values) {
            squares += (value - mean) * (value - mean);
        }
        sd = values.length < 2 ? Double.NaN : Math.sqrt(squares / (values.length - 1));
        ranked = Double.isNaN(mean) ? new OrderStatistics(values, 0, 0) : new OrderStatistics(values, least, most);
    }

    public int size() {
        return ranked.size();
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
        double position = Math.clamp(probability, 0, 1) * (ranked.size() - 1);
        int below = (int) position;
        int above = Math.min(below + 1, ranked.size() - 1);
        double lower = ranked.at(below);
        return lower + (position - below) * (ranked.at(above) - lower);
    }

    /** The Monte Carlo standard error of a quantile: half the distance between those one binomial SD either side. */
    public double quantileError(double probability) {
        double spread = Math.sqrt(probability * (1 - probability) / ranked.size());
        return ranked.size() < 2 ? Double.NaN : (quantile(probability + spread) - quantile(probability - spread)) / 2;
    }
}
