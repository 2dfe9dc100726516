package org.rorqual.internal.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.rorqual.internal.command.Commands;
import org.rorqual.internal.job.Version;
import org.rorqual.internal.model.Heap;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.report.text.PlainText;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.table.Inputs;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point, which turns every failure into a message and an exit status. */
@Command(
        name = "rorqual",
        description = "Catch-at-age assessment of whale and fish stocks.",
        synopsisSubcommandLabel = "COMMAND",
        mixinStandardHelpOptions = true,
        versionProvider = Main.class,
        footer = {
            "%nExample:",
            "  rorqual fit i-stock",
            "%nExit status: 0 done; 1 no usable result; 2 bad input or usage."
        })
public final class Main implements IVersionProvider {
    static final int NO_RESULT = 1;
    static final int BAD_INPUT = 2;

    public static void main(String[] args) {
        String launcher = System.getProperty("rorqual.quickStart");
        if (launcher != null) {
            Dispatch.beforeLongRun(() -> Restart.inFullJvm(launcher, args));
        }
        System.exit(run(args));
    }

    /** Runs a command line on the process's own streams, and returns its exit status. */
    public static int run(String[] args) {
        return run(args, writer(FileDescriptor.out), writer(FileDescriptor.err));
    }

    private static PrintWriter writer(FileDescriptor descriptor) {
        return new PrintWriter(new OutputStreamWriter(new FileOutputStream(descriptor), StandardCharsets.UTF_8), true);
    }

    static int run(String[] args, PrintWriter out, PrintWriter err) {
        CommandLine line = commandLine(args.length == 0 ? "" : args[0])
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .registerConverter(Path.class, Inputs::expand)
                .setParameterExceptionHandler((problem, _) -> usageError(problem, err))
                .setExecutionExceptionHandler((problem, _, _) -> failure(problem, err));
        if (args.length == 0) {
            line.usage(err);
            return BAD_INPUT;
        }
        try {
            int status = line.execute(args);
            if (out.checkError()) {
                err.println("rorqual: standard output could not be written");
                return Math.max(status, NO_RESULT);
            }
            return status;
        } catch (OutOfMemoryError full) {
            err.println("rorqual: out of memory; use fewer --threads, or "
                    + Heap.advice(2 * (Runtime.getRuntime().maxMemory() >> 20)));
            return NO_RESULT;
        }
    }

    /** Builds only the named command if there is one, since reading the others' annotations slows every start. */
    static CommandLine commandLine(String first) {
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        Commands.ALL.forEach(command -> commands.put(command.name(), () -> ModelAnalysis.of(command)));
        commands.put("merge", MergeCommand::new);
        commands.put("example", ExampleCommand::new);
        if (commands.containsKey(first)) {
            commands.keySet().retainAll(List.of(first));
        }
        var line = new CommandLine(new Main());
        commands.forEach((name, command) -> line.addSubcommand(name, command.get()));
        return line;
    }

    private static int usageError(ParameterException problem, PrintWriter err) {
        err.println("rorqual: " + problem.getMessage());
        UnmatchedArgumentException.printSuggestions(problem, err);
        err.println("See '" + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return BAD_INPUT;
    }

    private static int failure(Exception problem, PrintWriter err) {
        boolean expected = problem instanceof InputException
                || problem instanceof NoResultException
                || problem instanceof UncheckedIOException;
        (expected
                        ? String.valueOf(problem.getMessage())
                        : "internal error, please report it: " + problem + " at "
                                + Arrays.stream(problem.getStackTrace())
                                        .findFirst()
                                        .map(String::valueOf)
                                        .orElse("?"))
                .lines()
                .forEach(text -> err.println("rorqual: " + PlainText.plain(text)));
        return problem instanceof InputException ? BAD_INPUT : NO_RESULT;
    }

    @Override
    public String[] getVersion() {
        return new String[] {
            "rorqual " + Version.CURRENT, "Kernels: " + Dispatch.describe(), "Java " + Runtime.version()
        };
    }
}
