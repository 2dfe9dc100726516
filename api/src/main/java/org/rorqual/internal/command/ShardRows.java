package org.rorqual.internal.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.resample.SimulationStudy;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Shard;
import org.rorqual.internal.store.Checkpoint;
import org.rorqual.internal.store.Manifest;
import org.rorqual.internal.table.Problems;

/** The stored rows of all the shards of a run, with the columns that they all have. */
final class ShardRows implements ReplicateCommand.Elsewhere {
    private final Layout layout;
    private final boolean changed;
    private final Map<Integer, Row> rows = new HashMap<>();

    /** Takes each shard's folder by its number, and throws naming each that is unfinished or of another fit. */
    ShardRows(Map<Integer, Path> shards, Manifest run, SimulationStudy simulations) {
        var problems = new Problems();
        Layout computed = simulations.layout();
        Map<Path, Checkpoint.Contents> read = new LinkedHashMap<>();
        shards.forEach((shard, folder) -> {
            Checkpoint.Contents own = Checkpoint.read(folder, computed);
            read.put(folder, own);
            long lacking = Arrays.stream(new Shard(shard, run.shards()).keys(run.replicates()))
                    .filter(key -> !own.rows().containsKey(key))
                    .count();
            if (lacking > 0) {
                problems.add(folder + ": shard " + shard + "/" + run.shards() + " is unfinished, lacking " + lacking
                        + " replicates; run its command again");
            }
        });
        problems.throwIfAny();
        Layout narrowest = read.values().stream()
                .map(Checkpoint.Contents::layout)
                .min(Comparator.comparingInt(each -> each.columns().size()))
                .orElseThrow();
        layout = read.values().stream().map(Checkpoint.Contents::layout).reduce(narrowest, Layout::completedBy);
        changed = layout.change(computed).isPresent();
        read.forEach((folder, own) -> {
            if (layout.change(own.layout()).isPresent()) {
                problems.add(folder + ": this is a foreign shard, made from another fit or by another release");
            }
            own.rows().values().stream()
                    .map(simulations.arranging(own.layout(), layout))
                    .forEach(row -> rows.put(row.key(), row));
        });
        problems.throwIfAny();
    }

    /** Whether this release would make other rows. */
    boolean haveChanged() {
        return changed;
    }

    @Override
    public void supply(Job job, int[] keys, Consumer<Row> sink) {
        Arrays.stream(keys)
                .mapToObj(key -> Objects.requireNonNull(rows.get(key)))
                .forEach(sink);
    }

    @Override
    public Optional<Layout> stored() {
        return Optional.of(layout);
    }
}
