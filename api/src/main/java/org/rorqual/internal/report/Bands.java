package org.rorqual.internal.report;

import java.util.ArrayList;
import java.util.List;
import org.rorqual.internal.result.Outcome;

/** The trajectories of a bootstrap or a posterior, each within its band. */
final class Bands {
    private Bands() {}

    /** Takes the column of the central line with its name, and what the band is. */
    static List<Figure> of(Outcome result, String column, String label, String band) {
        List<Figure> figures = new ArrayList<>();
        Rows.of(result, "bands").by("quantity").forEach((name, rows) -> {
            Panel panel = new Panel("", "Year", Axes.y(name))
                    .fromZero()
                    .band(rows.get("at"), rows.get("lower"), rows.get("upper"), 0)
                    .line(label, rows.get("at"), rows.get(column), Panel.BLACK);
            if (!column.equals("median")) {
                panel.line("Median", rows.get("at"), rows.get("median"), 1);
            }
            figures.add(Figure.of(
                    "band-" + name, Axes.y(name).replaceFirst(" \\(.*", "") + ", with its " + band + ".", panel));
        });
        return figures;
    }
}
