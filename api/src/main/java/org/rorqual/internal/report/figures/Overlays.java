package org.rorqual.internal.report.figures;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.ScopeNotes;
import org.rorqual.internal.result.Outcome;

/** The trajectories of several fits in one figure. */
public final class Overlays {
    private static final int MOST_OVERLAID = 7;

    private Overlays() {}

    /**
     * The base fit in black with the others over it, a few at a time so that each can be told apart.
     *
     * @param coverages by the name of a fit
     */
    public static List<Figure> of(Outcome result, Function<String, ScopeNotes> coverages) {
        Glossary glossary = Glossary.of(result);
        return Rows.of(result, "trajectories").by("quantity").entrySet().stream()
                .sorted(glossary.mainFirst(Map.Entry::getKey))
                .map(each -> figure(each.getKey(), each.getValue().by("scenario"), glossary, coverages))
                .toList();
    }

    private static Figure figure(
            String quantity, Map<String, Rows> fits, Glossary glossary, Function<String, ScopeNotes> coverages) {
        ScopeNotes base = coverages.apply(fits.keySet().iterator().next());
        List<String> unlike = fits.keySet().stream()
                .filter(fit ->
                        quantity.equals("recruits") && coverages.apply(fit).step() != base.step())
                .toList();
        // A fit that is not drawn keeps its place, so that the others keep their colours.
        fits.replaceAll((fit, own) ->
                unlike.contains(fit) ? Rows.NONE : coverages.apply(fit).complete(quantity, own));
        boolean cut = fits.keySet().stream()
                .anyMatch(fit -> quantity.equals("total")
                        && !coverages.apply(fit).note(quantity).isEmpty());
        return Figure.grid(
                        "overlay-" + quantity,
                        glossary.title(quantity) + ", by scenario."
                                + (cut ? " Years that lack the older cohorts are not drawn." : base.note(quantity))
                                + (unlike.isEmpty()
                                        ? ""
                                        : " Not drawn, since their recruits span other ages: "
                                                + String.join(", ", unlike) + "."),
                        panels(List.copyOf(fits.entrySet()), glossary.axis(quantity)),
                        2,
                        360)
                .onRequestIf(
                        fits.size() > MOST_OVERLAID + 1 && !glossary.leads(quantity) && !quantity.equals("recruits"));
    }

    private static List<Panel> panels(List<Map.Entry<String, Rows>> fits, String axis) {
        List<Panel> panels = new ArrayList<>();
        for (int from = 1; from == 1 || from < fits.size(); from += MOST_OVERLAID) {
            Panel panel = draw(new Panel("", "Year", axis).fromZero(), fits.getFirst(), Panel.BLACK);
            for (int i = from; i < Math.min(fits.size(), from + MOST_OVERLAID); i++) {
                draw(panel, fits.get(i), i - from);
            }
            panels.add(panel);
        }
        return panels;
    }

    private static Panel draw(Panel panel, Map.Entry<String, Rows> fit, int colour) {
        return panel.line(fit.getKey(), fit.getValue().get("at"), fit.getValue().get("value"), colour);
    }
}
