package org.rorqual.internal.job;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.report.View;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.table.Copies;

/** All that a job or a front end needs to know of one command. A command holds no state. */
public interface Command {
    /** Roughly the cost of minimising a marginal likelihood, in minimisations of its joint density. */
    long MARGINAL_COST = 20;

    /** A line on what the command does, and command lines that show it. */
    record Help(String description, List<String> examples) {
        public Help(String description, String... examples) {
            this(description, List.of(examples));
        }
    }

    String name();

    Help help();

    default List<Option> options() {
        return List.of();
    }

    /** The option that counts the replicates, if there is one. Raising it extends a stored run. */
    default Optional<Option> extent() {
        return Optional.empty();
    }

    /** The options that shape a stored row. A folder is resumed only under the same values. */
    default List<Option> settings() {
        return options().stream()
                .filter(option -> !extent().equals(Optional.of(option)))
                .toList();
    }

    /** The replicates over all shards; 0 for a command without any. */
    default int replicates(Arguments arguments) {
        return extent().map(arguments::count).orElse(0);
    }

    /** The subject, with any key of its file that the arguments set. */
    default Subject revised(Subject subject, Arguments given) {
        return subject;
    }

    /** The arguments, with what the model file gives for those that were left out. */
    default Arguments completed(Subject subject, Arguments given) {
        return given;
    }

    /** False if it also serves a model that has nothing to fit. */
    default boolean needsFit() {
        return true;
    }

    /** Every case of the subject's file that the job runs. A setting that none of them uses is refused. */
    default Stream<Choices> cases(Job job) {
        return Stream.of(job.subject().choices());
    }

    /** Refuses what cannot work, before any folder is touched. */
    default void check(Job job) {}

    /** Whether the job may hold a derived quantity at a value, which takes a dense Hessian. */
    default boolean holdsDerived(Job job) {
        return false;
    }

    /** Roughly how much work the job is. */
    long minimisations(Job job);

    /** Roughly those of one fit, with its search for optima. */
    static long perFit(Job job) {
        return 3 * (1L + job.subject().formulation().starts());
    }

    /** Every file that the job reads, by name. */
    default Copies inputs(Job job) {
        return job.subject().inputs();
    }

    /** Does the work. {@code checkpoint} opens the record of finished rows for a layout, or in the one that it began with. */
    Findings run(Job job, Function<Layout, Ledger> checkpoint);

    View view(Outcome result);
}
