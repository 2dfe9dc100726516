package org.rorqual.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rorqual.internal.result.Outcome;

/** The trajectories of several fits in one figure. */
final class Overlays {
    private static final int MOST_OVERLAID = 7;

    private Overlays() {}

    /** The base fit in black with the others over it, a few at a time so that each can be told apart. */
    static List<Figure> of(Outcome result, String label) {
        List<Figure> figures = new ArrayList<>();
        Rows.of(result, "trajectories").by("quantity").forEach((quantity, rows) -> {
            List<Map.Entry<String, Rows>> fits = List.copyOf(rows.by(label).entrySet());
            if (fits.size() > MOST_OVERLAID + 1 && !Set.of("total", "recruits").contains(quantity)) {
                return;
            }
            List<Panel> panels = new ArrayList<>();
            for (int from = 1; from == 1 || from < fits.size(); from += MOST_OVERLAID) {
                Panel panel = new Panel("", "Year", Axes.y(quantity)).fromZero();
                panel.line(
                        fits.getFirst().getKey(),
                        fits.getFirst().getValue().get("at"),
                        fits.getFirst().getValue().get("value"),
                        Panel.BLACK);
                for (int i = from; i < Math.min(fits.size(), from + MOST_OVERLAID); i++) {
                    panel.line(
                            fits.get(i).getKey(),
                            fits.get(i).getValue().get("at"),
                            fits.get(i).getValue().get("value"),
                            i - from);
                }
                panels.add(panel);
            }
            figures.add(new Figure(
                    "overlay-" + quantity,
                    Axes.y(quantity).replaceFirst(" \\(.*", "")
                            + (label.equals("peel") ? ", by the last year of data." : ", by scenario."),
                    panels,
                    1,
                    label.equals("peel") ? Figure.WIDE / 2 : 860,
                    360));
        });
        return figures;
    }
}
