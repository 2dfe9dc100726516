package org.rorqual.internal.report.figures;

import java.util.ArrayList;
import java.util.List;
import org.rorqual.internal.report.Coverage;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.result.Outcome;

/** The trajectories of a bootstrap or a posterior, each within its band. */
public final class Bands {
    private Bands() {}

    /** Takes the column of the central line with its name, and what the band is. */
    public static List<Figure> of(Outcome result, String column, String label, String band) {
        List<Figure> figures = new ArrayList<>();
        Glossary glossary = Glossary.of(result);
        Rows.of(result, "bands").by("quantity").forEach((name, all) -> {
            Rows rows = Coverage.of(result.tree()).complete(name, all);
            Panel panel = new Panel("", "Year", glossary.axis(name))
                    .fromZero()
                    .band(rows.get("at"), rows.get("lower"), rows.get("upper"), 0)
                    .line(label, rows.get("at"), rows.get(column), Panel.BLACK);
            if (!column.equals("median")) {
                panel.line("Median", rows.get("at"), rows.get("median"), 1);
            }
            figures.add(Figure.of(
                    "band-" + name,
                    glossary.title(name) + ", with its " + band + "."
                            + Coverage.of(result.tree()).note(name),
                    panel));
        });
        return figures;
    }
}
