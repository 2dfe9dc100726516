package org.rorqual.internal.report.figures;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Counts in equal bins, without the outer 0.5% of the values on each side. */
public record Histogram(double least, double most, double[] counts) {
    private static final int MOST_BINS = 40;

    public static Histogram of(double[] values) {
        double[] sorted =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        if (sorted.length == 0) {
            return new Histogram(Double.NaN, Double.NaN, new double[1]);
        }
        int tail = sorted.length / 200;
        var histogram = new Histogram(
                sorted[tail],
                sorted[sorted.length - 1 - tail],
                new double[Math.clamp((long) Math.sqrt(sorted.length), 5, MOST_BINS)]);
        Arrays.stream(sorted, tail, sorted.length - tail)
                .forEach(value -> histogram
                        .counts[
                        Math.min(
                                histogram.counts.length - 1, (int) ((value - histogram.least) / histogram.width()))]++);
        return histogram;
    }

    public double width() {
        return (most - least) / counts.length;
    }

    public double top() {
        return Arrays.stream(counts).max().orElseThrow();
    }

    /** Takes the height of one count. */
    public Panel draw(Panel panel, double unit) {
        double[] x = IntStream.range(0, 2 * counts.length)
                .mapToDouble(i -> least + width() * Math.ceilDiv(i, 2))
                .toArray();
        double[] y = IntStream.range(0, x.length)
                .mapToDouble(i -> unit * counts[i / 2])
                .toArray();
        return panel.band(x, new double[x.length], y, 0).line("", x, y, 0);
    }
}
