package org.rorqual.internal.command;

import static org.rorqual.internal.model.InputException.require;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.resample.Bootstrap;
import org.rorqual.internal.analysis.resample.SimulationStudy;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.model.Heap;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.store.Checkpoint;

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
    private static final int RECHECKED = 3;

    @FunctionalInterface
    public interface Elsewhere {
        /** Passes rows for the wanted keys to the sink, in rising order. */
        void supply(Job job, int[] keys, Consumer<Row> sink);

        /** The layout of its rows, if they are stored and not computed.  */
        default Optional<Layout> stored() {
            return Optional.empty();
        }
    }

    /** The replicates of a job, for whoever computes some of them. */
    public abstract S simulations(Job job);

    /** Roughly how many minimisations one replicate takes. */
    public int refitsPerReplicate(Job job) {
        return 1 + (job.arguments().flag(SEARCH) ? 2 * Formulation.DEFAULT_STARTS : 0);
    }

    /** What the progress bar calls the work. */
    abstract String stage();

    abstract Findings findings(Job job, S simulations, Layout layout, List<Row> rows);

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
        return Command.perFit(job)
                + (long) replicates(job.arguments()) / job.shard().count() * refitsPerReplicate(job);
    }

    @Override
    public final Findings run(Job job, Function<Layout, Ledger> checkpoint) {
        S simulations = simulations(job);
        Layout computed = simulations.layout();
        Optional<Layout> merged = ELSEWHERE.isBound() ? ELSEWHERE.get().stored() : Optional.empty();
        Layout offered = merged.orElse(computed);
        Ledger ledger = checkpoint.apply(offered);
        Layout kept = ledger.stored().orElse(offered);
        UnaryOperator<Row> arranged = simulations.arranging(offered, kept);
        Sweep sweep = () -> {
            IntFunction<Row> worker = simulations.worker();
            return key -> arranged.apply(worker.apply(key));
        };
        int[] keys = job.shard().keys(replicates(job.arguments()));
        if (merged.isEmpty()) {
            recheck(sweep, keys, ledger);
        }
        if (ELSEWHERE.isBound()) {
            int[] wanted =
                    Arrays.stream(keys).filter(key -> ledger.find(key) == null).toArray();
            ELSEWHERE.get().supply(job, wanted, row -> ledger.record(arranged.apply(row)));
        }
        return findings(job, simulations, kept.completedBy(computed), job.run().sweep(stage(), keys, sweep, ledger))
                .withWarnings(merged.flatMap(stored -> stored.change(computed)).map(Checkpoint::keptAsMade).stream()
                        .toList());
    }

    /** Computes the first stored replicates again, and seals the ledger if one has changed. */
    private static void recheck(Sweep sweep, int[] keys, Ledger ledger) {
        List<Row> stored = Arrays.stream(keys)
                .limit(RECHECKED)
                .mapToObj(ledger::find)
                .filter(Objects::nonNull)
                .toList();
        if (!stored.isEmpty()) {
            IntFunction<Row> worker = sweep.worker();
            stored.stream()
                    .filter(row -> !row.resembles(worker.apply(row.key())))
                    .findFirst()
                    .ifPresent(row -> ledger.seal("replicate " + (row.key() + 1) + " now comes out otherwise"));
        }
    }
}
