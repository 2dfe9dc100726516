package org.rorqual.internal.report.figures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.result.Outcome;

/** The figures of a model that observes its catches and surveys with error, and whose F and numbers are random. */
record FleetFigures(Outcome result) {
    private static final String AGE = "Age (years)";

    /** Residuals are standard normals, so all have one scale: this size gets the radius that a year has room for. */
    private static final double LARGE_RESIDUAL = 3;

    /** More lines than this in one panel would repeat its colours. */
    private static final int MOST_LINES = 6;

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
        Figure fishing = fishing();
        Figure weight = Figure.of(
                "catch-fit",
                "The catch in weight as reported (points) and as fitted (line), over the ages that were observed.",
                fit(new Panel("", "Year", Glossary.of(result).axis("catch")).fromZero(), caught, x -> x, 2));
        List<Figure> figures = new ArrayList<>(List.of(
                fishing.isWide()
                        ? new Figure(weight.name(), weight.caption(), weight.panels(), 1, Figure.WIDE, 280)
                        : weight,
                fishing));
        observations().by("fleet").forEach((fleet, rows) -> {
            Map<String, Rows> ages = rows.by("age");
            int columns = ages.size() % 3 != 0 && ages.size() != 5 && span(rows) <= 40 ? 4 : 3;
            List<Panel> panels = new ArrayList<>();
            ages.forEach((age, own) -> panels.add(fit(
                    new Panel(hasAges(own) ? fleet + ", age " + age : fleet, "Year", "Log of the value"),
                    own,
                    StrictMath::log,
                    columns)));
            figures.add(Figure.grid(
                    "fleet-" + fleet,
                    "The logs of '" + fleet
                            + "' (points) and the fit to them (line). The band is two observation SDs either side.",
                    panels,
                    columns,
                    panels.size() > 2 ? 220 : 260));
        });
        return figures;
    }

    private static double span(Rows rows) {
        var years = Arrays.stream(rows.get("year")).summaryStatistics();
        return years.getMax() - years.getMin() + 1;
    }

    /** The fit stops at each gap in the data, where a line would be invented. Takes the panels in a row of the page. */
    private static Panel fit(Panel panel, Rows rows, DoubleUnaryOperator scale, int columns) {
        double[] years = rows.get("year");
        for (int from = 0, to; from < years.length; from = to) {
            to = from + 1;
            while (to < years.length && years[to] == years[to - 1] + 1) {
                to++;
            }
            // A year on its own is drawn twice, a little to each side.
            var run = new Rows(
                    to - from > 1
                            ? rows.rows().subList(from, to)
                            : Collections.nCopies(2, rows.rows().get(from)));
            double[] at = to - from > 1 ? run.get("year") : new double[] {years[from] - 0.4, years[from] + 0.4};
            double[] fitted = Arrays.stream(run.get("fitted")).map(scale).toArray();
            if (run.has("sd")) {
                double[] sd = run.get("sd");
                IntFunction<double[]> edge = side -> IntStream.range(0, sd.length)
                        .mapToDouble(i -> fitted[i] + side * sd[i])
                        .toArray();
                panel.band(at, edge.apply(-2), edge.apply(2), Panel.BLACK);
            }
            panel.thinLine(at, fitted);
        }
        return panel.beads(
                years,
                Arrays.stream(rows.get("observed")).map(scale).toArray(),
                Math.clamp(0.3 * Figure.WIDE / columns / span(rows), 1.8, 3));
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
        double most = lines.keySet().stream().flatMap(List::stream).reduce(0.0, Math::max);
        int each = Math.ceilDiv(lines.size(), Math.ceilDiv(lines.size(), MOST_LINES));
        List<Panel> panels = new ArrayList<>();
        int drawn = 0;
        for (List<Integer> ages : lines.values()) {
            int colour = drawn++ % each;
            if (colour == 0) {
                panels.add(new Panel("", "Year", "F (per year)").yRange(0, most));
            }
            panels.getLast()
                    .line(
                            (colour == 0 ? "Age " : "") + Text.runs(ages),
                            table.get("year"),
                            table.get("age" + ages.getFirst()),
                            colour);
        }
        return Figure.grid("f-at-age", "Fishing mortality at each age.", panels, 2, 360);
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

    /** A row for each part and age on one axis of years, so that what strikes a whole year shows in every fleet. */
    private static Figure residuals(String name, String caption, Rows all, Map<String, Rows> parts) {
        List<String> names = new ArrayList<>();
        Set<Integer> firsts = new HashSet<>();
        List<Map<String, Object>> drawn = new ArrayList<>();
        DoubleStream.Builder places = DoubleStream.builder();
        for (var part : List.copyOf(parts.entrySet()).reversed()) {
            firsts.add(names.size());
            Rows rows = part.getValue();
            List<Rows> ages = new ArrayList<>(rows.by("age").values());
            ages.sort(Comparator.comparingDouble(own -> ages(own)[0]));
            for (Rows own : ages) {
                drawn.addAll(own.rows());
                own.rows().forEach(_ -> places.add(names.size()));
                names.add(part.getKey() + (hasAges(own) ? ", age " + (int) ages(own)[0] : ""));
            }
        }
        var years = Arrays.stream(all.get("year")).summaryStatistics();
        var rows = new Rows(drawn);
        Panel panel = new Panel("", "Year", "")
                .rows(names, years.getMin() - 0.5, years.getMax() + 0.5, firsts::contains)
                .bubbles(
                        rows.get("year"),
                        places.build().toArray(),
                        rows.get("residual"),
                        LARGE_RESIDUAL,
                        Math.clamp(0.55 * Figure.WIDE / span(all), 3, 9));
        return Figure.wide(
                name,
                caption + " Filled circles are positive and open ones negative; area is proportional to size.",
                panel,
                76 + 17 * names.size());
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
