package org.rorqual.internal.report.figures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rorqual.internal.report.Coverage;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.result.Outcome;

/** The figures of a fit. Each follows from a table, so a model gets those for which it has the table. */
public record FitFigures(Outcome result, Glossary glossary, Map<String, Rows> series, List<Figure> figures) {
    /** A band is cut at this multiple of its line's highest point, which it would otherwise flatten. */
    private static final int MOST_BAND = 5;

    /** What a caption says of its bands, if the fit has any. */
    static String bands(Outcome result) {
        Rows all = Rows.of(result, "trajectories");
        boolean cut = all.by("quantity").values().stream()
                .anyMatch(rows -> Arrays.stream(rows.get("upper")).anyMatch(upper -> upper > top(rows)));
        return Arrays.stream(all.get("se")).noneMatch(se -> se > 0)
                ? ""
                : " Bands are 95% intervals from the Hessian"
                        + (cut ? ", cut at " + MOST_BAND + " times the highest estimate." : ".");
    }

    private static double top(Rows series) {
        return MOST_BAND
                * Arrays.stream(series.get("value"))
                        .filter(Double::isFinite)
                        .max()
                        .orElse(0);
    }

    public static List<Figure> of(Outcome result) {
        Map<String, Rows> series = Rows.of(result, "trajectories").by("quantity");
        series.replaceAll(Coverage.of(result.tree())::complete);
        var all = new FitFigures(result, Glossary.of(result), series, new ArrayList<>());
        new SurveyFigures(result, series, all.figures).draw();
        all.recruitmentSeries();
        all.trajectories();
        all.recruitmentCurves();
        new AgeFigures(result, all.figures).draw();
        new FishFigures(result, all.figures).draw();
        return all.figures;
    }

    static Panel withBand(Panel panel, String name, Rows rows, int colour) {
        double top = top(rows);
        return panel.band(
                        rows.get("at"),
                        rows.get("lower"),
                        Arrays.stream(rows.get("upper"))
                                .map(upper -> Math.min(upper, top))
                                .toArray(),
                        colour)
                .line(name, rows.get("at"), rows.get("value"), colour);
    }

    private void recruitmentSeries() {
        Rows observed = Rows.of(result, "recruitment-series");
        Rows later = Rows.of(result, "later-recruitment");
        Rows fitted = series.get("recruits");
        if (!observed.isEmpty() && fitted != null) {
            Panel panel = withBand(
                            new Panel("", "Year", glossary.axis("recruits")).fromZero(), "Model", fitted, Panel.BLACK)
                    .points(later.isEmpty() ? "Series" : "Fitted", observed.get("year"), observed.get("observed"), 0)
                    .rings("Not fitted", later.get("year"), later.get("observed"));
            figures.add(Figure.of(
                    "recruitment-series",
                    "The recruitment series and the model's fit to it."
                            + (later.isEmpty()
                                    ? ""
                                    : " Open circles lie after last_year and were not fitted, so there the line is a prediction.")
                            + bands(result),
                    panel));
        }
    }

    private void trajectories() {
        Map<String, Panel> panels = new LinkedHashMap<>();
        Map<String, Integer> counts = new HashMap<>();
        Map<String, String> companions = Map.of("adjusted_total", "total", "K", "females");
        series.forEach((name, rows) -> {
            if (name.startsWith("total.")
                    || (name.equals("mortality")
                            && Arrays.stream(rows.get("value")).distinct().count() == 1)
                    || (name.equals("recruits") && result.tableNames().contains("recruitment-series"))) {
                return;
            }
            String family = companions.getOrDefault(name, name.split("\\.", 2)[0]);
            String label = switch (name) {
                case "K" -> "Carrying capacity";
                case "females" -> glossary.title(name);
                case "adjusted_total" -> "Adjusted for the earliest cohorts";
                case "total" -> series.containsKey("adjusted_total") ? "Estimated" : "";
                default -> name.substring(Math.min(name.length(), family.length() + 1));
            };
            withBand(
                    panels.computeIfAbsent(
                            family, _ -> new Panel("", glossary.along(family), glossary.axis(family)).fromZero()),
                    label,
                    rows,
                    counts.merge(family, 1, Integer::sum) - 1);
        });

        panels.forEach((family, panel) -> figures.add(Figure.of(
                family.replace('_', '-'),
                (family.equals("females")
                                ? glossary.title(family) + " and their carrying capacity"
                                : glossary.title(family))
                        + "." + Coverage.of(result.tree()).note(family) + bands(result),
                panel)));
    }

    private void recruitmentCurves() {
        Rows curve = Rows.of(result, "recruitment-curve");
        Rows years = Rows.of(result, "stock-recruitment");
        if (!curve.isEmpty()) {
            Panel panel = new Panel("", "Adult females / carrying capacity", "Recruits / carrying capacity")
                    .fromZero()
                    .line("Curve", curve.get("depletion"), curve.get("recruits_per_K"), Panel.BLACK)
                    .points("Years", years.ratio("females", "K"), years.ratio("recruits", "K"), 0);
            figures.add(Figure.of(
                    "stock-recruitment",
                    "Recruits against adult females in the year before, both over that year's carrying capacity."
                            + (years.columns().contains("adult_age")
                                    ? " The curve is that of the last year's age at first birth; years with a later one lie above it."
                                    : ""),
                    panel));
        }
        Rows births = Rows.of(result, "birth-curve");
        if (!births.isEmpty()) {
            Panel panel = new Panel("", glossary.axis("depletion"), "Calves / carrying capacity")
                    .fromZero()
                    .line("", births.get("depletion"), births.get("calves_per_K"), 0);
            figures.add(Figure.of(
                    "birth-curve",
                    "Calves of both sexes against mature females, both over the carrying capacity.",
                    panel));
        }
    }
}
