package org.rorqual.internal.cli;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rorqual.Options;
import org.rorqual.internal.model.InputException;
import picocli.CommandLine.Option;

/** A command that refits simulated data sets. */
abstract class ReplicateAnalysis extends ModelAnalysis {
    @Option(
            names = "-n",
            paramLabel = "N",
            order = 1,
            required = true,
            description = "The number of replicates. Raising it extends a run in --out.")
    int replicates;

    @Option(names = "--seed", paramLabel = "S", order = 2, description = "The seed (default: 1).")
    long seed = 1;

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            order = 3,
            description = "Compute only shard I of N, counting from 1. Join the shards with 'merge'.")
    String shard = "1/1";

    @Option(
            names = "--search",
            order = 4,
            description = "Search for the best optimum in every replicate, at some twenty times the cost.")
    boolean search;

    final Options replicateOptions(Options options) {
        Matcher parts = Pattern.compile("(\\d{1,9})/(\\d{1,9})").matcher(shard);
        if (!parts.matches()) {
            throw new InputException("--shard must be I/N, such as 2/8, not '" + shard + "'");
        }
        if (folder == null && !parts.group(2).equals("1") && !json) {
            Objects.requireNonNull(spec)
                    .commandLine()
                    .getErr()
                    .println("note: without --out this shard cannot be merged");
        }
        return options.withSeed(seed)
                .withSearch(search)
                .withShard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
    }
}
