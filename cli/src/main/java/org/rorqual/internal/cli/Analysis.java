package org.rorqual.internal.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.command.Commands;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.PlainText;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.simd.Dispatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every command with a result shares: how it runs, and how the result is shown. */
@Command(sortOptions = false, abbreviateSynopsis = true, footerHeading = "%nExample:%n", usageHelpWidth = 100)
abstract class Analysis implements Callable<Integer> {
    @Spec
    @Nullable
    CommandSpec spec;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            order = 20,
            description = "Write result.json, CSV tables and report.html. The same command resumes an unfinished DIR.")
    @Nullable
    Path folder;

    @Option(
            names = "--overwrite",
            order = 20,
            description = "Replace the run that DIR holds. Files that no run wrote are kept.")
    boolean overwrite;

    @Option(names = "--json", order = 21, description = "Print one JSON object and nothing else on standard output.")
    boolean json;

    @Option(
            names = "--threads",
            paramLabel = "N",
            order = 22,
            description = "Threads to use (default: all cores). They change no result.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = {"-h", "--help"},
            order = 23,
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    abstract Outcome analyse(RunControl run);

    @Override
    public final Integer call() {
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        RunControl.checkThreads(threads);
        Outcome result;
        try (var bar = new ProgressBar(err, folder)) {
            result = analyse(new RunControl(threads, bar, () -> false));
        } catch (NoResultException none) {
            if (json) {
                out.print(Json.write(Json.object(
                        "format",
                        Findings.FORMAT,
                        "warnings",
                        List.of(String.valueOf(none.getMessage())),
                        "converged",
                        false)));
                out.flush();
            }
            throw none;
        }
        out.print(
                json
                        ? result.json()
                        : PlainText.render(Digest.of(
                                result, Commands.named(result.command()).view(result))));
        out.flush();
        result.warnings().forEach(warning -> err.println("warning: " + PlainText.plain(warning)));
        if (Dispatch.knownObstacle().isPresent()) {
            err.println("note: this ran on the scalar kernels: "
                    + Dispatch.knownObstacle().get());
        }
        if (folder != null) {
            err.println("Results are in " + folder + "; open " + folder.resolve("report.html"));
        }
        return result.usable() ? 0 : Main.NO_RESULT;
    }
}
