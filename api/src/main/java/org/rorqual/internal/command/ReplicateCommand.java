package org.rorqual.internal.command;

import static org.rorqual.internal.model.InputException.require;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.resample.Bootstrap;
import org.rorqual.internal.analysis.resample.SimulationStudy;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.model.Heap;
import org.rorqual.internal.result.Findings;

/** A command that refits simulated data sets. It can be sharded, extended, and spread over a cluster. */
public abstract class ReplicateCommand<S extends SimulationStudy> implements Command {
    public static final Option N = Option.count(
                    "n", "N", 0, "The number of replicates. Raising it extends a run in --out.")
            .asRequired();
    public static final Option SEED = new Option("seed", "S", Option.Kind.LONG, 1L, false, "The seed (default: 1).");
    public static final Option SEARCH =
            Option.flag("search", "Search for the best optimum in every replicate, at some twenty times the cost.");

    /** Bound around a job whose replicates are computed elsewhere: on a cluster, or in shards. */
    public static final ScopedValue<Elsewhere> ELSEWHERE = ScopedValue.newInstance();

    private static final int MOST_REPLICATES = 100_000_000;

    @FunctionalInterface
    public interface Elsewhere {
        /** Passes rows for the wanted keys to the sink, in rising order. */
        void supply(Job job, int[] keys, Consumer<Row> sink);
    }

    /** The replicates of a job, for whoever computes some of them. */
    public abstract S simulations(Job job);

    /** Roughly how many minimisations one replicate takes. */
    public int refitsPerReplicate(Job job) {
        return 1 + (job.arguments().flag(SEARCH) ? 2 * Formulation.DEFAULT_STARTS : 0);
    }

    /** What the progress bar calls the work. */
    abstract String stage();

    abstract Findings findings(Job job, S simulations, List<Row> rows);

    @Override
    public Optional<Option> extent() {
        return Optional.of(N);
    }

    @Override
    public void check(Job job) {
        int count = replicates(job.arguments());
        require(
                count >= 1 && count <= MOST_REPLICATES,
                "the number of replicates must be from 1 to " + MOST_REPLICATES + ", not " + count);
        checkModel(job, Math.ceilDiv(count, job.shard().count()));
    }

    /** Refuses what cannot be simulated, or would not fit in memory. Takes this shard's replicates. */
    void checkModel(Job job, int replicates) {
        Formulation formulation = job.subject().formulation();
        requireSimulation(formulation);
        Heap.require(replicates + " replicates", Bootstrap.rowBytes(formulation) * replicates);
    }

    static void requireSimulation(Formulation formulation) {
        require(
                formulation.model().observations() > 0,
                "the model '" + formulation.model().name()
                        + "' cannot simulate data, so it has no bootstrap or self-test");
    }

    @Override
    public final long minimisations(Job job) {
        return PER_FIT + (long) replicates(job.arguments()) / job.shard().count() * refitsPerReplicate(job);
    }

    @Override
    public final Findings run(Job job, Function<List<String>, Ledger> checkpoint) {
        S simulations = simulations(job);
        Ledger ledger = checkpoint.apply(simulations.layout());
        int[] keys = job.shard().keys(replicates(job.arguments()));
        if (ELSEWHERE.isBound()) {
            ELSEWHERE
                    .get()
                    .supply(
                            job,
                            Arrays.stream(keys)
                                    .filter(key -> ledger.find(key) == null)
                                    .toArray(),
                            ledger::record);
        }
        List<String> stale = simulations.recheck(keys, ledger);
        return findings(job, simulations, job.run().sweep(stage(), keys, simulations, ledger))
                .withWarnings(stale);
    }
}
