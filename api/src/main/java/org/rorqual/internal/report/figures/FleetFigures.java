package org.rorqual.internal.report.figures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.result.Outcome;

/** The figures of a model that observes its catches and surveys with error, and whose F and numbers are random. */
record FleetFigures(Outcome result) {
    private static final double LARGEST_BUBBLE = 8;
    private static final String AGE = "Age (years)";
    private static final String BUBBLES =
            " Filled circles are positive and open ones negative; area is proportional to size.";

    private Rows observations() {
        return Rows.of(result, "observations");
    }

    /** Ages are text, since a survey of the whole stock has none. */
    private static double[] ages(Rows rows) {
        return rows.rows().stream()
                .map(row -> Rows.text(row, "age"))
                .mapToDouble(age -> age.matches("\\d+") ? Integer.parseInt(age) : Double.NaN)
                .toArray();
    }

    private static boolean hasAges(Rows rows) {
        return !Double.isNaN(ages(rows)[0]);
    }

    /** The fit to the catch in weight, F at age, and the fit to each fleet. */
    List<Figure> fits() {
        if (observations().isEmpty()) {
            return List.of();
        }
        Rows caught = Rows.of(result, "catch-fit");
        List<Figure> figures = new ArrayList<>(List.of(
                Figure.of(
                        "catch-fit",
                        "The catch in weight as reported (points) and as fitted (line), over the ages that were observed.",
                        new Panel("", "Year", Glossary.of(result).axis("catch"))
                                .fromZero()
                                .line("", caught.get("year"), caught.get("fitted"), Panel.BLACK)
                                .points("", caught.get("year"), caught.get("observed"), 0)),
                fishing()));
        observations().by("fleet").forEach((fleet, rows) -> {
            List<Panel> panels = new ArrayList<>();
            rows.by("age").forEach((age, own) -> panels.add(fit(hasAges(own) ? fleet + ", age " + age : fleet, own)));
            figures.add(Figure.grid(
                    "fleet-" + fleet,
                    "The logs of '" + fleet
                            + "' (points) and the fit to them (line). The band is two observation SDs either side.",
                    panels,
                    panels.size() == 4 || panels.size() > 6 ? 4 : 3,
                    panels.size() == 1 ? 360 : 210));
        });
        return figures;
    }

    private static Panel fit(String title, Rows rows) {
        double[] years = rows.get("year");
        double[] fitted = Arrays.stream(rows.get("fitted")).map(StrictMath::log).toArray();
        double[] sd = rows.get("sd");
        IntFunction<double[]> edge = side -> IntStream.range(0, sd.length)
                .mapToDouble(i -> fitted[i] + side * sd[i])
                .toArray();
        return new Panel(title, "Year", "Log")
                .band(years, edge.apply(-2), edge.apply(2), Panel.BLACK)
                .line("", years, fitted, Panel.BLACK)
                .points(
                        "",
                        years,
                        Arrays.stream(rows.get("observed")).map(StrictMath::log).toArray(),
                        0);
    }

    /** Ages that share one F share one line. */
    private Figure fishing() {
        Rows table = Rows.of(result, "f-at-age");
        Map<List<Double>, List<Integer>> lines = new LinkedHashMap<>();
        table.columns().stream()
                .skip(1)
                .forEach(column -> lines.computeIfAbsent(
                                Arrays.stream(table.get(column)).boxed().toList(), _ -> new ArrayList<>())
                        .add(Integer.valueOf(column.substring("age".length()))));
        var panel = new Panel("", "Year", "F (per year)").fromZero();
        int colour = 0;
        for (List<Integer> ages : lines.values()) {
            panel.line(
                    (colour == 0 ? "Age " : "") + Text.runs(ages),
                    table.get("year"),
                    table.get("age" + ages.getFirst()),
                    colour++);
        }
        return Figure.of("f-at-age", "Fishing mortality at each age.", panel);
    }

