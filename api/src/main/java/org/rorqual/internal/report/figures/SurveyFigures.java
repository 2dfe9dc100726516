package org.rorqual.internal.report.figures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.ScopeNotes;
import org.rorqual.internal.result.Outcome;

/** The fit to the surveys, or to a fish stock's indices, and its residuals. */
record SurveyFigures(Outcome result, Map<String, Rows> series) {
    private List<String> names() {
        return List.copyOf(Rows.of(result, "surveys").by("series").keySet());
    }

    private int columns() {
        return Rows.of(result, "indices").by("series").size() > 4 ? 3 : 2;
    }

    List<Figure> fits() {
        List<Panel> areas = new ArrayList<>();
        Rows.of(result, "surveys")
                .by("area")
                .forEach((area, estimates) -> areas.add(abundance(area, estimates, names())));
        List<Panel> indices = new ArrayList<>();
        Rows.of(result, "indices")
                .by("series")
                .forEach((name, rows) -> indices.add(new Panel(name, "Year", "Index")
                        .fromZero()
                        .line("", rows.get("year"), rows.get("fitted"), Panel.BLACK)
                        .points("", rows.get("year"), rows.get("estimate"), 0)));
        return List.of(
                Figure.grid(
                        "abundance-by-area",
                        "The survey estimates with their 95% sampling intervals, and the fitted value of each, all divided by q."
                                + (areas.size() > 1
                                        ? " The line is the area's abundance at its mean share; a fitted value has its own year's share where the model has one."
                                        : "")
                                + ScopeNotes.of(result).note("total") + FitFigures.bands(result),
                        areas,
                        areas.size() == 3 ? 3 : 2,
                        areas.size() > 1 ? 320 : 360),
                Figure.grid("indices", "Each index (points) and the fit to it (line).", indices, columns(), 260));
    }

    Figure residuals() {
        Rows surveys = Rows.of(result, "surveys");
        Rows indices = Rows.of(result, "indices");
        List<String> names = names();
        List<Panel> panels = new ArrayList<>();
        surveys.by("area").forEach((area, estimates) -> {
            Panel panel = residuals(area.equals("all") ? "" : area, surveys);
            estimates
                    .by("series")
                    .forEach((name, rows) ->
                            panel.points(name, rows.get("year"), rows.get("residual"), names.indexOf(name)));
            panels.add(panel);
        });
        indices.by("series")
                .forEach((name, rows) ->
                        panels.add(residuals(name, indices).points("", rows.get("year"), rows.get("residual"), 0)));
        return Figure.grid(
                "survey-residuals",
                "Standardised log residuals of the " + (indices.isEmpty() ? "surveys" : "indices")
                        + ". About 95% should lie between the dashed lines, with no runs of one sign.",
                panels,
                panels.size() == 3 ? 3 : columns(),
                panels.size() > 1 ? 260 : 360);
    }

    private Panel abundance(String area, Rows estimates, List<String> names) {
        var panel = new Panel(
                        area.equals("all") ? "" : area,
                        "Year",
                        Glossary.of(result).axis("total"))
                .fromZero();
        Rows model = series.getOrDefault("total." + area, series.get("total"));
        if (model != null) {
            // With many areas, centuries without a survey would crowd the estimates into a corner.
            double first = series.containsKey("total." + area)
                    ? Arrays.stream(Rows.of(result, "surveys").get("year"))
                                    .min()
                                    .orElseThrow()
                            - 5
                    : Double.NEGATIVE_INFINITY;
            FitFigures.withBand(panel, "Model", model.where("at", year -> year >= first), Panel.BLACK);
        }
        estimates
                .by("series")
                .forEach((name, rows) -> panel.errorBars(
                                rows.get("year"),
                                rows.ratio("lower", "q"),
                                rows.ratio("upper", "q"),
                                names.indexOf(name))
                        .points(name, rows.get("year"), rows.ratio("estimate", "q"), names.indexOf(name)));
        return panel.rings("Fitted", estimates.get("year"), estimates.ratio("fitted", "q"));
    }

    /** An empty panel, on the scales of all the residuals. */
    private static Panel residuals(String title, Rows all) {
        var years = Arrays.stream(all.get("year")).summaryStatistics();
        double most = Arrays.stream(all.get("residual"))
                .map(Math::abs)
                .filter(Double::isFinite)
                .reduce(2.5, Math::max);
        double[] span = {years.getMin(), years.getMax()};
        return new Panel(title, "Year", "Standardised residual")
                .yRange(-most, most)
                .hairline(span, new double[2], Panel.BLACK)
                .guide("", span[0], 2, span[1], 2)
                .guide("", span[0], -2, span[1], -2);
    }
}
