package org.rorqual.internal.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rorqual.internal.report.figures.CatchFigure;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.result.Outcome;

/** The one set of figures that the report and every front end draw. */
public final class Figures {
    private Figures() {}

    /** Those of the view that show anything, and the catch if it is not among them. No two have the same name. */
    public static List<Figure> of(Outcome result, View view) {
        List<Figure> figures = new ArrayList<>(view.figures());
        if (figures.stream().noneMatch(figure -> figure.name().equals(CatchFigure.NAME))) {
            figures.add(CatchFigure.of(result));
        }
        Map<String, Integer> counts = new HashMap<>();
        return figures.stream()
                .filter(figure -> !figure.panels().isEmpty())
                .map(figure -> {
                    int count = counts.merge(figure.name(), 1, Integer::sum);
                    return count == 1 ? figure : figure.named(figure.name() + "-" + count);
                })
                .toList();
    }
}
