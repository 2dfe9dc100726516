package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.project.Futures;
import org.rorqual.internal.analysis.project.PathSummary;
import org.rorqual.internal.analysis.project.Projection;
import org.rorqual.internal.analysis.project.TrialSummary;
import org.rorqual.internal.future.ClosedLoop;
import org.rorqual.internal.future.OperatingModel;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.future.Statistic;
import org.rorqual.internal.future.Value;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.result.OptionRuns.Run;
import org.rorqual.internal.result.OptionRuns.Summary;

/** The JSON and tables of {@code trial}. */
public final class TrialFindings {
    /**
     * One cell of a grid, or the whole trial.
     *
     * @param description of its scenario, if the grid has scenarios
     * @param tuned what tuning found; empty without it
     */
    public record Cell(
            String name,
            String description,
            Map<String, Object> values,
            Preparation found,
            Optional<AdviceFindings.Tuned> tuned) {}

    /** The names that a layout's base has for what a cell is judged by, after its {@link #prefix}. */
    public static final String LIMIT = "the limit";

    public static final String TARGET = "the target";

    private TrialFindings() {}

    /** What the names of a cell's estimates begin with in a layout's base. */
    public static String prefix(String cell) {
        return cell.isEmpty() ? "" : cell + ": ";
    }

    /** The estimates that the simulations are measured against. */
    public static Map<String, Double> base(List<Cell> cells) {
        Map<String, Double> base = new LinkedHashMap<>();
        for (Cell cell : cells) {
            cell.found.estimates.forEach((name, value) -> base.put(prefix(cell.name) + name, value.value()));
            Outlook.Yardstick yardstick =
                    Objects.requireNonNull(cell.found.outlook).yardstick();
            base.put(prefix(cell.name) + LIMIT, yardstick.limit());
            base.put(prefix(cell.name) + TARGET, yardstick.target());
        }
        return base;
    }

    /** A cell's part, with the estimates, limit and target that its rows were made with. */
    private static OptionRuns.Part asMade(Cell cell, Projection projection, Layout layout) {
        String prefix = prefix(cell.name);
        Preparation found = cell.found;
        found.estimates.replaceAll(
                (name, value) -> new Value(layout.base(prefix + name), value.simulated(), value.error()));
        Outlook<?> outlook = Objects.requireNonNull(found.outlook);
        Outlook.Yardstick now = outlook.yardstick();
        found.outlook = judgedBy(
                outlook,
                new Outlook.Yardstick(
                        now.size(),
                        now.watched(),
                        layout.base().getOrDefault(prefix + LIMIT, now.limit()),
                        layout.base().getOrDefault(prefix + TARGET, now.target()),
                        now.byWorstYear()));
        return new OptionRuns.Part(cell.name, cell.values, found, projection);
    }

    private static <M extends OperatingModel> Outlook<M> judgedBy(Outlook<M> outlook, Outlook.Yardstick yardstick) {
        return new Outlook<>(
                outlook.horizon(),
                yardstick,
                outlook.stocks(),
                outlook.series(),
                outlook.options(),
                outlook.statistics());
    }

    /** Takes what reads a cell's paths. Each thread holds those of one cell at a time. */
    public static Findings of(
            List<Cell> cells,
            IntFunction<Projection> projections,
            Layout layout,
            boolean everyPath,
            RunControl control) {
        var packer = new PackedValues.Packer();
        List<Summary> summaries = (cells.size() > 1 ? control : control.silent())
                .map("Summaries", cells.size(), () -> packer, (_, i) -> {
                    Cell cell = cells.get(i);
                    return Summary.of(
                            asMade(cell, projections.apply(i), layout),
                            futures -> packer.pack(results(cell, futures, layout)),
                            everyPath);
                });
        var findings = new OptionRuns(
                summaries,
                Objects.requireNonNull(cells.getFirst().found.outlook).horizon());
        for (Run run : findings.runs) {
            double failed = run.get(ClosedLoop.FAILED).value();
            if (failed > 0) {
                findings.warnings.add("Under option " + run.label() + ", " + (long) failed + " of "
                        + Math.round(failed / run.get(TrialSummary.FAILED_SHARE).value())
                        + " assessments failed or ran away. Each repeated the last catch, and its simulation is kept.");
            }
        }
        return findings.finish(
                cells.getFirst().name.isEmpty()
                        ? List.of(performance(findings.runs))
                        : List.of(performance(findings.runs), robustness(cells, summaries)),
                cells.stream()
                        .flatMap(cell -> cell
                                .tuned
                                .map(own -> new AdviceFindings.TunedCell(
                                        cell.name, own.at(layout.base(prefix(cell.name) + own.key()))))
                                .stream())
                        .toList(),
                everyPath);
    }

    private static Map<String, Value> results(Cell cell, Futures futures, Layout layout) {
        Map<String, Value> values = TrialSummary.of(Objects.requireNonNull(cell.found.outlook), futures);
        String prefix = prefix(cell.name) + futures.option() + ".";
        values.replaceAll((name, value) ->
                value.simulated() ? value : Value.exact(layout.base().getOrDefault(prefix + name, value.value())));
        return values;
    }

    private static List<String> statistics(Run run) {
        return run.outlook().statistics().stream()
                .map(Statistic::name)
                // Few simulations have one, and a warning counts them.
                .filter(name -> !name.equals(Statistic.FIRST_SHORTFALL))
                .toList();
    }

    /** For each cell and option, the spread of each statistic over the simulations, and the limit and the risk. */
    private static Table robustness(List<Cell> cells, List<Summary> summaries) {
        Run first = summaries.getFirst().runs().getFirst();
        List<String> names = statistics(first).stream()
                .flatMap(name -> PathTables.spreads(first).stream().map(spread -> name + "." + spread))
                .toList();
        List<String> columns =
                new ArrayList<>(List.of("scenario", "description", "option", "limit", PathSummary.EVER_BELOW));
        names.forEach(name -> columns.add(name.replaceFirst("\\.", "_")));
        Table table = Table.of("robustness", columns);
        for (int i = 0; i < cells.size(); i++) {
            Cell cell = cells.get(i);
            for (Run run : summaries.get(i).runs()) {
                List<Object> row = new ArrayList<>(List.of(
                        cell.name,
                        cell.description,
                        run.futures().option(),
                        run.outlook().yardstick().limit(),
                        run.get(PathSummary.EVER_BELOW).value()));
                names.forEach(name -> row.add(run.get(name).value()));
                table.add(row.toArray());
            }
        }
        return table;
    }

    /** Each statistic's mean over the simulations, or without any its deterministic value. */
    private static Table performance(List<Run> runs) {
        List<String> statistics = statistics(runs.getFirst());
        List<String> shares = List.of(
                PathSummary.EVER_BELOW, TrialSummary.FAILED_SHARE, PathSummary.MEAN_RISK, PathSummary.HIGHEST_RISK);
        List<String> columns = new ArrayList<>(List.of("option", "rule"));
        Stream.concat(
                        statistics.stream(),
                        shares.stream().map(name -> name.equals(TrialSummary.FAILED_SHARE) ? ClosedLoop.FAILED : name))
                .forEach(name -> columns.addAll(List.of(name, name + "_error")));
        Table table = Table.of("options", columns);
        for (Run run : runs) {
            List<Object> cells =
                    new ArrayList<>(List.of(run.label(), run.futures().words()));
            Stream.concat(statistics.stream().map(name -> run.isSimulated() ? name + ".mean" : name), shares.stream())
                    .map(run::get)
                    .forEach(value -> cells.addAll(List.of(value.value(), value.error())));
            table.add(cells.toArray());
        }
        return table;
    }
}
