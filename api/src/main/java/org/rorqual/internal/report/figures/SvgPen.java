package org.rorqual.internal.report.figures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.rorqual.internal.report.figures.Layer.Kind;
import org.rorqual.internal.report.text.Markup;

/** Writes marks and text as SVG elements, to a tenth of a pixel. It uses no ids, so any figures can share a page. */
final class SvgPen {
    private static final int LABEL = 10;

    private final StringBuilder out = new StringBuilder();
    private double left;
    private double top;
    private double width;
    private double height;

    SvgPen raw(String text) {
        out.append(text);
        return this;
    }

    private SvgPen number(double value) {
        long tenths = Math.round(10 * Math.clamp(value, -1e6, 1e6));
        out.append(tenths < 0 ? "-" : "").append(Math.abs(tenths) / 10);
        if (tenths % 10 != 0) {
            out.append('.').append(Math.abs(tenths) % 10);
        }
        return this;
    }

    private SvgPen to(String command, double x, double y) {
        return raw(command).number(x).raw(" ").number(y);
    }

    private SvgPen box() {
        return raw(" x=\"")
                .number(left)
                .raw("\" y=\"")
                .number(top)
                .raw("\" width=\"")
                .number(width)
                .raw("\" height=\"")
                .number(height)
                .raw("\"");
    }

    /** Draws the frame in which the next layers lie. */
    void frame(double x, double y, double wide, double high) {
        left = x;
        top = y;
        width = wide;
        height = high;
        raw("<rect").box().raw(" fill=\"none\" stroke=\"#555555\"/>\n");
    }

    void tick(double x, double y, double dx, double dy) {
        raw("<path stroke=\"#555555\" d=\"").to("M", x, y).to("l", dx, dy).raw("\"/>\n");
    }

    void text(String text, double x, double y, String attributes) {
        raw("<text x=\"")
                .number(x)
                .raw("\" y=\"")
                .number(y)
                .raw("\"")
                .raw(attributes)
                .raw(">");
        raw(Markup.escape(text)).raw("</text>\n");
    }

    /** Reads upwards. */
    void upright(String text, double x, double y, String attributes) {
        text(text, -y, x, " transform=\"rotate(-90)\"" + attributes);
    }

    /** A layer's mark as its legend shows it. */
    void sample(Layer layer, double x, double y, double wide) {
        switch (layer.kind()) {
            case LINE, SEGMENTS -> path(layer, new double[] {x, x + wide}, new double[] {y, y});
            case BOXES -> path(layer, new double[] {x + 6, x + wide}, new double[] {y - 6, y + 6});
            default -> path(layer, new double[] {x + wide - Math.max(6, layer.size(0))}, new double[] {y});
        }
    }

    void layer(Layer layer, Ruler across, Ruler up) {
        double[] x = new double[layer.x().length];
        double[] y = new double[x.length];
        Arrays.setAll(x, i -> left + width * across.share(layer.x()[i]));
        Arrays.setAll(y, i -> top + height * (1 - up.share(layer.y()[i])));
        boolean leaves = false;
        for (int i = 0; i < x.length; i++) {
            leaves |= !across.holds(layer.x()[i]) || !up.holds(layer.y()[i]);
        }
        if (leaves) {
            // An inner svg element cuts off what lies outside it.
            raw("<svg")
                    .box()
                    .to(" viewBox=\"", left, top)
                    .to(" ", width, height)
                    .raw("\">\n");
        }
        switch (layer.kind()) {
            case LABELS -> labels(layer, x, y);
            case VALUES -> {
                for (int i = 0; i < x.length; i++) {
                    text(layer.texts().get(i), x[i], y[i] + 4, middle(layer));
                }
            }
            default -> path(layer, x, y);
        }
        raw(leaves ? "</svg>\n" : "");
    }

    private static String middle(Layer layer) {
        return " text-anchor=\"middle\" fill=\"" + layer.style().colour() + "\"";
    }

    private void labels(Layer layer, double[] x, double[] y) {
        double wide = Lettering.widest(layer.texts(), LABEL);
        List<double[]> taken = new ArrayList<>();
        for (int i = 0; i < x.length; i++) {
            double at = Math.max(left + wide / 2 + 1, Math.min(x[i], left + width - wide / 2 - 1));
            double line = y[i] - 6 < top + LABEL ? y[i] + LABEL + 4 : y[i] - 6;
            if (taken.stream()
                    .allMatch(other -> Math.abs(other[0] - at) > wide || Math.abs(other[1] - line) > LABEL + 4)) {
                taken.add(new double[] {at, line});
                text(layer.texts().get(i), at, line, middle(layer) + " font-size=\"10\"");
            }
        }
    }

    private void path(Layer layer, double[] x, double[] y) {
        Kind kind = layer.kind();
        Layer.Style style = layer.style();
        boolean stroked = kind == Kind.LINE || kind == Kind.SEGMENTS || kind == Kind.RINGS;
        raw(stroked ? "<path fill=\"none\" stroke-linejoin=\"round\" stroke=\"" : "<path fill=\"")
                .raw(style.colour());
        if (stroked) {
            raw("\" stroke-width=\"").number(kind == Kind.RINGS ? 1.2 : layer.size(0));
        }
        if (!style.dashes().isEmpty()) {
            raw("\" stroke-dasharray=\"")
                    .raw(style.dashes().stream().map(String::valueOf).collect(Collectors.joining(" ")));
        }
        raw(style.opacity() < 1 ? "\" opacity=\"" + style.opacity() : "").raw("\" d=\"");
        for (int i = 0; i < x.length; i++) {
            double r = layer.size(i);
            switch (kind) {
                case LINE, AREA -> to(i == 0 ? "M" : "L", x[i], y[i]);
                case SEGMENTS -> to(i % 2 == 0 ? "M" : "L", x[i], y[i]);
                case BOXES -> {
                    if (i % 2 == 1) {
                        to("M", x[i - 1], y[i - 1])
                                .raw("H")
                                .number(x[i])
                                .raw("V")
                                .number(y[i])
                                .raw("H")
                                .number(x[i - 1])
                                .raw("z");
                    }
                }
                case TRIANGLES ->
                    to("M", x[i], y[i] - 1.3 * r)
                            .to("l", 1.2 * r, 2.1 * r)
                            .to("l", -2.4 * r, 0)
                            .raw("z");
                case SQUARES ->
                    to("M", x[i] - r, y[i] - r)
                            .to("l", 2 * r, 0)
                            .to("l", 0, 2 * r)
                            .to("l", -2 * r, 0)
                            .raw("z");
                case DIAMONDS ->
                    to("M", x[i], y[i] - 1.3 * r)
                            .to("l", 1.3 * r, 1.3 * r)
                            .to("l", -1.3 * r, 1.3 * r)
                            .to("l", -1.3 * r, -1.3 * r)
                            .raw("z");
                default -> circle(x[i], y[i], Math.rint(10 * r) / 10);
            }
        }
        raw("\"/>\n");
    }

    private void circle(double x, double y, double r) {
        to("M", x - r, y).to("a", r, r).to(" 0 1 0 ", 2 * r, 0).to("a", r, r).to(" 0 1 0 ", -2 * r, 0);
    }

    @Override
    public String toString() {
        return out.toString();
    }
}
