package org.rorqual.internal.report.figures;

import java.util.ArrayList;
import java.util.List;
import org.rorqual.internal.report.figures.Layer.Kind;
import org.rorqual.internal.report.text.Markup;

/** Lays charts out in a grid, with margins that hold their titles, legends and axes, and writes them as SVG. */
final class Svg {
    private static final int LINE = 16;
    private static final int KEY = 24;
    private static final int RIGHT = 16;
    private static final int SMALL = 12;
    private static final int LARGE = 13;

    /** An entry of a legend, placed. */
    private record Entry(Layer layer, String text, double x, int row) {}

    private final SvgPen pen = new SvgPen();
    private final int width;
    private final int inner;
    private final double left;
    private final double across;
    private final double top;
    private final double below;

    /** All charts get the same margins, so that their frames line up. A long legend adds to the height. */
    private Svg(List<Chart> charts, int width, int height) {
        this.width = width;
        inner = Math.max(30, height - 66);
        left = charts.stream().mapToDouble(this::leftOf).max().orElse(0);
        across = width - left - RIGHT;
        top = charts.stream().mapToDouble(this::topOf).max().orElse(0);
        below = charts.stream().mapToDouble(this::belowOf).max().orElse(0);
    }

    static String of(String caption, List<Chart> charts, int columns, int width, int height) {
        var svg = new Svg(charts, width, height);
        int high = (int) Math.ceil(svg.top + svg.inner + svg.below);
        int allWide = columns * width;
        int allHigh = Math.ceilDiv(charts.size(), columns) * high;
        svg.pen.raw("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"" + allWide + "\" height=\"" + allHigh
                + "\" viewBox=\"0 0 " + allWide + " " + allHigh + "\" role=\"img\" aria-label=\""
                + Markup.escape(caption)
                + "\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" fill=\"#222222\">\n"
                + "<rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n");
        for (int i = 0; i < charts.size(); i++) {
            svg.pen.raw("<g transform=\"translate(" + i % columns * width + " " + i / columns * high + ")\">\n");
            svg.draw(charts.get(i));
            svg.pen.raw("</g>\n");
        }
        return svg.pen.raw("</svg>\n").toString();
    }

    private List<String> yLabel(Chart chart) {
        return Lettering.wrap(chart.y().label(), LARGE, inner + 30);
    }

    private List<String> yTexts(Chart chart) {
        return chart.y().texts().stream()
                .map(text -> Lettering.shorten(text, SMALL, 0.42 * width))
                .toList();
    }

    private double leftOf(Chart chart) {
        return LINE * yLabel(chart).size() + Math.max(4, Lettering.widest(yTexts(chart), SMALL)) + 12;
    }

    /** The width of a text that is centred on the frame. */
    private double centred() {
        return across + 2 * Math.min(left, RIGHT) - 4;
    }

    private List<String> title(Chart chart) {
        return Lettering.wrap(chart.title(), LARGE + 1, centred());
    }

    private List<Entry> legend(Chart chart) {
        double start = Math.min(left, 70);
        List<Entry> entries = new ArrayList<>();
        double x = start;
        int row = 0;
        for (Layer layer : chart.legend()) {
            String text = Lettering.shorten(layer.name(), SMALL, width - start - KEY - 8);
            double wide = KEY + 4 + Lettering.width(text, SMALL);
            if (x > start && x + wide > width - 4) {
                x = start;
                row++;
            }
            entries.add(new Entry(layer, text, x, row));
            x += wide + 8;
        }
        return entries;
    }

    private static int rows(List<Entry> legend) {
        return legend.isEmpty() ? 0 : legend.getLast().row + 1;
    }

    private double topOf(Chart chart) {
        return 14 + LINE * title(chart).size() + (LINE + 2) * rows(legend(chart));
    }

    /** Names that do not fit side by side stand on end. Numbers are thinned out instead. */
    private boolean onEnd(Ruler x) {
        return Lettering.widest(x.texts(), SMALL) + 6
                        > across / Math.max(1, x.ticks().size())
                && !x.texts().stream().allMatch(text -> text.matches("[-\\d,.]+"));
    }

