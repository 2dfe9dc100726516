package org.rorqual.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.result.Outcome;

/** The figures of a fit. Each follows from a table, so a model gets those for which it has the table. */
record FitFigures(Outcome result, Map<String, Rows> series, List<Figure> figures) {
    private static final String BANDS = " Bands are 95% intervals from the Hessian.";

    static List<Figure> of(Outcome result) {
        var all = new FitFigures(result, Rows.of(result, "trajectories").by("quantity"), new ArrayList<>());
        all.surveys();
        all.recruitmentSeries();
        all.trajectories();
        all.recruitmentCurves();
        all.compositions();
        all.rounds();
        return all.figures;
    }

    private static Panel withBand(Panel panel, String name, Rows rows, int colour) {
        return panel.band(rows.get("at"), rows.get("lower"), rows.get("upper"), colour)
                .line(name, rows.get("at"), rows.get("value"), colour);
    }

    private void surveys() {
        Rows surveys = Rows.of(result, "surveys");
        List<String> names = List.copyOf(surveys.by("series").keySet());
        List<Panel> panels = new ArrayList<>();
        surveys.by("area").forEach((area, estimates) -> {
            var panel = new Panel(area.equals("all") ? "" : area, "Year", Axes.y("total")).fromZero();
            Rows fitted = series.getOrDefault("total." + area, series.get("total"));
            if (fitted != null) {
                withBand(panel, "Model", fitted, Panel.BLACK);
            }
            estimates
                    .by("series")
                    .forEach((name, rows) -> panel.errorBars(
                                    rows.get("year"),
                                    rows.ratio("lower", "q"),
                                    rows.ratio("upper", "q"),
                                    names.indexOf(name))
                            .points(name, rows.get("year"), rows.ratio("estimate", "q"), names.indexOf(name)));
            panels.add(panel);
        });
        figures.add(Figure.grid(
                "abundance-by-area",
                "Abundance against the survey estimates, each divided by its q, with their 95% sampling intervals."
                        + (panels.size() > 1 ? " The model's line is the total times the area's mean share." : "")
                        + BANDS,
                panels,
                2,
                340));
    }

    private void recruitmentSeries() {
        Rows observed = Rows.of(result, "recruitment-series");
        Rows fitted = series.get("recruits");
        if (!observed.isEmpty() && fitted != null) {
            Panel panel = withBand(new Panel("", "Year", Axes.y("recruits")).fromZero(), "Model", fitted, Panel.BLACK)
                    .points("Fitted series", observed.get("year"), observed.get("observed"), 0);
            figures.add(Figure.of(
                    "recruitment-series", "The recruitment series and the model's fit to it." + BANDS, panel));
        }
    }

    private void trajectories() {
        Map<String, Panel> panels = new LinkedHashMap<>();
        Map<String, Integer> counts = new HashMap<>();
        Map<String, String> companions = Map.of("adjusted_total", "total", "K", "females");
        series.forEach((name, rows) -> {
            if (name.startsWith("total.")
                    || (name.equals("recruits") && result.tableNames().contains("recruitment-series"))) {
                return;
            }
            String family = companions.getOrDefault(name, Axes.family(name));
            String label = switch (name) {
                case "K" -> "Carrying capacity";
                case "females" -> "Adult females";
                case "adjusted_total" -> "Adjusted for the earliest cohorts";
                case "total" -> series.containsKey("adjusted_total") ? "Estimated" : "";
                default -> name.substring(Math.min(name.length(), family.length() + 1));
            };
            withBand(
                    panels.computeIfAbsent(family, _ -> new Panel("", Axes.x(family), Axes.y(family)).fromZero()),
                    label,
                    rows,
                    counts.merge(family, 1, Integer::sum) - 1);
        });
        panels.forEach((family, panel) -> figures.add(Figure.of(
                family.replace('_', '-'),
                (family.equals("females")
                                ? "Adult females and their carrying capacity"
                                : Axes.y(family).replaceFirst(" \\(.*", ""))
                        + "." + BANDS,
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
                    "Recruits against adult females in the year before, both over that year's carrying capacity.",
                    panel));
        }
        Rows births = Rows.of(result, "birth-curve");
        if (!births.isEmpty()) {
            Panel panel = new Panel("", Axes.y("depletion"), "Calves / carrying capacity")
                    .fromZero()
                    .line("", births.get("depletion"), births.get("calves_per_K"), 0);
            figures.add(Figure.of(
                    "birth-curve",
                    "Calves of both sexes against mature females, both over the carrying capacity.",
                    panel));
        }
    }

    private static double[] middleAges(Rows rows) {
        double[] first = rows.get("first_age");
        double[] last = rows.get("last_age");
        return IntStream.range(0, first.length)
                .mapToDouble(i -> (first[i] + last[i]) / 2)
                .toArray();
    }

    private void compositions() {
        List<Panel> bubbles = new ArrayList<>();
        Rows.of(result, "compositions").by("fleet").forEach((fleet, rows) -> {
            double most = DoubleStream.concat(Arrays.stream(rows.get("observed")), Arrays.stream(rows.get("predicted")))
                    .max()
                    .orElse(1);
            List<Panel> panels = new ArrayList<>();
            rows.by("year")
                    .forEach((year, own) -> panels.add(new Panel(year, "Age (years)", "Share")
                            .yRange(0, most)
                            .line("", middleAges(own), own.get("predicted"), Panel.BLACK)
                            .points("", middleAges(own), own.get("observed"), 0)));
            figures.add(Figure.grid(
                    "ages-" + fleet,
                    "Observed (points) and predicted (lines) shares of each age group in the catch of the fleet '"
                            + fleet + "'.",
                    panels,
                    4,
                    200));
            var panel = new Panel(fleet, "Year", "Age (years)");
            double[] years = rows.get("year");
            double[] ages = middleAges(rows);
            double[] residuals = rows.get("residual");
            for (int i = 0; i < residuals.length; i++) {
                panel.bubble("", years[i], ages[i], 5 * Math.sqrt(Math.abs(residuals[i])), residuals[i] > 0);
            }
            bubbles.add(panel);
        });
        figures.add(Figure.grid(
                "residuals",
                "Standardised residuals of the age compositions. Filled circles are positive and open ones negative; area is proportional to size, and the largest is "
                        + Text.number(Math.round(10
                                        * Arrays.stream(Rows.of(result, "compositions")
                                                        .get("residual"))
                                                .map(Math::abs)
                                                .max()
                                                .orElse(0))
                                / 10.0)
                        + ".",
                bubbles,
                2,
                420));
    }

    private void rounds() {
        List<Panel> panels = new ArrayList<>();
        Rows all = Rows.of(result, "age-compositions");
        all.by("first_year")
                .forEach((year, rows) -> panels.add(new Panel("From " + year, "Age (years)", "Share")
                        .yRange(0, Arrays.stream(all.get("share")).max().orElse(1))
                        .line("", rows.get("age"), rows.get("share"), 0)));
        figures.add(Figure.grid(
                "age-compositions",
                "The age composition of each round of surveys, with the strata weighted by abundance.",
                panels,
                4,
                210));
    }
}
