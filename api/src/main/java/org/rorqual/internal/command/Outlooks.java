package org.rorqual.internal.command;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.JobBasis;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.Heap;
import org.rorqual.internal.model.InputException;

/** What {@code advise} and {@code trial} share: how many simulations there are, and where each starts. */
public final class Outlooks {
    private static final int FROM_FILE = Integer.MIN_VALUE;

    public static final Option SIMULATIONS = Option.count(
            "n",
            "N",
            FROM_FILE,
            "The number of simulations (default: projection.simulations). 0 gives the deterministic run alone.");

    private Outlooks() {}

    static Arguments withSimulations(Subject subject, Arguments given, String command) {
        return given.count(SIMULATIONS) == FROM_FILE
                ? given.with(SIMULATIONS, subject.advice(command).horizon().simulations())
                : given;
    }

    static void check(Subject subject, int simulations, String command) {
        InputException.require(
                simulations >= 0 && simulations <= Horizon.MOST_SIMULATIONS,
                "the number of simulations must be from 0 to " + Horizon.MOST_SIMULATIONS + ", not " + simulations);
        Horizon horizon = subject.advice(command).horizon();
        if (simulations > 0 && !horizon.start().equals(Horizon.FIT)) {
            try {
                Uncertainty.named(horizon.start()).check(subject.formulation());
            } catch (InputException unable) {
                throw new InputException(subject.name() + ": projection.start cannot be \"" + horizon.start() + "\": "
                        + unable.getMessage());
            }
        }
    }

    /** The numbers that one simulation keeps. */
    static long cells(Outlook<?> outlook) {
        return (long) Paths.cells(outlook.series()) * outlook.options().size();
    }

    static void requireRoom(long cells, int simulations) {
        Heap.require(simulations + " simulations", 2 * Double.BYTES * cells * simulations);
    }

    /** The simulations' own stocks, or null if they all have the best fit. Adds to the warnings what must be said of them. */
    static @Nullable Ensemble starts(
            JobBasis basis, Horizon horizon, int simulations, RunControl run, List<String> warnings) {
        String start = horizon.start();
        if (simulations == 0 || start.equals(Horizon.FIT)) {
            return null;
        }
        Uncertainty.Members members = Uncertainty.named(start).members(basis.fitted(), simulations, basis.seed(), run);
        warnings.addAll(members.warnings());
        return members.ensemble();
    }
}