    private double ticksHigh(Ruler x) {
        return onEnd(x) ? Lettering.widest(x.texts(), SMALL) + 8 : LINE + 4;
    }

    private double belowOf(Chart chart) {
        return ticksHigh(chart.x())
                + LINE * Lettering.wrap(chart.x().label(), LARGE, centred()).size()
                + 8;
    }

    private void draw(Chart chart) {
        List<Entry> legend = legend(chart);
        double y = top - 6 - (LINE + 2) * rows(legend);
        for (Entry entry : legend) {
            double middle = y + (LINE + 2) * entry.row + 11;
            pen.sample(entry.layer, entry.x, middle, KEY);
            pen.text(entry.text, entry.x + KEY + 4, middle + 4, "");
        }
        for (String line : title(chart).reversed()) {
            pen.text(line, left + across / 2, y - 1, " text-anchor=\"middle\" font-size=\"13\" font-weight=\"bold\"");
            y -= LINE;
        }
        marks(chart);
        horizontal(chart.x());
        vertical(chart);
    }

    private void marks(Chart chart) {
        double widest = chart.layers().stream()
                .filter(layer -> layer.kind() == Kind.VALUES)
                .mapToDouble(layer -> Lettering.widest(layer.texts(), SMALL))
                .max()
                .orElse(0);
        boolean valuesFit = widest + 2 <= across / (chart.x().to() - chart.x().from())
                && SMALL + 2 <= inner / (chart.y().to() - chart.y().from());
        pen.frame(left, top, across, inner);
        for (Layer layer : chart.layers()) {
            if (layer.x().length > 0 && (layer.kind() != Kind.VALUES || valuesFit)) {
                pen.layer(layer, chart.x(), chart.y());
            }
        }
    }

    private void horizontal(Ruler x) {
        double base = top + inner;
        boolean onEnd = onEnd(x);
        double room = onEnd ? SMALL + 1 : Lettering.widest(x.texts(), SMALL) + 5;
        int every = every(x, across, room);
        for (int i = 0; i < x.ticks().size(); i += every) {
            double at = left + across * x.share(x.ticks().get(i));
            String text = x.texts().get(i);
            pen.tick(at, base, 0, 4);
            if (onEnd) {
                pen.upright(text, at + 4, base + 7, " text-anchor=\"end\"");
            } else if (at + Lettering.width(text, SMALL) / 2 <= width) {
                pen.text(text, at, base + LINE + 1, " text-anchor=\"middle\"");
            }
        }
        double y = base + ticksHigh(x);
        for (String line : Lettering.wrap(x.label(), LARGE, centred())) {
            y += LINE;
            pen.text(line, left + across / 2, y - 1, " text-anchor=\"middle\" font-size=\"13\"");
        }
    }

    private void vertical(Chart chart) {
        Ruler y = chart.y();
        List<String> texts = yTexts(chart);
        int every = every(y, inner, SMALL + 1);
        for (int i = 0; i < texts.size(); i += every) {
            double at = top + inner * (1 - y.share(y.ticks().get(i)));
            pen.tick(left, at, -4, 0);
            pen.text(texts.get(i), left - 7, at + 4, " text-anchor=\"end\"");
        }
        double x = left - leftOf(chart);
        for (String line : yLabel(chart)) {
            x += LINE;
            pen.upright(line, x - 2, top + inner / 2.0, " text-anchor=\"middle\" font-size=\"13\"");
        }
    }

    /** The stride among an axis's ticks that gives each text its room. */
    private static int every(Ruler axis, double length, double room) {
        List<Double> ticks = axis.ticks();
        return ticks.size() < 2
                ? 1
                : (int) Math.clamp(
                        Math.ceil(room / (length * (axis.share(ticks.get(1)) - axis.share(ticks.get(0))))),
                        1,
                        ticks.size());
    }
}
