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

    /** Only the first chapter, which has no prefix, draws the catch. */
    static List<Figure> of(View.Chapter chapter) {
        if (!chapter.result().usable() && !chapter.view().drawsUnusable()) {
            return List.of();
        }
        return of(chapter.result(), chapter.view()).stream()
                .filter(figure -> chapter.prefix().isEmpty() || !figure.name().equals(CatchFigure.NAME))
                .map(figure -> figure.named(chapter.prefix() + figure.name()))
                .toList();
    }

    /** Those of the view that show anything, and the catch if it is not among them. No two have the same name. */
    public static List<Figure> of(Outcome result, View view) {
        if (!view.chapters().isEmpty()) {
            return view.chapters().stream()
                    .flatMap(chapter -> of(chapter).stream())
                    .toList();
        }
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
