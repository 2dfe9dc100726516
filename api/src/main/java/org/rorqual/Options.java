package org.rorqual;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.infer.Run;
import org.rorqual.internal.job.Request;
import org.rorqual.internal.model.InputException;

/** How to run an analysis. Immutable: each {@code with} method returns a changed copy. An analysis ignores what it has no use for. */
public final class Options {
    /** Hears of progress. It is called from the analysis's threads, by one at a time. */
    @FunctionalInterface
    public interface Progress {
        void update(String stage, int done, int total);
    }

    private int threads = Runtime.getRuntime().availableProcessors();
    private long seed = 1;
    private int points = 21;
    private double level = 0.95;
    private int inner = 100;
    private boolean search;
    private int shard = 1;
    private int shards = 1;
    private @Nullable Path folder;
    private Progress progress = (_, _, _) -> {};
    private BooleanSupplier cancelled = () -> false;

    private Options() {}

    /** All cores, seed 1, 21 profile points, the 95% level, 100 nested replicates, and no files. */
    public static Options defaults() {
        return new Options();
    }

    private Options with(Consumer<Options> change) {
        var copy = new Options();
        copy.threads = threads;
        copy.seed = seed;
        copy.points = points;
        copy.level = level;
        copy.inner = inner;
        copy.search = search;
        copy.shard = shard;
        copy.shards = shards;
        copy.folder = folder;
        copy.progress = progress;
        copy.cancelled = cancelled;
        change.accept(copy);
        return copy;
    }

    /** The number of threads, which changes no result. */
    public Options withThreads(int count) {
        if (count < 1 || count > 4096) {
            throw new InputException("threads must be from 1 to 4096, not " + count);
        }
        return with(copy -> copy.threads = count);
    }

    public Options withSeed(long value) {
        return with(copy -> copy.seed = value);
    }

    /** The points of a profile, or along each side of a surface. */
    public Options withPoints(int count) {
        return with(copy -> copy.points = count);
    }

    /** The confidence level of profile and bootstrap intervals. */
    public Options withLevel(double proportion) {
        return with(copy -> copy.level = proportion);
    }

    /** The replicates of the bootstrap inside each simulation of a self-test; 0 for none. */
    public Options withInnerReplicates(int count) {
        return with(copy -> copy.inner = count);
    }

    /** Whether each replicate searches for its best optimum, and does not just follow the base fit's. */
    public Options withSearch(boolean inEachReplicate) {
        return with(copy -> copy.search = inEachReplicate);
    }

    /** Computes only shard {@code index}, counting from 1, of {@code count}. */
    public Options withShard(int index, int count) {
        return with(copy -> {
            copy.shard = index;
            copy.shards = count;
        });
    }

    /** Writes a checkpoint, result.json and the tables to a folder, and resumes from what the same run left there. */
    public Options withFolder(Path path) {
        return with(copy -> copy.folder = path);
    }

    public Options withProgress(Progress listener) {
        return with(copy -> copy.progress = listener);
    }

    /** Polled from any of the analysis's threads between units of work; true cancels it. So does an interrupt. */
    public Options withCancellation(BooleanSupplier isCancelled) {
        return with(copy -> copy.cancelled = isCancelled);
    }

    Request request(Request.Command command, List<String> of, int count) {
        return new Request(command, of, points, level, count, seed, inner, search, shard, shards);
    }

    Run run() {
        return new Run(threads, progress::update, cancelled);
    }

    @Nullable
    Path folder() {
        return folder;
    }
}
