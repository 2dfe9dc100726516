package org.rorqual.internal.report.figures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.rorqual.internal.report.figures.Layer.Kind;
import org.rorqual.internal.report.figures.Layer.Style;
import org.rorqual.internal.report.text.Numeral;

/** Builds one chart in the house style. A layer with an empty name stays out of the legend; points that are not finite are skipped. */
public final class Panel implements Drawing {
    /** The colour index of neutral layers. */
    public static final int BLACK = -1;

    static final int INK = 0x222222;

    // Okabe and Ito's colour-blind-safe palette, without its yellow. Dashes and markers repeat the distinction.
    private static final int[] PALETTE = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9};
    private static final List<List<Integer>> DASHES =
            List.of(List.of(), List.of(7, 4), List.of(2, 3), List.of(9, 3, 2, 3));
    private static final List<Kind> MARKERS = List.of(Kind.CIRCLES, Kind.TRIANGLES, Kind.SQUARES, Kind.DIAMONDS);
    private static final double[] NONE = {};

    private final String title;
    private final String xLabel;
    private final String yLabel;
    private final List<Layer> layers = new ArrayList<>();
    private final DoubleSummaryStatistics across = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics up = new DoubleSummaryStatistics();
    private double[] xEnds = NONE;
    private double[] yEnds = NONE;
    private List<String> rowNames = List.of();
    private boolean xFromZero;
    private boolean yFromZero;
    private boolean yTicks = true;
    private boolean filled;

    public Panel(String title, String xLabel, String yLabel) {
        this.title = title;
        this.xLabel = xLabel;
        this.yLabel = yLabel;
    }

    private static int rgb(int colour) {
        return colour < 0 ? INK : PALETTE[colour % PALETTE.length];
    }

    private static int[] drawable(double[] x, double[] y, double[] other) {
        return IntStream.range(0, x.length)
                .filter(i -> Math.abs(x[i]) + Math.abs(y[i]) + Math.abs(other[i]) < Ruler.HUGE)
                .toArray();
    }

    private static double[] pick(double[] values, int[] kept) {
        double[] picked = new double[kept.length];
        Arrays.setAll(picked, i -> values[kept[i]]);
        return picked;
    }

    private Panel add(Kind kind, String name, Style style, double[] x, double[] y, double size) {
        int[] kept = drawable(x, y, y);
        return add(new Layer(kind, name, style, pick(x, kept), pick(y, kept), new double[] {size}, List.of()));
    }

    private Panel add(Layer layer) {
        if (layer.x().length > 0) {
            Arrays.stream(layer.x()).forEach(across);
            Arrays.stream(layer.y()).forEach(up);
            layers.add(layer);
        }
        return this;
    }

    /** Adds marks that run from a lower to an upper value, and reach {@code half} to each side. */
    private Panel spans(Kind kind, String name, Style style, double[] x, double half, double[] lower, double[] upper) {
        int[] kept = drawable(x, lower, upper);
        double[] xs = new double[2 * kept.length];
        double[] ys = new double[xs.length];
        Arrays.setAll(xs, i -> x[kept[i / 2]] + (i % 2 == 0 ? -half : half));
        Arrays.setAll(ys, i -> (i % 2 == 0 ? lower : upper)[kept[i / 2]]);
        return add(kind, name, style, xs, ys, 1);
    }

    public Panel line(String name, double[] x, double[] y, int colour) {
        var style = new Style(rgb(colour), 1, DASHES.get(Math.max(0, colour) % DASHES.size()));
        return add(Kind.LINE, name, style, x, y, colour == BLACK ? 2.2 : 1.8);
    }

    /** A thin dashed line that marks a level or a limit. */
    public Panel guide(String name, double x0, double y0, double x1, double y1) {
        var style = new Style(0x777777, 1, List.of(4, 3));
        return add(Kind.LINE, name, style, new double[] {x0, x1}, new double[] {y0, y1}, 1);
    }

    /** A reference line across all that has been drawn so far. */
    Panel level(String name, double y, int colour) {
        return line(name, new double[] {across.getMin(), across.getMax()}, new double[] {y, y}, colour);
    }

    public Panel points(String name, double[] x, double[] y, int colour) {
        return add(MARKERS.get(Math.max(0, colour) % MARKERS.size()), name, new Style(rgb(colour), 1), x, y, 3.5);
    }

    /** Circles of any radius, for a series so long that points would hide the line. */
    Panel beads(double[] x, double[] y, double radius) {
        return add(Kind.CIRCLES, "", new Style(rgb(0), 1), x, y, radius);
    }

    /** Circles in any colour, for the ends of lines. */
    Panel dots(double[] x, double[] y, int colour) {
        return add(Kind.CIRCLES, "", new Style(rgb(colour), 1), x, y, 4);
    }

    /** Open circles, to set values apart from the points. */
    Panel rings(String name, double[] x, double[] y) {
        return add(Kind.RINGS, name, new Style(INK, 1), x, y, 4.5);
    }

    /** A thin line without dashes, for many that overlap. */
    public Panel hairline(double[] x, double[] y, int colour) {
        return add(Kind.LINE, "", new Style(rgb(colour), 0.8), x, y, 0.7);
    }

    /** A fit that points are drawn over. */
    Panel thinLine(double[] x, double[] y) {
        return add(Kind.LINE, "", new Style(INK, 1), x, y, 1.3);
    }

    /** Many small pale points. */
    public Panel cloud(double[] x, double[] y) {
        return add(Kind.CIRCLES, "", new Style(rgb(0), 0.4), x, y, 2);
    }

    /** Writes each point's year above it where there is room, the last and the first before the others. */
    Panel years(double[] x, double[] y, double[] years) {
        int[] all = drawable(x, y, years);
        int[] kept = IntStream.range(0, all.length)
                .map(i -> all[(i + all.length - 1) % all.length])
                .toArray();
        List<String> texts = Arrays.stream(kept)
                .mapToObj(i -> Long.toString((long) years[i]))
                .toList();
        return add(new Layer(Kind.LABELS, "", new Style(0x555555, 1), pick(x, kept), pick(y, kept), NONE, texts));
    }

    public Panel withoutYTicks() {
        yTicks = false;
        return this;
    }

    public Panel errorBars(double[] x, double[] lower, double[] upper, int colour) {
        return spans(Kind.SEGMENTS, "", new Style(rgb(colour), 1), x, 0, lower, upper);
    }

    /** An error bar that lies on its side. */
    public Panel crossBar(double left, double right, double y, int colour) {
        return add(Kind.LINE, "", new Style(rgb(colour), 1), new double[] {left, right}, new double[] {y, y}, 1);
    }

    /** Takes the distance between neighbouring bars. */
    public Panel bars(String name, double[] x, double apart, double[] lower, double[] upper, int colour) {
        return spans(Kind.BOXES, name, new Style(rgb(colour), 0.75), x, 0.42 * apart, lower, upper);
    }

    public Panel band(double[] x, double[] lower, double[] upper, int colour) {
        int[] kept = drawable(x, lower, upper);
        int n = kept.length;
        IntUnaryOperator around = i -> kept[i < n ? i : 2 * n - 1 - i];
        double[] xs = new double[2 * n];
        double[] ys = new double[2 * n];
        Arrays.setAll(xs, i -> x[around.applyAsInt(i)]);
        Arrays.setAll(ys, i -> (i < n ? lower : upper)[around.applyAsInt(i)]);
        return add(Kind.AREA, "", new Style(rgb(colour), colour == BLACK ? 0.15 : 0.22), xs, ys, 0);
    }

    /** Circles whose areas show values, filled if those are positive, with a key. Takes the radius of the value {@code most}; none is over three times that. */
    Panel bubbles(double[] x, double[] y, double[] values, double most, double radius) {
        double round = most > 0 ? StrictMath.pow(10, Math.floor(StrictMath.log10(most))) : Double.NaN;
        double top = round * (most >= 5 * round ? 5 : most >= 2 * round ? 2 : 1);
        for (int sign : new int[] {1, -1}) {
            Kind kind = sign > 0 ? Kind.CIRCLES : Kind.RINGS;
            Style style = sign > 0 ? new Style(rgb(0), 0.75) : new Style(rgb(1), 1);
            int[] kept = Arrays.stream(drawable(x, y, values))
                    .filter(i -> sign * values[i] > 0)
                    .toArray();
            double[] radii = Arrays.stream(pick(values, kept))
                    .map(value -> radius * Math.sqrt(Math.min(sign * value / most, 9)))
                    .toArray();
            add(new Layer(kind, "", style, pick(x, kept), pick(y, kept), radii, List.of()));
            for (double shown : kept.length == 0 ? NONE : new double[] {top / (top == 2 * round ? 4 : 5), top}) {
                double[] size = {radius * Math.sqrt(shown / most)};
                String text = Numeral.toDigits(sign * shown, 1).text();
                layers.add(new Layer(kind, text, style, NONE, NONE, size, List.of()));
            }
        }
        return this;
    }

    public Panel fromZero() {
        yFromZero = true;
        return this;
    }

    /** Starts both axes at 0. */
    public Panel fromOrigin() {
        xFromZero = true;
        return fromZero();
    }

    /** Runs both axes from 0 to exactly these ends, for a background that fills the frame. */
    Panel filling(double right, double top) {
        xEnds = new double[] {0, right};
        filled = true;
        return yRange(0, top);
    }

    public Panel xRange(double least, double most) {
        xEnds = new double[] {least, most};
        return this;
    }

    public Panel yRange(double least, double most) {
        yEnds = Math.abs(least) + Math.abs(most) < Ruler.HUGE ? new double[] {least, most} : NONE;
        return this;
    }

    /** Turns the whole numbers 0, 1, ... of the vertical axis into named rows, and sets the range of the other. */
    public Panel rows(List<String> names, double from, double to) {
        return rows(names, from, to, _ -> true);
    }

    /** Takes which rows have a rule below them. */
    Panel rows(List<String> names, double from, double to, IntPredicate ruled) {
        rowNames = names;
        xEnds = Math.abs(from) + Math.abs(to) < Ruler.HUGE ? new double[] {from, to} : NONE;
        for (int i : IntStream.range(1, names.size()).filter(ruled).toArray()) {
            add(Kind.LINE, "", new Style(0xaaaaaa, 1), new double[] {from, to}, new double[] {i - 0.5, i - 0.5}, 0.5);
        }
        return this;
    }

    @Override
    public boolean isEmpty() {
        return layers.isEmpty();
    }

    private Ruler ruler(String label, DoubleSummaryStatistics data, double[] ends, boolean fromZero) {
        if (filled && ends.length > 0) {
            return Ruler.over(label, 0, ends[1] / (1 + Ruler.MARGIN), true);
        }
        return ends.length > 0
                ? Ruler.over(label, ends[0], ends[1], true)
                : Ruler.over(
                        label,
                        fromZero ? Math.min(0, data.getMin()) : data.getMin(),
                        fromZero ? Math.max(0, data.getMax()) : data.getMax(),
                        fromZero);
    }

    @Override
    public Chart chart() {
        Ruler y = rowNames.isEmpty() ? ruler(yLabel, up, yEnds, yFromZero) : Ruler.named(yLabel, rowNames);
        return new Chart(
                title,
                ruler(xLabel, across, xEnds, xFromZero),
                yTicks ? y : new Ruler(yLabel, y.from(), y.to(), List.of(), List.of(), 1),
                List.copyOf(layers));
    }
}
