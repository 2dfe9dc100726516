package org.rorqual.internal.ffi;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.command.Commands;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.job.Shard;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** The JSON options of a call, whose keys must all be known. */
final class Settings {
    private static final Option THREADS =
            Option.count("threads", "N", Runtime.getRuntime().availableProcessors(), "Threads to use.");
    private static final Option TABLES = Option.flag("tables", "Put each table in the JSON object too.");

    private final Map<String, Object> json;

    private Settings(String text, List<String> known) {
        json = Json.read(text.isBlank() ? "{}" : text, "the options");
        for (String key : json.keySet()) {
            if (!known.contains(key)) {
                throw new InputException("unknown option '" + key + "'" + Text.suggestion(key, known));
            }
        }
    }

    /** Opens a model with the options scenario, set and fix. */
    static Subject open(String file, String options) {
        var settings = new Settings(options, List.of("scenario", "set", "fix"));
        Map<String, String> set = new TreeMap<>();
        settings.object("set").forEach((key, value) -> set.put(key, value instanceof String text ? text : toml(value)));
        Map<String, Double> fix = new TreeMap<>();
        settings.object("fix").forEach((name, value) -> fix.put(name, Json.asNumber(value)));
        return Subject.open(Path.of(file), new Choices(settings.text("scenario"), set, fix));
    }

    private static String toml(Object value) {
        return value instanceof Map<?, ?>
                ? Json.asObject(value).entrySet().stream()
                        .map(entry -> toml(entry.getKey()) + " = " + toml(entry.getValue()))
                        .collect(Collectors.joining(", ", "{", "}"))
                : value instanceof List<?>
                        ? Json.asList(value).stream().map(Settings::toml).collect(Collectors.joining(", ", "[", "]"))
                        : Json.write(value).strip();
    }

    /** Runs an analysis. With the option {@code tables}, the JSON has each table too, as an object of columns. */
    static String run(Subject subject, String command, String text) {
        // A command ignores the options of the others, so that a caller can pass one set to all.
        List<Option> options = Stream.concat(
                        Commands.ALL.stream().flatMap(each -> each.options().stream()), Stream.of(THREADS, TABLES))
                .distinct()
                .toList();
        var settings = new Settings(
                text,
                Stream.concat(options.stream().map(Option::key), Stream.of("out"))
                        .toList());
        Arguments arguments = Arguments.read(settings.json, options);
        RunControl.checkThreads(arguments.count(THREADS));
        Outcome result = new Job(
                        subject,
                        Commands.named(command),
                        arguments,
                        Shard.WHOLE,
                        RunControl.quiet(arguments.count(THREADS)))
                .execute(settings.json.containsKey("out") ? Path.of(settings.text("out")) : null);
        if (!arguments.flag(TABLES)) {
            return result.json();
        }
        Map<String, Object> tables = new LinkedHashMap<>();
        for (String name : result.tableNames()) {
            Map<String, List<Object>> columns = new LinkedHashMap<>();
            result.table(name)
                    .forEach(
                            row -> row.forEach((column, cell) -> columns.computeIfAbsent(column, _ -> new ArrayList<>())
                                    .add(cell)));
            tables.put(name, columns);
        }
        Map<String, Object> tree = result.parsed();
        tree.put("tables", tables);
        return Json.write(tree);
    }

    private String text(String key) {
        if (json.getOrDefault(key, "") instanceof String text) {
            return text;
        }
        throw new InputException("the option '" + key + "' must be text");
    }

    private Map<String, Object> object(String key) {
        if (json.containsKey(key) && !(json.get(key) instanceof Map<?, ?>)) {
            throw new InputException("the option '" + key + "' must be an object of names and values");
        }
        return Json.asObject(json.get(key));
    }
}
