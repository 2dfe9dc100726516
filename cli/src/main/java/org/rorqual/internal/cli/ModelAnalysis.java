package org.rorqual.internal.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.command.ReplicateCommand;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option.Kind;
import org.rorqual.internal.job.Shard;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.result.Outcome;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParseResult;

/** Any command that works on a model file, with the options that it declares. */
final class ModelAnalysis extends Analysis {
    private static final String SHARD = "--shard";

    private final Command command;

    @Parameters(
            index = "0",
            paramLabel = "MODEL.toml",
            description = "The model file, or the name of a bundled example.")
    Path model = Path.of("");

    @Option(
            names = "--scenario",
            paramLabel = "NAME",
            order = 10,
            description = "Apply a named scenario of the model file.")
    String scenario = "";

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            order = 11,
            description = "Override a key of the model file, as in --set fit_age=45.")
    Map<String, String> settings = new LinkedHashMap<>();

    @Option(
            names = "--fix",
            paramLabel = "NAME=VALUE",
            order = 12,
            description = "Hold a parameter or derived quantity at a value, as in --fix M=0.07.")
    Map<String, Double> fixes = new LinkedHashMap<>();

    private ModelAnalysis(Command command) {
        this.command = command;
    }

    static CommandLine of(Command command) {
        CommandSpec spec = CommandSpec.forAnnotatedObject(new ModelAnalysis(command));
        spec.usageMessage()
                .description(command.help().description())
                .footer(command.help().examples().stream()
                        .map(example -> "  rorqual " + example)
                        .toArray(String[]::new));
        int order = 0;
        for (var option : command.options()) {
            if (option.kind() == Kind.PATHS) {
                spec.addPositional(PositionalParamSpec.builder()
                        .index("1..*")
                        .arity("0..*")
                        .type(List.class)
                        .auxiliaryTypes(String.class)
                        .paramLabel(option.label())
                        .description(option.help())
                        .build());
                continue;
            }
            OptionSpec.Builder builder = OptionSpec.builder(option.spelling())
                    .order(order++)
                    .required(option.required())
                    .paramLabel(option.label())
                    .description(option.help().replace("%", "%%"));
            spec.addOption((switch (option.kind()) {
                        case INT -> builder.type(int.class);
                        case LONG -> builder.type(long.class);
                        case NUMBER -> builder.type(double.class);
                        case FLAG -> builder.type(boolean.class);
                        case NAMES, LIST, PATHS, PATH, OBJECT ->
                            builder.type(List.class).auxiliaryTypes(String.class);
                    })
                    .build());
        }
        if (command instanceof ReplicateCommand) {
            spec.addOption(OptionSpec.builder(SHARD)
                    .order(order)
                    .type(String.class)
                    .paramLabel("I/N")
                    .description("Compute only shard I of N, counting from 1. Join the shards with 'merge'.")
                    .build());
        }
        return new CommandLine(spec);
    }

    @Override
    Outcome analyse(RunControl run) {
        Subject subject = Subject.open(
                Examples.orFile(model), new Choices(scenario, new TreeMap<>(settings), new TreeMap<>(fixes)));
        CommandLine line = Objects.requireNonNull(spec).commandLine();
        Arguments arguments = Arguments.NONE.with(Job.OVERWRITE, overwrite);
        for (var option : command.options()) {
            ParseResult given = line.getParseResult();
            arguments = arguments.with(
                    option,
                    option.kind() == Kind.PATHS
                            ? given.<List<String>>matchedPositionalValue(1, List.of()).stream()
                                    .map(file -> Examples.orFile(Path.of(file)).toString())
                                    .toList()
                            : given.matchedOptionValue(option.spelling(), option.fallback()));
        }
        Shard shard = Shard.parse(line.getParseResult().matchedOptionValue(SHARD, "1/1"));
        if (folder == null && shard.count() != 1 && !json) {
            line.getErr().println("note: without --out this shard cannot be merged");
        }
        return new Job(subject, command, arguments, shard, run).execute(folder);
    }
}
