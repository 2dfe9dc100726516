package org.rorqual.internal.command;

import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Shard;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.store.Manifest;
import org.rorqual.internal.store.ResultFolder;
import org.rorqual.internal.store.StoredResult;
import org.rorqual.internal.table.Problems;

/** Joins the shards of a run into the folder that an unsharded run would have made. */
public final class Merge {
    private Merge() {}

    /**
     * Merges, writing to {@code out} unless that is null.
     *
     * @throws InputException naming every missing, repeated, foreign or unfinished shard
     */
    public static Outcome merge(List<Path> folders, @Nullable Path out, boolean overwrite, RunControl run) {
        var problems = new Problems();
        Map<Path, Manifest> manifests = new LinkedHashMap<>();
        for (Path folder : folders) {
            Manifest manifest = problems.attempt(() -> Manifest.read(folder));
            if (manifest != null && manifests.put(folder, manifest) != null) {
                problems.add(folder + ": shard " + manifest.shard() + "/" + manifest.shards()
                        + " is repeated; the folder is named twice");
            }
        }
        // The run that most folders belong to decides which are foreign.
        Optional<Map.Entry<Path, Manifest>> typical = manifests.entrySet().stream()
                .max(Comparator.comparingLong(entry -> manifests.values().stream()
                        .filter(other -> foreign(other, entry.getValue()).isEmpty())
                        .count()));
        if (typical.isEmpty()) {
            problems.throwIfAny();
            throw new InputException("there are no folders to merge");
        }
        Manifest reference = typical.get().getValue();
        Map<Integer, Path> shards = new TreeMap<>();
        manifests.forEach((folder, manifest) -> foreign(manifest, reference)
                .ifPresentOrElse(
                        difference -> problems.add(folder + ": this is a foreign shard, made with " + difference
                                + " unlike " + typical.get().getKey()),
                        () -> Optional.ofNullable(shards.putIfAbsent(manifest.shard(), folder))
                                .ifPresent(earlier -> problems.add(folder + ": shard " + manifest.shard() + "/"
                                        + manifest.shards() + " is repeated; " + earlier + " holds it too"))));
        List<String> missing = IntStream.rangeClosed(1, reference.shards())
                .filter(shard -> !shards.containsKey(shard))
                .mapToObj(shard -> shard + "/" + reference.shards())
                .toList();
        if (!missing.isEmpty()) {
            problems.add("missing shards: " + String.join(", ", missing));
        }
        problems.throwIfAny();
        if (!(Commands.named(reference.command()) instanceof ReplicateCommand<?> command)) {
            throw new InputException(
                    "only runs of replicates, such as bootstraps, can be merged, not '" + reference.command() + "'");
        }
        requireApart(out, shards.values(), reference, overwrite);
        Arguments arguments = stored(reference, command, typical.get().getKey())
                .with(Job.OVERWRITE, overwrite)
                .with(
                        AdviseCommand.PATHS,
                        manifests.values().stream()
                                .anyMatch(manifest -> manifest.tables().contains("paths")));
        var job = new Job(Subject.of(typical.get().getKey(), reference), command, arguments, Shard.WHOLE, run);
        var fromShards = new ShardRows(shards, reference, command.simulations(job));
        return ScopedValue.where(ReplicateCommand.ELSEWHERE, fromShards)
                .call(() -> job.execute(
                        out,
                        merged -> fromShards.haveChanged()
                                ? StoredResult.restoreBase(merged, typical.get().getKey())
                                : merged));
    }

    private static void requireApart(
            @Nullable Path out, Collection<Path> shards, Manifest reference, boolean overwrite) {
        if (out != null && Manifest.isIn(out)) {
            ResultFolder.requireUnread(List.of(out), List.copyOf(shards));
            InputException.require(
                    overwrite || Manifest.read(out).earlierDefaults().equals(reference.earlierDefaults()),
                    out
                            + ": this folder was made by another release than the shards. It is left as it was; choose another, or replace it with "
                            + Message.flag("overwrite"));
        }
    }

    private static Arguments stored(Manifest manifest, ReplicateCommand<?> command, Path folder) {
        try {
            return Arguments.read(manifest.settings(), command.settings())
                    .with(ReplicateCommand.N, manifest.replicates());
        } catch (InputException damaged) {
            throw new InputException(folder + ": its run.json is damaged; " + damaged.getMessage());
        }
    }

    private static Optional<String> foreign(Manifest manifest, Manifest reference) {
        return manifest.difference(reference)
                .or(() -> manifest.shards() == reference.shards() && manifest.replicates() == reference.replicates()
                        ? Optional.empty()
                        : Optional.of(
                                Message.option("n", manifest.replicates()) + " in " + manifest.shards() + " shards"));
    }
}
