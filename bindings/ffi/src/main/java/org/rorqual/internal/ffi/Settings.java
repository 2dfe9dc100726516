package org.rorqual.internal.ffi;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.rorqual.Assessment;
import org.rorqual.Options;
import org.rorqual.Result;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.result.Json;

/** The JSON options of a call, whose keys must all be known. */
final class Settings {
    private final Map<String, Object> json;

    Settings(String text, String... known) {
        json = Json.read(text.isBlank() ? "{}" : text, "the options");
        for (String key : json.keySet()) {
            if (!List.of(known).contains(key)) {
                throw new InputException("unknown option '" + key + "'" + Text.suggestion(key, List.of(known)));
            }
        }
    }

    /** Opens a model with the options scenario, set and fix. */
    static Assessment open(String file, String options) {
        var settings = new Settings(options, "scenario", "set", "fix");
        Assessment.Builder builder = Assessment.fromFile(Path.of(file)).scenario(settings.text("scenario"));
        settings.object("set")
                .forEach((key, value) -> builder.set(key, value instanceof String text ? text : toml(value)));
        settings.object("fix").forEach((name, value) -> builder.fix(name, Json.asNumber(value)));
        return builder.build();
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
    static String run(Assessment assessment, String command, String text) {
        var settings = new Settings(
                text, "of", "n", "peels", "seed", "points", "level", "inner", "search", "threads", "out", "tables");
        Options options = settings.options();
        Result result = switch (command) {
            case "check" -> assessment.check(options);
            case "fit" -> assessment.fit(options);
            case "profile" -> assessment.profile(settings.names("of"), options);
            case "bootstrap" -> assessment.bootstrap(settings.count("n", 0), options);
            case "selftest" -> assessment.selfTest(settings.count("n", 0), options);
            case "retro" -> assessment.retrospective(settings.count("peels", 5), options);
            case "compare" -> assessment.compare(options);
            default ->
                throw new InputException("unknown command '" + command
                        + "'; the commands are check, fit, profile, bootstrap, selftest, retro and compare");
        };
        if (!settings.flag("tables")) {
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
        Map<String, Object> tree = Json.read(result.json(), "the result");
        tree.put("tables", tables);
        return Json.write(tree);
    }

    private Options options() {
        Options options = Options.defaults().withSearch(flag("search"));
        options = json.containsKey("seed") ? options.withSeed(whole("seed")) : options;
        options = json.containsKey("points") ? options.withPoints(count("points", 0)) : options;
        options = json.containsKey("level") ? options.withLevel(Json.asNumber(json.get("level"))) : options;
        options = json.containsKey("inner") ? options.withInnerReplicates(count("inner", 0)) : options;
        options = json.containsKey("threads") ? options.withThreads(count("threads", 0)) : options;
        return json.containsKey("out") ? options.withFolder(Path.of(text("out"))) : options;
    }

    private <T> T typed(String key, Class<T> type, T fallback, String expected) {
        Object value = json.getOrDefault(key, fallback);
        if (!type.isInstance(value)) {
            throw new InputException("the option '" + key + "' must be " + expected);
        }
        return type.cast(value);
    }

    private String text(String key) {
        return typed(key, String.class, "", "text");
    }

    private boolean flag(String key) {
        return typed(key, Boolean.class, false, "true or false");
    }

    private Map<String, Object> object(String key) {
        if (json.containsKey(key) && !(json.get(key) instanceof Map<?, ?>)) {
            throw new InputException("the option '" + key + "' must be an object of names and values");
        }
        return Json.asObject(json.get(key));
    }

    private List<String> names(String key) {
        return json.get(key) instanceof String name
                ? List.of(name)
                : Json.asList(json.get(key)).stream().map(Object::toString).toList();
    }

    private long whole(String key) {
        Number number = typed(key, Number.class, 0, "a whole number");
        if (number.doubleValue() != Math.rint(number.doubleValue())) {
            throw new InputException("the option '" + key + "' must be a whole number");
        }
        return number.longValue();
    }

    private int count(String key, int fallback) {
        return json.containsKey(key) ? Math.clamp(whole(key), Integer.MIN_VALUE, Integer.MAX_VALUE) : fallback;
    }
}
