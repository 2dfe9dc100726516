package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.project.Futures;
import org.rorqual.internal.analysis.project.PathSummary;
import org.rorqual.internal.analysis.project.Projection;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.future.Value;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;

/** The JSON and tables of {@code advise}, which a trial shares and adds to. */
public final class AdviceFindings {
    /** The simulations whose single paths are always kept, for the figures. */
    private static final int SHOWN_PATHS = 4;

    /**
     * One model file's results, or those of one cell of a grid.
     *
     * @param name of the cell; empty without a grid
     * @param projection null if there is nothing to project
     */
    public record Part(
            String name,
            Map<String, Object> values,
            Preparation found,
            @Nullable Projection projection) {}

    /** One option of one part. Its label is its own name, and that of any cell. */
    record Run(String label, Outlook<?> outlook, Futures futures, int[] simulations, Map<String, Value> values) {
        Value get(String name) {
            return values.getOrDefault(name, Value.exact(Double.NaN));
        }

        boolean isSimulated() {
            return simulations.length > 0;
        }
    }

    final List<Run> runs = new ArrayList<>();
    final List<Table> tables = new ArrayList<>();
    final Map<String, Object> body = new LinkedHashMap<>();
    final Set<String> warnings = new LinkedHashSet<>();
    private boolean usable = true;

    /** Takes what summarises an option. */
    AdviceFindings(List<Part> parts, Horizon horizon, BiFunction<Outlook<?>, Futures, Map<String, Value>> summary) {
        Part first = parts.getFirst();
        body.put("advice_year", horizon.adviceYear());
        body.put("note", horizon.note());
        body.put("assumptions", first.found.assumptions);
        describe(first);
        List<Map<String, Object>> cells = new ArrayList<>();
        for (Part part : parts) {
            Map<String, Object> estimates = new LinkedHashMap<>();
            part.found.estimates.forEach((name, value) -> estimates.put(name, json(value)));
            warnings.addAll(part.found.warnings);
            for (Run run : runsOf(part, summary)) {
                run.values.forEach((name, value) -> estimates.put(run.futures.option() + "." + name, json(value)));
                warnOfShortfalls(run);
                runs.add(run);
            }
            cells.add(Json.object("name", part.name, "values", part.values, "estimates", estimates));
        }
        body.put(
                "options",
                runs.stream()
                        .map(run -> Json.object("name", run.label, "rule", run.futures.words()))
                        .toList());
        if (first.name.isEmpty()) {
            Map<String, Object> estimates = Json.asObject(cells.getFirst().get("estimates"));
            body.put("estimates", estimates);
            tables.add(table(estimates));
        } else {
            body.put("scenarios", cells);
        }
        Table points = Table.of("reference-points", "name", "value", "error");
        first.found.estimates.forEach((name, value) -> points.add(name, value.value(), value.error()));
        tables.add(points);
        tables.addAll(first.found.tables);
    }

    public static Findings of(Part part, Horizon horizon, boolean everyPath) {
        var findings = new AdviceFindings(List.of(part), horizon, PathSummary::of);
        return findings.finish(findings.runs.isEmpty() ? null : PathTables.catchOptions(findings.runs), everyPath);
    }

    Findings finish(@Nullable Table options, boolean everyPath) {
        if (options != null) {
            tables.addFirst(options);
            tables.addAll(List.of(PathTables.projection(runs), PathTables.risk(runs), PathTables.numbers(runs)));
            tables.add(PathTables.paths("sample-paths", runs, SHOWN_PATHS));
            if (everyPath) {
                tables.add(PathTables.paths("paths", runs, Integer.MAX_VALUE));
            }
        }
        tables.removeIf(table -> table.rows().isEmpty());
        return new Findings(body, tables, List.copyOf(warnings), usable);
    }

    private static Table table(Map<String, Object> estimates) {
        Table table = Table.of("estimates", "name", "value", "error");
        estimates.forEach((name, each) -> table.add(
                name,
                Json.asNumber(Json.asObject(each).get("value")),
                Json.asNumber(Json.asObject(each).get("error"))));
        return table;
    }

    private static Map<String, Object> json(Value value) {
        return value.simulated()
                ? Json.object("value", value.value(), "error", value.error())
                : Json.object("value", value.value());
    }

    private static List<Run> runsOf(Part part, BiFunction<Outlook<?>, Futures, Map<String, Value>> summary) {
        Outlook<?> outlook = part.found.outlook;
        Projection projection = part.projection;
        return outlook == null || projection == null
                ? List.of()
                : projection.options().stream()
                        .map(futures -> new Run(
                                futures.option() + (part.name.isEmpty() ? "" : ", " + part.name),
                                outlook,
                                futures,
                                projection.simulations(),
                                summary.apply(outlook, futures)))
                        .toList();
    }

    private void describe(Part part) {
        Outlook<?> outlook = part.found.outlook;
        Projection projection = part.projection;
        if (outlook == null || projection == null) {
            return;
        }
        Outlook.Yardstick yardstick = outlook.yardstick();
        int requested = projection.simulations().length + projection.dropped().size();
        body.put("last_year", outlook.horizon().lastYear());
        body.put("start", outlook.horizon().start());
        body.put("percentiles", outlook.horizon().percentiles());
        body.put(
                "judged_by",
                Json.object(
                        "size",
                        yardstick.size(),
                        "series",
                        yardstick.watched(),
                        "limit",
                        yardstick.limit(),
                        "target",
                        yardstick.target()));
        body.put(
                "simulations",
                Json.object(
                        "requested",
                        requested,
                        "run",
                        projection.simulations().length,
                        "failed",
                        projection.dropped().size(),
                        "failures",
                        projection.dropped().entrySet().stream()
                                .map(each -> Json.object("simulation", each.getKey(), "reason", each.getValue()))
                                .toList()));
        usable = requested == 0 || projection.simulations().length > 0;
        projection.dropped().entrySet().stream()
                .collect(Collectors.groupingBy(
                        Map.Entry::getValue,
                        TreeMap::new,
                        Collectors.mapping(each -> each.getKey().toString(), Collectors.toList())))
                .forEach((reason, numbers) -> warnings.add(numbers.size() + " of " + requested
                        + " simulations have no stock to start from and are left out, because " + reason + ": number "
                        + Text.some(numbers) + "."));
    }

    private void warnOfShortfalls(Run run) {
        Paths simulated = run.futures.simulated();
        for (Series series : simulated.series()) {
            if (series.kind() == Series.Kind.SHORTFALL) {
                OptionalInt first = firstYear(run.futures.deterministic(), series, 0);
                long count = IntStream.range(0, simulated.width())
                        .filter(lane -> firstYear(simulated, series, lane).isPresent())
                        .count();
                List<String> where = new ArrayList<>();
                first.ifPresent(year -> where.add("in the deterministic run, first in " + year));
                if (count > 0) {
                    where.add("in " + count + " of " + simulated.width() + " simulations");
                }
                if (!where.isEmpty()) {
                    warnings.add("Under option " + run.label + " the stock cannot give the whole catch "
                            + String.join(", and ", where)
                            + ". The catches shown are those that it gave; " + run.futures.option() + "."
                            + series.name()
                            + "[YEAR] says how often it fell short.");
                }
            }
        }
    }

    private static OptionalInt firstYear(Paths paths, Series series, int lane) {
        int index = paths.series().indexOf(series);
        for (int year = series.firstYear(); year <= series.lastYear(); year++) {
            if (paths.row(index, year)[lane] > 0) {
                return OptionalInt.of(year);
            }
        }
        return OptionalInt.empty();
    }
}
