package org.rorqual.internal.report.figures;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.rorqual.internal.result.Json;

/**
 * Marks of one kind and style, at finite places on a chart's axes. One without places is only an entry of the legend.
 *
 * @param sizes in pixels: the width of a line, or the radius of all points or of each
 */
public record Layer(Kind kind, String name, Style style, double[] x, double[] y, double[] sizes, List<String> texts) {
    /** R and Python draw these too, so a new one needs a case in marks.R and in _drawing.py. */
    public enum Kind {
        LINE,
        /** Each two places are the ends of a line. */
        SEGMENTS,
        AREA,
        /** Each two places are opposite corners. */
        BOXES,
        CIRCLES,
        TRIANGLES,
        SQUARES,
        DIAMONDS,
        RINGS,
        /** Texts just above their places. One that would cover an earlier one is left out. */
        LABELS,
        /** Texts in the middle of cells that are one unit wide and high, if all of the chart's fit. */
        VALUES
    }

    /** The dashes are the lengths of dashes and gaps in pixels, and a solid line has none. */
    public record Style(int rgb, double opacity, List<Integer> dashes) {
        Style(int rgb, double opacity) {
            this(rgb, opacity, List.of());
        }

        String colour() {
            return "#" + HexFormat.of().toHexDigits(rgb).substring(2);
        }
    }

    double size(int index) {
        return sizes[sizes.length == 1 ? 0 : index];
    }

    Map<String, Object> json() {
        return Json.object(
                "kind", kind.name().toLowerCase(Locale.ROOT),
                "name", name,
                "colour", style.colour(),
                "opacity", style.opacity,
                "dashes", style.dashes,
                "x", list(x),
                "y", list(y),
                "sizes", list(sizes),
                "texts", texts);
    }

    private static List<Double> list(double[] values) {
        return Arrays.stream(values).boxed().toList();
    }
}
