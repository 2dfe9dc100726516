package org.rorqual.internal.report.figures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.result.AdviceFindings;
import org.rorqual.internal.result.Outcome;

/** The figures of some options' paths: fans that join the past to the future, and risk by year. */
public record FutureFigures(Outcome result, AdviceFindings found) {
    public static final int MOST_PANELS = 12;
    private static final int FLATTENED = 3;

    /** Takes whether a few single paths are drawn into each fan. */
    public List<Figure> all(boolean withPaths) {
        List<Figure> figures = new ArrayList<>();
        shown("projection").by("series").forEach((series, rows) -> {
            if (!series.equals("advice")) {
                figures.add(fans(series, rows, withPaths));
            }
        });
        if (!figures.isEmpty()) {
            figures.add(1, risk());
        }
        return figures;
    }

    private Rows shown(String table) {
        return Rows.of(result, table).firstOf("option", MOST_PANELS);
    }

    private Figure fans(String series, Rows rows, boolean withPaths) {
        Glossary glossary = Glossary.of(result);
        AdviceFindings.JudgedBy judged = found.projected().orElseThrow().judgedBy();
        double limit = series.equals(judged.series()) ? judged.limit() : Double.NaN;
        double target = series.equals(judged.series()) ? judged.target() : Double.NaN;
        List<String> percentiles = rows.columns().stream()
                .filter(column -> column.matches("p[\\d.]+"))
                .toList();
        boolean simulated = rows.hasNumbers("mean");
        double[] years = rows.get("year");
        double first = years[0];
        double last = years[years.length - 1];
        Rows history = Rows.of(result, "past");
        Rows past = history.where("year", _ -> history.has(series));
        double from = past.isEmpty() ? first : past.get("year")[0];
        // Single paths may leave the scale.
        Function<Rows, DoubleSummaryStatistics> extent = some -> Stream.concat(
                        Stream.concat(Stream.of("deterministic", "mean"), percentiles.stream())
                                .map(some::get),
                        Stream.of(past.get(series), new double[] {0, limit, target}))
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .summaryStatistics();
        DoubleSummaryStatistics all = extent.apply(rows);
        // An option far above the others would flatten their approach to the limit.
        boolean shared = Double.isNaN(limit)
                || rows.by("option").values().stream()
                        .allMatch(own -> FLATTENED * extent.apply(own).getMax() >= all.getMax());
        Map<String, Rows> paths = withPaths ? shown("sample-paths").by("option") : Map.of();
        Map<String, Rows> options = rows.by("option");
        List<Panel> panels = new ArrayList<>();
        options.entrySet().forEach(option -> {
            Rows own = option.getValue();
            var panel = new Panel(option.getKey(), "Year", glossary.axis(series));
            DoubleSummaryStatistics range = shared ? all : extent.apply(own);
            if (range.getMax() > range.getMin()) {
                panel.yRange(1.08 * range.getMin(), 1.08 * range.getMax());
            }
            double[] at = joined(past, "year", own.get("year"));
            for (int i = 0; i < percentiles.size() / 2; i++) {
                panel.band(
                        at,
                        joined(past, series, own.get(percentiles.get(i))),
                        joined(past, series, own.get(percentiles.get(percentiles.size() - 1 - i))),
                        0);
            }
            paths.getOrDefault(option.getKey(), Rows.NONE)
                    .by("simulation")
                    .values()
                    .forEach(path -> panel.hairline(path.get("year"), path.get(series), 2));
            panel.guide("", from, limit, last, limit).guide("", from, target, last, target);
            panel.line("", past.get("year"), past.get(series), Panel.BLACK)
                    .line(
                            percentiles.contains("p50") ? "Median" : "Mean",
                            at,
                            joined(past, series, own.get(percentiles.contains("p50") ? "p50" : "mean")),
                            0)
                    .line("Deterministic", at, joined(past, series, own.get("deterministic")), 1);
            panels.add(panel);
        });
        return Figure.grid(
                "fan-" + series,
                glossary.title(series) + " under "
                        + (found.options().size() > MOST_PANELS
                                ? "the first " + MOST_PANELS + " options."
                                : "each option.")
                        + (shared ? "" : " Each has its own scale.")
                        + (past.isEmpty() ? "" : " The past is in black.")
                        + (simulated && percentiles.size() > 1
                                ? " The fan runs from percentile "
                                        + percentiles.getFirst().substring(1) + " to "
                                        + percentiles.getLast().substring(1) + " of the simulations."
                                : "")
                        + (paths.isEmpty() ? "" : " Thin lines are the first few of them.")
                        + (Double.isNaN(limit)
                                ? Double.isNaN(target) ? "" : " The dashed level is the target."
                                : Double.isNaN(target)
                                        ? " The dashed level is the limit."
                                        : " The lowest dashed level is the limit. The highest is the target."),
                panels,
                panels.size() == 4 ? 2 : 3,
                300);
    }

    /** Some future values, after the past's last if there are any. */
    private static double[] joined(Rows past, String column, double[] future) {
        double[] before = past.get(column);
        if (before.length == 0) {
            return future;
        }
        boolean any = Arrays.stream(future).anyMatch(Double::isFinite);
        return DoubleStream.concat(DoubleStream.of(any ? before[before.length - 1] : Double.NaN), Arrays.stream(future))
                .toArray();
    }

    private Figure risk() {
        var panel = new Panel("", "Year", "Share of simulations below the limit").fromZero();
        List<Map.Entry<String, Rows>> options =
                List.copyOf(shown("risk").by("option").entrySet());
        for (int i = 0; i < options.size(); i++) {
            Rows own = options.get(i).getValue();
            panel.line(options.get(i).getKey(), own.get("year"), own.get("below_limit"), i);
        }
        if (!panel.isEmpty()) {
            double[] years = options.getFirst().getValue().get("year");
            panel.guide("", years[0], 0.05, years[years.length - 1], 0.05);
        }
        return Figure.wide("risk", "The risk in each year. The dashed level is 5%.", panel, 320);
    }
}
