package org.rorqual.internal.bench.sweep;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The process by which a user of each front end does some work. R and Python must find the package and its engine. */
enum FrontEnd {
    CLI,
    R,
    PYTHON;

    List<String> process(Work work) {
        String arguments = work.options().entrySet().stream()
                .map(option -> option.getKey() + "=" + literal(option.getValue()))
                .collect(Collectors.joining(", "));
        String model = literal(work.file().toString())
                + (work.scenario().isEmpty() ? "" : ", scenario=" + literal(work.scenario()));
        return switch (this) {
            case CLI -> commandLine(work);
            case R ->
                List.of(
                        "Rscript",
                        "-e",
                        "options(rorqual.progress = TRUE); print(rorqual::rorqual_" + work.command() + "(" + model
                                + (arguments.isEmpty() ? "" : ", " + arguments) + "))");
            case PYTHON ->
                List.of(
                        System.getenv().getOrDefault("PYTHON", "python3"),
                        "-c",
                        "import rorqual; print(rorqual.Model(" + model + ")." + work.command() + "("
                                + (arguments.isEmpty() ? "" : arguments + ", ") + "progress=True))");
        };
    }

    private static List<String> commandLine(Work work) {
        List<String> words =
                new ArrayList<>(List.of("./rorqual", work.command(), work.file().toString()));
        if (!work.scenario().isEmpty()) {
            words.addAll(List.of("--scenario", work.scenario()));
        }
        for (Map.Entry<String, Object> option : work.options().entrySet()) {
            words.addAll(List.of(
                    (option.getKey().length() == 1 ? "-" : "--") + option.getKey(),
                    option.getValue().toString()));
        }
        return words;
    }

    private static String literal(Object value) {
        return value instanceof Number ? value.toString() : "'" + value + "'";
    }
}
