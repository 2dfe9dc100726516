package org.rorqual.internal.report.figures;

import java.util.Arrays;

/** A stock's path through the four quarters that a size and a rate of fishing mark out. */
record Kobe(double[] years, double[] ssb, double[] f) {
    Figure over(String sizeName, double size, String rateName, double rate, String basis) {
        double[] x = Arrays.stream(ssb).map(each -> each / size).toArray();
        double[] y = Arrays.stream(f).map(each -> each / rate).toArray();
        double right = end(x);
        double top = end(y);
        int last = x.length - 1;
        return Figure.of(
                "kobe",
                "The Kobe plot, on " + basis
                        + ". At the upper left the stock is too small and fished too hard; at the lower right it is neither.",
                new Panel("", "SSB over " + sizeName, "F over " + rateName)
                        .filling(right, top)
                        .band(new double[] {0, 1}, new double[] {1, 1}, new double[] {top, top}, 1)
                        .band(new double[] {0, 1}, new double[] {0, 0}, new double[] {1, 1}, 4)
                        .band(new double[] {1, right}, new double[] {1, 1}, new double[] {top, top}, 4)
                        .band(new double[] {1, right}, new double[] {0, 0}, new double[] {1, 1}, 2)
                        .hairline(x, y, Panel.BLACK)
                        .points(Long.toString((long) years[0]), new double[] {x[0]}, new double[] {y[0]}, 0)
                        .points(Long.toString((long) years[last]), new double[] {x[last]}, new double[] {y[last]}, 1)
                        .years(x, y, years));
    }

    private static double end(double[] ratios) {
        return 1.1 * Arrays.stream(ratios).filter(Double::isFinite).reduce(1.5, Math::max);
    }
}
