package org.rorqual.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.table.Inputs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        description = "Copy a bundled example, with its tables, as the start of your own assessment.",
        footer = {"%nExample:", "  rorqual example area-iv my-stock"},
        usageHelpWidth = 100)
final class ExampleCommand implements Callable<Integer> {
    private static final String TOML = Examples.TOML;

    @Spec
    @Nullable
    CommandSpec spec;

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "NAME",
            description = "The example. Without it, the examples are listed.")
    String name = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "DIR",
            description = "The folder to copy to (default: NAME). No file is overwritten.")
    @Nullable
    Path target;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Override
    public Integer call() {
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        Map<String, Path> sources = Examples.folders();
        if (name.isEmpty()) {
            sources.forEach((each, source) ->
                    out.printf("%-22s %s%n", each, new ModelFile(new Inputs(source, Map.of()), each + TOML).title()));
            return 0;
        }
        String chosen = name.replace(TOML, "");
        Path source = sources.get(chosen);
        if (source == null) {
            throw new InputException(
                    "there is no example '" + name + "'; there are " + String.join(", ", sources.keySet()));
        }
        Path folder = Objects.requireNonNullElse(target, Path.of(chosen));
        Map<String, byte[]> files = filesOf(source, chosen + TOML);
        files.keySet().stream()
                .map(folder::resolve)
                .filter(path -> Files.exists(path, LinkOption.NOFOLLOW_LINKS))
                .findFirst()
                .ifPresent(taken -> {
                    throw new InputException(
                            taken + ": this file exists, so nothing was copied; choose another folder");
                });
        files.forEach((file, bytes) -> write(folder.resolve(file), bytes));
        out.println("Copied " + files.size() + " files. Next: rorqual check " + folder.resolve(chosen + TOML));
        return 0;
    }

    /** The model file, every table that any scenario reads, and the note that credits the data. */
    private static Map<String, byte[]> filesOf(Path source, String modelFile) {
        var inputs = new Inputs(source, Map.of());
        var model = new ModelFile(inputs, modelFile);
        Stream.concat(Stream.of(""), model.scenarios().keySet().stream())
                .forEach(scenario -> model.read(new ModelFile.Choices(scenario, Map.of(), Map.of()), 1));
        inputs.bytes("SOURCES.md");
        return inputs.files();
    }

    private static void write(Path path, byte[] bytes) {
        try {
            Files.createDirectories(path.toAbsolutePath().getParent());
            Files.write(path, bytes, StandardOpenOption.CREATE_NEW);
        } catch (IOException failed) {
            throw new InputException(path + ": cannot be written (" + failed.getMessage() + ")");
        }
    }
}
