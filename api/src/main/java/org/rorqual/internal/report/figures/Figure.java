package org.rorqual.internal.report.figures;

import java.util.List;
import java.util.Map;
import org.rorqual.internal.result.Json;

/**
 * Panels in a grid, with a caption. R and Python ask for it by its name, which is also that of the SVG file.
 *
 * @param width of a panel, in pixels
 * @param inReport false for one that is only drawn on request
 */
public record Figure(
        String name,
        String caption,
        List<? extends Drawing> panels,
        int columns,
        int width,
        int height,
        boolean inReport) {
    public static final int WIDE = 1080;

    private static final int NARROW = 360;

    public Figure {
        panels = panels.stream().filter(panel -> !panel.isEmpty()).toList();
    }

    public Figure(String name, String caption, List<? extends Drawing> panels, int columns, int width, int height) {
        this(name, caption, panels, columns, width, height, true);
    }

    public Figure named(String other) {
        return new Figure(other, caption, panels, columns, width, height, inReport);
    }

    /** Takes whether the report leaves it out, as it does when another figure shows the same. */
    public Figure onRequestIf(boolean leftOut) {
        return new Figure(name, caption, panels, columns, width, height, inReport && !leftOut);
    }

    public static Figure of(String name, String caption, Panel panel) {
        return new Figure(name, caption, List.of(panel), 1, WIDE / 2, 360);
    }

    public static Figure wide(String name, String caption, Panel panel, int height) {
        return new Figure(name, caption, List.of(panel), 1, WIDE, height);
    }

    public static Figure grid(
            String name, String caption, List<? extends Drawing> panels, int mostColumns, int height) {
        int columns = Math.clamp(panels.size(), 1, mostColumns);
        return new Figure(name, caption, panels, columns, WIDE / Math.max(2, columns), height);
    }

    public boolean isWide() {
        return columns * width > WIDE / 2;
    }

    public List<Chart> charts() {
        return panels.stream().map(Drawing::chart).toList();
    }

    /** The SVG element. */
    public String svg() {
        return Svg.of(caption, charts(), columns, width, height);
    }

    /** The same for a phone, with its panels one below the other, or in twos if they are small. */
    public String narrowSvg() {
        List<Chart> charts = charts();
        boolean hasRows = charts.stream().anyMatch(chart -> chart.y().isNamed());
        // Rows of circles would run together in less room, so they shrink as a whole.
        if (hasRows && charts.getFirst().layers().stream().anyMatch(layer -> layer.sizes().length > 1)) {
            return svg();
        }
        return width <= WIDE / 4
                ? Svg.of(caption, charts, 2, NARROW / 2, height * 4 / 5)
                : Svg.of(caption, charts, 1, NARROW, hasRows ? height : Math.min(height, 280));
    }

    /** The description that other front ends draw. They also know the figure of one quantity by that quantity's name. */
    public Map<String, Object> json() {
        return Json.object(
                "name", name,
                "of", name.replaceFirst("^(band|overlay|fan|errors)-", ""),
                "caption", caption,
                "in_report", inReport,
                "columns", columns,
                "width", width,
                "height", height,
                "panels", charts().stream().map(Chart::json).toList());
    }
}
