package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    record Run(String label, Outlook<?> outlook, Futures futures, int[] simulations, PackedValues values) {
        Value get(String name) {
            return values.get(name);
        }

        boolean isSimulated() {
            return simulations.length > 0;
        }

        /** With only the simulations whose paths are always shown. */
        Run trimmed() {
            int[] lanes = IntStream.range(0, Math.min(SHOWN_PATHS, simulations.length))
                    .toArray();
            return new Run(
                    label,
                    outlook,
                    new Futures(
                            futures.option(),
                            futures.words(),
                            futures.deterministic(),
                            futures.numbers(),
                            futures.simulated().only(lanes)),
                    Arrays.copyOf(simulations, lanes.length),
                    values);
        }
    }

    /** What is kept of a part. */
    record Summary(
            String name,
            Map<String, Object> values,
            Preparation found,
            Optional<Projected> projected,
            List<Run> runs,
            List<String> warnings) {
        /** Takes what summarises an option, and whether to keep the path of every simulation. */
        static Summary of(Part part, Function<Futures, PackedValues> summary, boolean everyPath) {
            List<String> warnings = new ArrayList<>();
            Optional<Projected> projected = describe(part, warnings);
            warnings.addAll(part.found.warnings);
            List<Run> runs = runsOf(part, summary);
            runs.forEach(run -> warnOfShortfalls(run, warnings));
            return new Summary(
                    part.name,
                    part.values,
                    part.found,
                    projected,
                    everyPath ? runs : runs.stream().map(Run::trimmed).toList(),
                    warnings);
        }

        private Map<String, Reported> estimates() {
            Map<String, Reported> estimates = new LinkedHashMap<>();
            found.estimates.forEach((own, value) -> estimates.put(own, reported(value)));
            for (Run run : runs) {
                run.values.forEach((own, value) -> estimates.put(run.futures.option() + "." + own, reported(value)));
            }
            return estimates;
        }
    }

    final List<Run> runs;
    final Set<String> warnings = new LinkedHashSet<>();
    private final List<Summary> parts;
    private final Summary first;
    private final Horizon horizon;

    OptionRuns(List<Summary> parts, Horizon horizon) {
        this.parts = parts;
        this.horizon = horizon;
        first = parts.getFirst();
        runs = parts.stream().flatMap(part -> part.runs.stream()).toList();
        parts.forEach(part -> warnings.addAll(part.warnings));
    }

    public static Findings of(Part part, Optional<AdviceFindings.Tuned> tuned, Horizon horizon, boolean everyPath) {
        var packer = new PackedValues.Packer();
        Summary summary = Summary.of(
                part,
                futures -> packer.pack(PathSummary.of(Objects.requireNonNull(part.found.outlook), futures)),
                true);
        var findings = new OptionRuns(List.of(summary), horizon);
        return findings.finish(
                findings.runs.isEmpty() ? List.of() : List.of(PathTables.catchOptions(findings.runs)),
                tuned.map(own -> new TunedCell("", own)).stream().toList(),
                everyPath);
    }

    /** Takes the tables of the options' results, if there are any options. */
    Findings finish(List<Table> options, List<TunedCell> tuning, boolean everyPath) {
        Optional<Projected> projected = first.projected;
        Optional<Map<String, Reported>> estimates =
                first.name.isEmpty() ? Optional.of(first.estimates()) : Optional.empty();
        List<Cell> cells = parts.stream()
                .map(part -> new Cell(part.name, part.values, new Deferred<>(part::estimates)))
                .toList();
        Table all = Table.of("estimates", "name", "value", "error");
        estimates
                .orElse(Map.of())
                .forEach(
                        (name, each) -> all.add(name, each.value(), each.error().orElse(Double.NaN)));
        Table points = Table.of("reference-points", "name", "value", "error");
        first.found.estimates.forEach((name, value) -> points.add(name, value.value(), value.error()));
        List<Table> tables = new ArrayList<>(List.of(all, points));
        tables.addAll(first.found.tables);
        if (!options.isEmpty()) {
            tables.addAll(0, options);
            tables.addAll(List.of(PathTables.projection(runs), PathTables.risk(runs), PathTables.numbers(runs)));
            tables.add(PathTables.paths("sample-paths", runs, SHOWN_PATHS));
            if (everyPath) {
                tables.add(PathTables.paths("paths", runs, Integer.MAX_VALUE));
            }
        }
        tables.removeIf(table -> table.rows().isEmpty());
        var found = new AdviceFindings(
                horizon.adviceYear(),
                Stream.concat(Stream.of(horizon), runs.stream().map(run -> run.outlook.horizon()))
                        .map(Horizon::note)
                        .filter(note -> !note.isEmpty())
                        .distinct()
                        .collect(Collectors.joining(" ")),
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

    private static List<Run> runsOf(Part part, Function<Futures, PackedValues> summary) {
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
                                summary.apply(futures)))
                        .toList();
    }

    private static Optional<Projected> describe(Part part, List<String> warnings) {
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

    private static void warnOfShortfalls(Run run, List<String> warnings) {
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
