package org.rorqual.internal.spark;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.resample.SimulationStudy;
import org.rorqual.internal.cli.Main;
import org.rorqual.internal.command.Commands;
import org.rorqual.internal.command.ReplicateCommand;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Shard;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.Heap;
import org.rorqual.internal.store.Checkpoint;

/**
 * The command line, with the replicates of a bootstrap, self-test or cross-test computed on Spark's executors. The driver keeps the
 * checkpoint and writes the results, so the folder is the one that a single machine would make.
 */
public final class SparkMain {
    /** Refits in one task, which then takes about a second. */
    private static final int REFITS_PER_TASK = 400;

    /** Tasks for each core between two checkpoints. */
    private static final int TASKS_PER_CORE = 3;

    // An executor fits the base case once for each run, and its tasks share that fit.
    private static final Map<UUID, SimulationStudy> SWEEPS = new ConcurrentHashMap<>();

    private SparkMain() {}

    public static void main(String[] args) {
        if (new SparkConf().get("spark.submit.deployMode", "client").equals("cluster")) {
            System.err.println(
                    "rorqual: the driver reads the model file and writes the results, so it must run here; use --deploy-mode client");
            System.exit(2);
        }
        System.setProperty(Heap.OPTION, "--driver-memory ");
        System.exit(
                ScopedValue.where(ReplicateCommand.ELSEWHERE, SparkMain::supply).call(() -> Main.run(args)));
    }

    private static void supply(Job job, int[] keys, Consumer<Row> sink) {
        if (keys.length == 0) {
            return;
        }
        Subject.Portable subject =
                job.subject().portable(job.command().inputs(job).asRead());
        String command = job.command().name();
        Arguments arguments = job.arguments();
        UUID run = UUID.randomUUID();
        int perTask = Math.max(1, REFITS_PER_TASK / ((ReplicateCommand<?>) job.command()).refitsPerReplicate(job));
        try (var spark = new JavaSparkContext(new SparkConf().setIfMissing("spark.app.name", "rorqual"))) {
            for (int from = 0, to; from < keys.length; from = to) {
                int tasks = TASKS_PER_CORE * spark.defaultParallelism();
                to = (int) Math.min(keys.length, from + (long) tasks * perTask);
                // Only numbers and bytes travel, which any serializer can carry.
                spark.parallelize(
                                new ArrayList<>(
                                        Arrays.stream(keys, from, to).boxed().toList()),
                                Math.min(tasks, to - from))
                        .mapPartitions(part -> compute(run, subject, command, arguments, part))
                        .collect()
                        .forEach(bytes -> sink.accept(Checkpoint.decode(ByteBuffer.wrap(bytes))));
                job.run().listener().progress("Spark", to, keys.length);
            }
        }
    }

    private static Iterator<byte[]> compute(
            UUID run, Subject.Portable subject, String name, Arguments arguments, Iterator<Integer> keys) {
        var command = (ReplicateCommand<?>) Commands.named(name);
        IntFunction<Row> worker = SWEEPS.computeIfAbsent(
                        run,
                        _ -> command.simulations(
                                new Job(subject.open(), command, arguments, Shard.WHOLE, RunControl.quiet(1))))
                .worker();
        List<byte[]> rows = new ArrayList<>();
        keys.forEachRemaining(key -> rows.add(Checkpoint.encode(worker.apply(key))));
        return rows.iterator();
    }
}
