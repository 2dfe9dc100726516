package org.rorqual.internal.command;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.JobBasis;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.Heap;
import org.rorqual.internal.model.InputException;

/** What {@code advise} and {@code trial} share: how many simulations there are, and where each starts. */
public final class Outlooks {
    private static final int FROM_FILE = Integer.MIN_VALUE;

    /** About what a cell's data, model and fit hold. */
    private static final long CELL_BYTES = 600_000;

    /** About what one named result takes, in the tree, the tables and the text. */
    private static final long SUMMARY_BYTES = 600;

    /** About what is kept of a summarised cell, for each option, series and year. */
    private static final long KEPT_BYTES = 300;

    public static final Option SIMULATIONS = Option.count(
            "n",
            "N",
            FROM_FILE,
            "The number of simulations (default: projection.simulations). 0 gives the deterministic run alone.");

    private Outlooks() {}

    static Arguments completed(Subject subject, Arguments asked, String command) {
        Arguments given = StoredPosterior.recorded(asked);
        return given.count(SIMULATIONS) == FROM_FILE
                ? given.with(SIMULATIONS, subject.advice(command).horizon().simulations())
                : given;
    }

    static void check(Subject subject, int simulations, String command) {
        InputException.require(
                simulations >= 0 && simulations <= Horizon.MOST_SIMULATIONS,
                "the number of simulations must be from 0 to " + Horizon.MOST_SIMULATIONS + ", not " + simulations);
        Horizon horizon = subject.advice(command).horizon();
        if (simulations > 0 && isDrawn(horizon)) {
            try {
                Uncertainty.named(horizon.start()).check(subject.formulation());
            } catch (InputException unable) {
                throw new InputException(subject.name() + ": projection.start cannot be \"" + horizon.start() + "\": "
                        + unable.template());
            }
        }
    }

    /** Whether the simulations' stocks follow from a fit's own uncertainty. */
    static boolean isDrawn(Horizon horizon) {
        return !List.of(Horizon.FIT, Horizon.GIVEN).contains(horizon.start());
    }

    /** Refuses a grid that could not fit even before its cells are fitted. */
    static void requireRoom(int cells) {
        Heap.require(cells + " cells of the grid", cells * CELL_BYTES);
    }

    /** Counts the paths of the simulations and their summaries. */
    static void requireRoom(Outlook<?> outlook, int simulations) {
        requireRoom(outlook, 1, 1, simulations);
    }

    /** The same for a grid, of which so many cells are open at once. */
    static void requireRoom(Outlook<?> outlook, int cells, int open, int simulations) {
        long numbers = (long) Paths.cells(outlook.series()) * outlook.options().size();
        int summaries =
                simulations == 0 ? 1 : 2 + outlook.horizon().percentiles().size();
        Heap.require(
                simulations + " simulations of " + outlook.options().size() + " options"
                        + (cells > 1 ? " in " + cells + " cells" : ""),
                cells * (CELL_BYTES + numbers * KEPT_BYTES)
                        + open * numbers * (2L * Double.BYTES * simulations + SUMMARY_BYTES * summaries));
    }

    /** The simulations' own stocks, or null if they all have the best fit. Adds to the warnings what must be said of them. */
    static @Nullable Ensemble starts(Job job, JobBasis basis, Horizon horizon, List<String> warnings) {
        int simulations = job.arguments().count(SIMULATIONS);
        String start = horizon.start();
        if (simulations == 0 || start.equals(Horizon.FIT)) {
            return null;
        }
        if (!isDrawn(horizon)) {
            return basis.given(simulations);
        }
        Uncertainty.Members members = StoredPosterior.members(job, basis.fitted(), simulations)
                .orElseGet(
                        () -> Uncertainty.named(start).members(basis.fitted(), simulations, basis.seed(), job.run()));
        warnings.addAll(members.warnings());
        return members.ensemble();
    }
}
