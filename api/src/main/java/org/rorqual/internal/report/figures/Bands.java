package org.rorqual.internal.report.figures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.ScopeNotes;
import org.rorqual.internal.result.Outcome;

/** The trajectories of a bootstrap or a posterior, each within its band. */
public final class Bands {
    /** A band is cut at this multiple of its line's highest point, which it would otherwise flatten. */
    private static final int MOST = 5;

    private Bands() {}

    static double[] cutUpper(Rows rows, String centre) {
        double top = MOST
                * Arrays.stream(rows.get(centre)).filter(Double::isFinite).max().orElse(0);
        return Arrays.stream(rows.get("upper"))
                .map(upper -> Math.min(upper, top))
                .toArray();
    }

    /** The end of a caption's sentence on the bands of some series. */
    static String cutNote(Collection<Rows> series, String centre) {
        return series.stream().allMatch(rows -> Arrays.equals(rows.get("upper"), cutUpper(rows, centre)))
                ? "."
                : ", cut at " + MOST + " times the highest estimate.";
    }

    /** Takes the column of the central line with its name, and what the band is. */
    public static List<Figure> of(Outcome result, String column, String label, String band) {
        Glossary glossary = Glossary.of(result);
        Map<String, Rows> series = Rows.of(result, "bands").by("quantity");
        Optional<FishSummary> fish = FishSummary.of(result, "bands", "summary", column);
        List<Figure> figures = new ArrayList<>();
        fish.ifPresent(summary -> figures.addAll(
                summary.figures(" Bands and whiskers are the " + band + cutNote(series.values(), column))));
        series.entrySet().stream().sorted(glossary.mainFirst(Map.Entry::getKey)).forEach(each -> {
            String name = each.getKey();
            Rows rows = ScopeNotes.of(result).complete(name, each.getValue());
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
                                    + ScopeNotes.of(result).note(name),
                            panel)
                    .onRequestIf(fish.isPresent()));
        });
        return figures;
    }
}
