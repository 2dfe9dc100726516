package org.rorqual.internal.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Shard;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.FitSummary;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Fits many revisions of one subject, for a program's own loop. It stores nothing, and has no report. */
public final class RevisedFits {
    public static final String NAME = "refit";

    /** The command whose options and checks it has. */
    public static final Command FIT = new FitCommand();

    /** Takes the rows of its table of estimates, if limits were asked for. */
    private record Refit(
            boolean converged,
            double objective,
            Map<String, Double> values,
            List<String> warnings,
            @Nullable Table estimates,
            @Nullable RuntimeException fault,
            String failure) {
        static Refit failed(RuntimeException fault, String template) {
            return new Refit(false, Double.NaN, Map.of(), List.of(), null, fault, template);
        }
    }

    private RevisedFits() {}

    /** Fits the subject first, so that its revisions can start from there. */
    public static Outcome from(
            Subject subject, List<Supplier<Subject>> revisions, boolean limits, Arguments arguments, RunControl run) {
        try {
            subject.refitted(run).fitted(run);
        } catch (NoResultException none) {
            // Other data may have a fit all the same.
        }
        return of(revisions, limits, arguments, run);
    }

    /**
     * A revision that is refused or has no fit is a failed row. If all are, the first one's fault is thrown.
     *
     * @param limits whether to add standard errors, and limits at the level of the arguments
     */
    public static Outcome of(List<Supplier<Subject>> revisions, boolean limits, Arguments arguments, RunControl run) {
        InputException.require(!revisions.isEmpty(), "there are no data sets to refit");
        RunControl each = revisions.size() == 1 ? run : run.inner();
        List<Refit> all = run.map(
                "Refitting", revisions.size(), () -> each, (own, i) -> refit(revisions.get(i), limits, arguments, own));
        RuntimeException first = all.getFirst().fault;
        if (first != null && all.stream().allMatch(refit -> refit.fault != null)) {
            throw first;
        }
        List<String> warnings = all.size() == 1 ? all.getFirst().warnings : warnings(all);
        long converged = all.stream().filter(Refit::converged).count();
        return new Outcome(
                Json.object(
                        "format",
                        Findings.FORMAT,
                        "command",
                        NAME,
                        "warnings",
                        warnings,
                        "sets",
                        all.size(),
                        "converged",
                        converged),
                new Findings(
                        Map.of(),
                        limits ? List.of(values(all), estimates(all)) : List.of(values(all)),
                        warnings,
                        converged > 0));
    }

    private static Refit refit(Supplier<Subject> revision, boolean limits, Arguments arguments, RunControl run) {
        try {
            Subject subject = revision.get();
            new Job(subject, FIT, arguments, Shard.WHOLE, run).check();
            Fit fit = subject.refitted(run).fitted(run);
            return new Refit(
                    fit.best().converged(),
                    fit.best().objective(),
                    fit.values(),
                    fit.warnings(),
                    limits ? FitSummary.table(fit, arguments.number(Level.OPTION), run) : null,
                    null,
                    fit.best().converged() ? "" : fit.reason());
        } catch (InputException | NoResultException fault) {
            return Refit.failed(fault, fault.template());
        }
    }

    private static List<String> warnings(List<Refit> all) {
        List<Integer> failed = IntStream.range(0, all.size())
                .filter(i -> !all.get(i).converged)
                .boxed()
                .toList();
        long warned = all.stream()
                .filter(refit -> refit.converged && !refit.warnings.isEmpty())
                .count();
        List<String> warnings = new ArrayList<>();
        if (!failed.isEmpty()) {
            warnings.add(failed.size() + " of " + all.size() + " refits failed: "
                    + Text.some(failed.stream().map(i -> "set " + (i + 1)).toList()) + ". The first: "
                    + all.get(failed.getFirst()).failure);
        }
        if (warned > 0) {
            warnings.add(warned + " of " + all.size() + " refits have warnings, which their table lists.");
        }
        return warnings;
    }

    /** Data that end in other years report other quantities, so the columns are those of any. */
    private static Table values(List<Refit> all) {
        List<String> names = all.stream()
                .flatMap(refit -> refit.values.keySet().stream())
                .distinct()
                .toList();
        Table table = Table.of(
                "refits",
                Stream.of(List.of("set", "converged", "objective"), names, List.of("failure", "warnings"))
                        .flatMap(List::stream)
                        .toList());
        for (Refit refit : all) {
            List<Object> row = new ArrayList<>(List.of(table.rows().size() + 1, refit.converged, refit.objective));
            names.forEach(name -> row.add(refit.values.getOrDefault(name, Double.NaN)));
            row.addAll(List.of(refit.failure, String.join("\n", refit.warnings)));
            table.add(row.toArray());
        }
        return table;
    }

    private static Table estimates(List<Refit> all) {
        List<String> columns = new ArrayList<>();
        List<List<Object>> rows = new ArrayList<>();
        for (int i = 0; i < all.size(); i++) {
            Table own = all.get(i).estimates;
            if (own != null) {
                columns =
                        Stream.concat(Stream.of("set"), own.columns().stream()).toList();
                for (List<Object> row : own.rows()) {
                    rows.add(Stream.concat(Stream.of(i + 1), row.stream()).toList());
                }
            }
        }
        return new Table("estimates", columns, rows);
    }
}
