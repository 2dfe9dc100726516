package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.project.PathSummary;
import org.rorqual.internal.analysis.project.Projection;
import org.rorqual.internal.analysis.project.TrialSummary;
import org.rorqual.internal.future.ClosedLoop;
import org.rorqual.internal.future.Groundwork;
import org.rorqual.internal.future.Statistic;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.result.AdviceFindings.Run;

/** The JSON and tables of {@code trial}. */
public final class TrialFindings {
    /**
     * One cell of a grid, or the whole trial.
     *
     * @param tuned what tuning found; empty without it
     */
    public record Cell(String name, Map<String, Object> values, Groundwork found, Map<String, Object> tuned) {}

    private TrialFindings() {}

    public static Findings of(List<Cell> cells, List<Projection> projections, boolean everyPath) {
        var findings = new AdviceFindings(
                IntStream.range(0, cells.size())
                        .mapToObj(i -> new AdviceFindings.Part(
                                cells.get(i).name, cells.get(i).values, cells.get(i).found, projections.get(i)))
                        .toList(),
                Objects.requireNonNull(cells.getFirst().found.outlook).horizon(),
                TrialSummary::of);
        if (!cells.getFirst().tuned.isEmpty()) {
            findings.body.put(
                    "tuning",
                    cells.stream()
                            .map(cell -> {
                                Map<String, Object> tuned = Json.object("scenario", cell.name);
                                tuned.putAll(cell.tuned);
                                return tuned;
                            })
                            .toList());
        }
        for (Run run : findings.runs) {
            double failed = run.get(ClosedLoop.FAILED).value();
            if (failed > 0) {
                findings.warnings.add("Under option " + run.label() + ", " + (long) failed + " of "
                        + Math.round(failed / run.get(TrialSummary.FAILED_SHARE).value())
                        + " assessments failed or ran away. Each repeated the last catch, and its simulation is kept.");
            }
        }
        return findings.finish(performance(findings.runs), everyPath);
    }

    /** Each statistic's mean over the simulations, or without any its deterministic value. */
    private static Table performance(List<Run> runs) {
        List<String> statistics = runs.getFirst().outlook().statistics().stream()
                .map(Statistic::name)
                // Few simulations have one, and a warning counts them.
                .filter(name -> !name.equals(Statistic.FIRST_SHORTFALL))
                .toList();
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