    /** The residuals, and then the SDs and correlations that standardise them. */
    List<Figure> diagnostics() {
        if (observations().isEmpty()) {
            return List.of();
        }
        return List.of(
                residuals(
                        "residuals",
                        "One-step-ahead residuals: each observation against its distribution given those before it. They should be"
                                + " independent standard normals, with no blocks of one sign.",
                        observations(),
                        observations().by("fleet")),
                residuals(
                        "process-residuals",
                        "Process residuals: the standardised yearly steps of log F and log numbers (N), in one draw of the states. They too"
                                + " should be independent standard normals.",
                        Rows.of(result, "process-residuals"),
                        Rows.of(result, "process-residuals").by("process")),
                sds(),
                correlations());
    }

    /** All the panels have the same years, and the same scale of circles. */
    private static Figure residuals(String name, String caption, Rows all, Map<String, Rows> parts) {
        var years = Arrays.stream(all.get("year")).summaryStatistics();
        double most = Arrays.stream(all.get("residual"))
                .map(Math::abs)
                .filter(Double::isFinite)
                .reduce(2, Math::max);
        int columns = years.getMax() - years.getMin() < 40 ? 2 : 1;
        List<Panel> panels = new ArrayList<>();
        int mostAges = 0;
        for (var part : parts.entrySet()) {
            Rows rows = part.getValue();
            var ages = Arrays.stream(ages(rows)).summaryStatistics();
            mostAges = Math.max(mostAges, rows.by("age").size());
            panels.add(
                    hasAges(rows)
                            ? new Panel(part.getKey(), "Year", AGE)
                                    .xRange(years.getMin() - 1, years.getMax() + 1)
                                    .yRange(ages.getMin() - 0.6, ages.getMax() + 0.6)
                                    .bubbles(rows.get("year"), ages(rows), rows.get("residual"), most, LARGEST_BUBBLE)
                            : SurveyFigures.residuals(part.getKey(), all)
                                    .points("", rows.get("year"), rows.get("residual"), 0));
        }
        return new Figure(
                name,
                caption + BUBBLES,
                panels,
                columns,
                Figure.WIDE / columns,
                Math.clamp(100 + 19L * mostAges, 200, 460));
    }

    private Figure sds() {
        Map<String, Rows> parts = Rows.of(result, "sds").by("part");
        var processes = new Panel("Yearly steps", AGE, "SD of the log").fromZero();
        var fleets = new Panel("Observations", AGE, "SD of the log").fromZero();
        double[] span = Arrays.stream(ages(Rows.of(result, "sds")))
                .filter(Double::isFinite)
                .distinct()
                .sorted()
                .toArray();
        Set<String> observed = observations().by("fleet").keySet();
        int[] drawn = new int[2];
        parts.forEach((name, rows) -> {
            boolean isFleet = observed.contains(name);
            int colour = drawn[isFleet ? 1 : 0]++;
            Panel panel = isFleet ? fleets : processes;
            if (hasAges(rows)) {
                panel.hairline(ages(rows), rows.get("sd"), colour).points(name, ages(rows), rows.get("sd"), colour);
            } else {
                panel.line(
                        name,
                        span,
                        Arrays.stream(span).map(_ -> rows.get("sd")[0]).toArray(),
                        colour);
            }
        });
        return Figure.grid(
                "sds",
                "The SDs of the yearly steps of F and of the numbers (N), whose first age is recruitment, and those of each fleet's"
                        + " observations. A fleet with a low SD weighs more in the fit.",
                List.of(processes, fleets),
                2,
                320);
    }

    private Figure correlations() {
        List<Heatmap> maps = new ArrayList<>();
        Rows.of(result, "correlations").by("part").forEach((name, rows) -> {
            Map<String, Rows> byAge = rows.by("age1");
            var ages = new Heatmap.Axis(AGE, List.copyOf(byAge.keySet()));
            maps.add(new Heatmap(
                    name,
                    ages,
                    ages,
                    byAge.values().stream().map(own -> own.get("correlation")).toArray(double[][]::new),
                    Heatmap.Scale.SIGNED,
                    value -> Numeral.toPlaces(value, byAge.size() > 10 ? 1 : 2)));
        });
        return Figure.grid(
                "correlations",
                "The correlations between ages within a year: of the steps of F, and of a fleet's errors where it has any.",
                maps,
                2,
                380);
    }
}
