package org.rorqual.internal.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.rorqual.Assessment;
import org.rorqual.Options;
import org.rorqual.Result;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that works on a model file. */
abstract class ModelAnalysis extends Analysis {
    @Parameters(index = "0", paramLabel = "MODEL.toml", description = "The model file.")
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

    abstract Result analyse(Assessment assessment, Options options);

    @Override
    final Result analyse(Options options) {
        Assessment.Builder builder = Assessment.fromFile(model).scenario(scenario);
        settings.forEach(builder::set);
        fixes.forEach(builder::fix);
        return analyse(builder.build(), options);
    }
}
