package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
import org.rorqual.internal.result.AdviceFindings.Cell;
import org.rorqual.internal.result.AdviceFindings.Projected;
import org.rorqual.internal.result.AdviceFindings.Reported;
import org.rorqual.internal.result.AdviceFindings.TunedCell;

/** Gathers the runs of the options into the findings of {@code advise}, which a trial shares and adds to. */
public final class OptionRuns {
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
    final Set<String> warnings = new LinkedHashSet<>();
    private final Part first;
    private final Horizon horizon;
    private final Optional<Projected> projected;
    private final List<Cell> cells = new ArrayList<>();

    /** Takes what summarises an option. */
    OptionRuns(List<Part> parts, Horizon horizon, BiFunction<Outlook<?>, Futures, Map<String, Value>> summary) {
        this.horizon = horizon;
        first = parts.getFirst();
        projected = describe(first);
        for (Part part : parts) {
            Map<String, Reported> estimates = new LinkedHashMap<>();
            part.found.estimates.forEach((name, value) -> estimates.put(name, reported(value)));
            warnings.addAll(part.found.warnings);
            for (Run run : runsOf(part, summary)) {
                run.values.forEach((name, value) -> estimates.put(run.futures.option() + "." + name, reported(value)));
                warnOfShortfalls(run);
                runs.add(run);
            }
            cells.add(new Cell(part.name, part.values, estimates));
        }
    }

    public static Findings of(Part part, Optional<AdviceFindings.Tuned> tuned, Horizon horizon, boolean everyPath) {
        var findings = new OptionRuns(List.of(part), horizon, PathSummary::of);
        return findings.finish(
                findings.runs.isEmpty() ? null : PathTables.catchOptions(findings.runs),
                tuned.map(own -> new TunedCell("", own)).stream().toList(),
                everyPath);
    }

    Findings finish(@Nullable Table options, List<TunedCell> tuning, boolean everyPath) {
        Optional<Map<String, Reported>> estimates =
                Optional.of(cells.getFirst().estimates()).filter(_ -> first.name.isEmpty());
        Table all = Table.of("estimates", "name", "value", "error");
        estimates
                .orElse(Map.of())
                .forEach(
                        (name, each) -> all.add(name, each.value(), each.error().orElse(Double.NaN)));
        Table points = Table.of("reference-points", "name", "value", "error");
        first.found.estimates.forEach((name, value) -> points.add(name, value.value(), value.error()));
        List<Table> tables = new ArrayList<>(List.of(all, points));
        tables.addAll(first.found.tables);
        if (options != null) {
            tables.addFirst(options);
            tables.addAll(List.of(PathTables.projection(runs), PathTables.risk(runs), PathTables.numbers(runs)));
            tables.add(PathTables.paths("sample-paths", runs, SHOWN_PATHS));
            if (everyPath) {
                tables.add(PathTables.paths("paths", runs, Integer.MAX_VALUE));
            }
        }
        tables.removeIf(table -> table.rows().isEmpty());
        var found = new AdviceFindings(
                horizon.adviceYear(),
                horizon.note(),
                first.found.assumptions,
                projected,
                runs.stream()
                        .map(run -> new AdviceFindings.Option(run.label, run.futures.words()))
                        .toList(),
                estimates,
                Optional.of(cells).filter(_ -> estimates.isEmpty()),
                Optional.of(tuning).filter(own -> !own.isEmpty()));
        boolean usable = found.isSimulated()
                || projected.filter(own -> own.simulations().requested() > 0).isEmpty();
        return Findings.of(found, tables, List.copyOf(warnings), usable);
    }

    private static Reported reported(Value value) {
        return new Reported(value.value(), value.simulated() ? Optional.of(value.error()) : Optional.empty());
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

    private Optional<Projected> describe(Part part) {
        Outlook<?> outlook = part.found.outlook;
        Projection projection = part.projection;
        if (outlook == null || projection == null) {
            return Optional.empty();
        }
        Outlook.Yardstick yardstick = outlook.yardstick();
        int requested = projection.simulations().length + projection.dropped().size();
        projection.dropped().entrySet().stream()
                .collect(Collectors.groupingBy(
                        Map.Entry::getValue,
                        TreeMap::new,
                        Collectors.mapping(each -> each.getKey().toString(), Collectors.toList())))
                .forEach((reason, numbers) -> warnings.add(numbers.size() + " of " + requested
                        + " simulations have no stock to start from and are left out, because " + reason + ": number "
                        + Text.some(numbers) + "."));
        return Optional.of(new Projected(
                outlook.horizon().lastYear(),
                outlook.horizon().start(),
                outlook.horizon().percentiles(),
                new AdviceFindings.JudgedBy(
                        yardstick.size(),
                        yardstick.watched(),
                        yardstick.limit(),
                        yardstick.target(),
                        Optional.of(PathSummary.HIGHEST_RISK).filter(_ -> yardstick.byWorstYear())),
                new AdviceFindings.Simulations(
                        requested,
                        projection.simulations().length,
                        projection.dropped().size(),
                        projection.dropped().entrySet().stream()
                                .map(each -> new AdviceFindings.Failure(each.getKey(), each.getValue()))
                                .toList())));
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
