package org.rorqual.internal.report.figures;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** One chart in the house style. A layer with an empty name stays out of the legend; points that are not finite are skipped. */
public final class Panel implements Drawing {
    /** The colour index of neutral layers. */
    public static final int BLACK = -1;

    // Okabe and Ito's colour-blind-safe palette, without its yellow. Dashes and markers repeat the distinction.
    private static final int[] PALETTE = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9};
    private static final float[][] DASHES = {{}, {7, 4}, {2, 3}, {9, 3, 2, 3}};
    private static final List<Marker> MARKERS =
            List.of(SeriesMarkers.CIRCLE, SeriesMarkers.TRIANGLE_UP, SeriesMarkers.SQUARE, SeriesMarkers.DIAMOND);

    /** XChart never finds the ticks of an axis whose numbers are very large, or whose ends hardly differ. */
    private static final double HUGE = 1e100;

    private static final double NARROWEST = 1e-5;

    private static final String NUMBER = "#,##0.######";

    private final XYChart chart = new XYChart(1, 1);
    private final XYStyler style = chart.getStyler();
    private final DoubleSummaryStatistics across = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics up = new DoubleSummaryStatistics();
    private List<String> rowNames = List.of();
    private final Map<String, double[][]> data = new LinkedHashMap<>();
    private int named;
    private int legendLength;

    public Panel(String title, String xLabel, String yLabel) {
        chart.setTitle(title);
        chart.setXAxisTitle(xLabel);
        chart.setYAxisTitle(yLabel);
        var font = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
        style.setChartBackgroundColor(Color.WHITE)
                .setPlotBackgroundColor(Color.WHITE)
                .setPlotBorderColor(Color.DARK_GRAY)
                .setLegendBorderColor(Color.WHITE)
                .setChartTitleVisible(!title.isEmpty())
                .setChartTitleFont(font.deriveFont(Font.BOLD, 13))
                .setLegendFont(font)
                .setLegendPadding(6)
                .setMarkerSize(7)
                .setPlotContentSize(0.95)
                .setLocale(Locale.US);
        style.setAxisTitleFont(font.deriveFont(13f))
                .setAxisTickLabelsFont(font)
                .setPlotGridLinesVisible(false)
                .setPlotTicksMarksVisible(false);
        style.setXAxisDecimalPattern(xLabel.startsWith("Year") ? "0.#" : NUMBER).setYAxisDecimalPattern(NUMBER);
        style.setYAxisLabelAlignment(AxesChartStyler.TextAlignment.Right)
                .setXAxisTickMarkSpacingHint(xLabel.startsWith("Year") ? 85 : 60);
    }

    private static Color colour(int index, int alpha) {
        return new Color((index < 0 ? 0x222222 : PALETTE[index % PALETTE.length]) | alpha << 24, true);
    }

    private Optional<XYSeries> add(String name, double[] x, double[] y, XYSeriesRenderStyle render) {
        int[] kept = IntStream.range(0, x.length)
                .filter(i -> Math.abs(x[i]) + Math.abs(y[i]) < HUGE)
                .toArray();
        if (kept.length == 0) {
            return Optional.empty();
        }
        for (int i : kept) {
            across.accept(x[i]);
            up.accept(y[i]);
        }
        String layer = "layer " + data.size();
        double[][] points = {
            Arrays.stream(kept).mapToDouble(i -> x[i]).toArray(),
            Arrays.stream(kept).mapToDouble(i -> y[i]).toArray()
        };
        data.put(layer, points);
        XYSeries series = chart.addSeries(layer, points[0], points[1]);
        series.setXYSeriesRenderStyle(render).setMarker(SeriesMarkers.NONE).setShowInLegend(!name.isEmpty());
        if (!name.isEmpty()) {
            series.setLabel(name);
            named++;
            legendLength += name.length() + 7;
        }
        return Optional.of(series);
    }

    private Panel stroke(String name, double[] x, double[] y, Color colour, float width, float[] dashes) {
        var stroke = new BasicStroke(
                width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 10, dashes.length == 0 ? null : dashes, 0);
        add(name, x, y, XYSeriesRenderStyle.Line)
                .ifPresent(series -> series.setLineStyle(stroke).setLineColor(colour));
        return this;
    }

    public Panel line(String name, double[] x, double[] y, int colour) {
        return stroke(
                name,
                x,
                y,
                colour(colour, 255),
                colour == BLACK ? 2.2f : 1.8f,
                DASHES[Math.max(0, colour) % DASHES.length]);
    }

    /** A thin dashed line that marks a level or a limit. */
    public Panel guide(String name, double x0, double y0, double x1, double y1) {
        return stroke(name, new double[] {x0, x1}, new double[] {y0, y1}, Color.GRAY, 1, new float[] {4, 3});
    }

    public Panel points(String name, double[] x, double[] y, int colour) {
        add(name, x, y, XYSeriesRenderStyle.Scatter)
                .ifPresent(series -> series.setMarker(MARKERS.get(Math.max(0, colour) % MARKERS.size()))
                        .setMarkerColor(colour(colour, 255)));
        return this;
    }

    /** Open circles, to set values apart from the points. */
    Panel rings(String name, double[] x, double[] y) {
        add(name, x, y, XYSeriesRenderStyle.Scatter)
                .ifPresent(series -> series.setMarker(circle(4.5, false)).setMarkerColor(colour(BLACK, 255)));
        return this;
    }

    /** A thin line without dashes, for many that overlap. */
    public Panel hairline(double[] x, double[] y, int colour) {
        return stroke("", x, y, colour(colour, 200), 0.7f, DASHES[0]);
    }

    /** Many small pale points. */
    public Panel cloud(double[] x, double[] y) {
        Marker dot = new Marker() {
            @Override
            public void paint(Graphics2D g, double xOffset, double yOffset, int size) {
                g.fillOval((int) Math.round(xOffset) - 2, (int) Math.round(yOffset) - 2, 4, 4);
            }
        };
        add("", x, y, XYSeriesRenderStyle.Scatter)
                .ifPresent(series -> series.setMarker(dot).setMarkerColor(colour(0, 110)));
        return this;
    }

    public Panel withoutYTicks() {
        style.setYAxisTicksVisible(false);
        return this;
    }

    public Panel errorBars(double[] x, double[] lower, double[] upper, int colour) {
        for (int i = 0; i < x.length; i++) {
            stroke("", new double[] {x[i], x[i]}, new double[] {lower[i], upper[i]}, colour(colour, 255), 1, DASHES[0]);
        }
        return this;
    }

    public Panel band(double[] x, double[] lower, double[] upper, int colour) {
        int[] kept = IntStream.range(0, x.length)
                .filter(i -> Double.isFinite(lower[i] + upper[i]))
                .toArray();
        int n = kept.length;
        IntUnaryOperator around = i -> kept[i < n ? i : 2 * n - 1 - i];
        double[] xs = IntStream.range(0, 2 * n)
                .mapToDouble(i -> x[around.applyAsInt(i)])
                .toArray();
        double[] ys = IntStream.range(0, 2 * n)
                .mapToDouble(i -> (i < n ? lower : upper)[around.applyAsInt(i)])
                .toArray();
        add("", xs, ys, XYSeriesRenderStyle.PolygonArea)
                .ifPresent(series -> series.setLineColor(colour(colour, 0)).setFillColor(colour(colour, 55)));
        return this;
    }

    /** Takes the radius in pixels. */
    private static Marker circle(double radius, boolean filled) {
        return new Marker() {
            @Override
            public void paint(Graphics2D g, double xOffset, double yOffset, int size) {
                var circle = new Ellipse2D.Double(xOffset - radius, yOffset - radius, 2 * radius, 2 * radius);
                g.setStroke(new BasicStroke(1.2f));
                if (filled) {
                    g.fill(circle);
                } else {
                    g.draw(circle);
                }
            }
        };
    }

    Panel bubble(double x, double y, double radius, boolean filled) {
        add("", new double[] {x}, new double[] {y}, XYSeriesRenderStyle.Scatter)
                .ifPresent(series -> series.setMarker(circle(radius, filled))
                        .setMarkerColor(filled ? colour(0, 190) : colour(1, 255)));
        return this;
    }

    public Panel fromZero() {
        style.setYAxisMin(0.0);
        return this;
    }

    Panel yRange(double least, double most) {
        style.setYAxisMin(least).setYAxisMax(most);
        return this;
    }

    /** Turns the whole numbers 0, 1, ... of the vertical axis into named rows, and sets the range of the other. */
    public Panel rows(List<String> names, double from, double to) {
        rowNames = names;
        style.setYAxisTicksVisible(false).setXAxisMin(from).setXAxisMax(to);
        for (int i = 1; i < names.size(); i++) {
            stroke("", new double[] {from, to}, new double[] {i - 0.5, i - 0.5}, Color.LIGHT_GRAY, 0.5f, DASHES[0]);
        }
        return yRange(-0.5, names.size() - 0.5);
    }

    @Override
    public boolean isEmpty() {
        return data.isEmpty();
    }

    /** Three points that span a range, or a little more where it has no width. */
    private static double[] uneven(DoubleSummaryStatistics range) {
        double size = Math.max(Math.abs(range.getMin()), Math.abs(range.getMax()));
        double more =
                range.getMax() - range.getMin() > NARROWEST * size + 1 / HUGE ? 0 : size > 1 / HUGE ? size / 1000 : 1;
        double least = range.getMin() - more;
        double most = range.getMax() + more;
        return new double[] {least, least + (most - least) / Math.PI, most};
    }

    /** The power of ten that keeps an axis's labels short. */
    private static int power(DoubleSummaryStatistics range) {
        double size = Math.max(Math.abs(range.getMin()), Math.abs(range.getMax()));
        return size >= 1e7 || size < 1e-3 ? 3 * (int) Math.floor(StrictMath.log10(size) / 3) : 0;
    }

    private void rescale() {
        double x = StrictMath.pow(10, power(across));
        double y = StrictMath.pow(10, power(up));
        data.forEach((name, points) -> chart.updateXYSeries(
                name,
                Arrays.stream(points[0]).map(each -> each / x).toArray(),
                Arrays.stream(points[1]).map(each -> each / y).toArray(),
                null));
        chart.setXAxisTitle(chart.getXAxisTitle() + (x == 1 ? "" : ", in units of 1e" + power(across)));
        chart.setYAxisTitle(
                chart.getYAxisTitle() + (y == 1 || !style.isYAxisTicksVisible() ? "" : ", in units of 1e" + power(up)));
        Optional.ofNullable(style.getXAxisMin()).ifPresent(least -> style.setXAxisMin(least / x));
        Optional.ofNullable(style.getXAxisMax()).ifPresent(most -> style.setXAxisMax(most / x));
        Optional.ofNullable(style.getYAxisMin()).ifPresent(least -> style.setYAxisMin(least / y));
        Optional.ofNullable(style.getYAxisMax()).ifPresent(most -> style.setYAxisMax(most / y));
    }

    @Override
    public void paint(Graphics2D graphics, int width, int height) {
        // XChart puts ticks at evenly spaced data, not at round numbers, unless some series is uneven.
        add("", uneven(across), uneven(up), XYSeriesRenderStyle.Scatter);
        rescale();
        boolean below = legendLength * 6.6 < width - 70;
        style.setLegendVisible(named > 0)
                .setLegendPosition(below ? Styler.LegendPosition.OutsideS : Styler.LegendPosition.OutsideE)
                .setLegendLayout(below ? Styler.LegendLayout.Horizontal : Styler.LegendLayout.Vertical);
        var metrics = graphics.getFontMetrics(style.getLegendFont());
        int margin = rowNames.stream()
                .mapToInt(name -> Math.min(width / 2, metrics.stringWidth(name) + 8))
                .max()
                .orElse(0);
        chart.paint((Graphics2D) graphics.create(margin, 0, width - margin, height), width - margin, height);
        graphics.setFont(style.getLegendFont());
        graphics.setColor(colour(BLACK, 255));
        for (int i = 0; i < rowNames.size(); i++) {
            graphics.drawString(
                    rowNames.get(i),
                    margin - metrics.stringWidth(rowNames.get(i)) + 4,
                    (int) chart.getScreenYFromChart(i) + 4);
        }
    }
}
