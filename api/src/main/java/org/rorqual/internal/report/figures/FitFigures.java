package org.rorqual.internal.report.figures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.ScopeNotes;
import org.rorqual.internal.result.Outcome;

/** The figures of a fit. Each follows from a table, so a model gets those for which it has the table. */
public record FitFigures(Outcome result, Glossary glossary, Map<String, Rows> series, List<Figure> figures) {
    /** What a caption says of its bands, if the fit has any. */
    static String bands(Outcome result) {
        return bands(Rows.of(result, "trajectories"));
    }

    static String bands(Rows all) {
        return !all.hasNumbers("upper")
                ? ""
                : " Bands are 95% intervals" + Bands.cutNote(all.by("quantity").values(), "value");
    }

    public static Optional<FishSummary> fishSummary(Outcome result) {
        return FishSummary.of(result, "trajectories", "estimates", "value");
    }

    /** The main results and the fit to the data come first, and the diagnostics after them. */
    public static List<Figure> of(Outcome result) {
        Map<String, Rows> series = Rows.of(result, "trajectories").by("quantity");
        series.replaceAll(ScopeNotes.of(result)::complete);
        var all = new FitFigures(result, Glossary.of(result), series, new ArrayList<>());
        Optional<FishSummary> fish = fishSummary(result);
        fish.ifPresent(
                summary -> all.figures.addAll(summary.figures(bands(result).replace("Bands", "Bands and whiskers"))));
        var surveys = new SurveyFigures(result, series);
        all.figures.addAll(surveys.fits());
        all.figures.addAll(new FleetFigures(result).fits());
        all.recruitmentSeries();
        List<Figure> trajectories = all.trajectories();
        trajectories.stream()
                .filter(figure -> all.glossary.leads(figure.name()))
                .forEach(figure -> all.figures.add(figure.onRequestIf(fish.isPresent())));
        if (fish.isEmpty()) {
            all.figures.add(CatchFigure.of(result));
        }
        all.figures.add(surveys.residuals());
        all.figures.addAll(new FleetFigures(result).diagnostics());
        fish.flatMap(FishSummary::kobe).ifPresent(all.figures::add);
        trajectories.stream()
                .filter(figure -> !all.glossary.leads(figure.name()))
                .forEach(all.figures::add);
        all.recruitmentCurves();
        new AgeFigures(result, all.figures).draw();
        new FishFigures(result, all.figures).draw();
        all.singleSeries();
        return all.figures;
    }

    static Panel withBand(Panel panel, String name, Rows rows, int colour) {
        return panel.band(rows.get("at"), rows.get("lower"), Bands.cutUpper(rows, "value"), colour)
                .line(name, rows.get("at"), rows.get("value"), colour);
    }

    /** Any series can be asked for by its name, though the report draws it beside others or not at all. */
    private void singleSeries() {
        series.forEach((name, rows) -> {
            if (figures.stream().noneMatch(figure -> figure.name().equals(name))) {
                figures.add(Figure.of(
                                name,
                                glossary.title(name) + "." + bands(result),
                                withBand(
                                        new Panel("", glossary.along(name), glossary.axis(name)).fromZero(),
                                        "",
                                        rows,
                                        0))
                        .onRequestIf(true));
            }
        });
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

    private List<Figure> trajectories() {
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
        List<Figure> drawn = new ArrayList<>();
        panels.forEach((family, panel) -> drawn.add(Figure.of(
                family.replace('_', '-'),
                (family.equals("females")
                                ? glossary.title(family) + " and their carrying capacity"
                                : glossary.title(family))
                        + "." + ScopeNotes.of(result).note(family) + bands(result),
                panel)));
        return drawn;
    }

    private void recruitmentCurves() {
        Rows curve = Rows.of(result, "recruitment-curve");
        Rows years = Rows.of(result, "stock-recruitment");
        if (!curve.isEmpty()) {
            Panel panel = new Panel("", "Adult females / carrying capacity", "Recruits / carrying capacity")
                    .fromOrigin()
                    .line("Curve", curve.get("depletion"), curve.get("recruits_per_K"), Panel.BLACK)
                    .points("Years", years.ratio("females", "K"), years.ratio("recruits", "K"), 0)
                    .years(years.ratio("females", "K"), years.ratio("recruits", "K"), years.get("year"));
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
