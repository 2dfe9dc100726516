package org.rorqual.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.command.Merge;
import org.rorqual.internal.result.Outcome;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        description = "Join the shards of a bootstrap, self-test, cross-test or trial.",
        footer = "  rorqual merge results/shard-* --out results/all")
final class MergeCommand extends Analysis {
    @Parameters(arity = "1..*", paramLabel = "DIR", description = "The --out folder of each shard.")
    List<Path> shards = new ArrayList<>();

    @Override
    Outcome analyse(RunControl run) {
        return Merge.merge(shards, folder, overwrite, run);
    }
}
