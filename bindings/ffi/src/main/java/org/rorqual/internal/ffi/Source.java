package org.rorqual.internal.ffi;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.job.ModelSource;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.table.Csv;

/**
 * All that it takes to open a model, which a host describes in JSON. A table {@code {"table": [heading, row, ...]}} may stand
 * wherever a file name can, and becomes a CSV file named after its key.
 */
record Source(ModelSource model, Choices choices) {
    private static final String DEFINITION = "model.toml";
    private static final int FORMAT = 1;

    static Source ofFile(String file, String options) {
        return withOptions(ModelSource.at(HostPaths.of(file)), options);
    }

    /** Takes the keys of a model file as a JSON object. */
    static Source ofDefinition(String json, String options) {
        Map<String, byte[]> files = new HashMap<>();
        String text = Json.read(json, "the model").entrySet().stream()
                .map(key -> toml(key.getKey(), "", files) + " = " + toml(key.getValue(), key.getKey(), files) + "\n")
                .collect(Collectors.joining());
        files.put(DEFINITION, text.getBytes(StandardCharsets.UTF_8));
        return withOptions(new ModelSource(HostPaths.of(""), DEFINITION, files), options);
    }

    private static Source withOptions(ModelSource model, String options) {
        var settings = new Settings(options, List.of("scenario", "set", "fix"));
        Map<String, byte[]> files = new HashMap<>(model.files());
        Map<String, String> set = new TreeMap<>();
        settings.object("set")
                .forEach((key, value) -> set.put(key, value instanceof String text ? text : toml(value, key, files)));
        Map<String, Double> fix = new TreeMap<>();
        settings.object("fix").forEach((name, value) -> fix.put(name, Json.asNumber(value)));
        return new Source(
                new ModelSource(model.folder(), model.name(), files), new Choices(settings.text("scenario"), set, fix));
    }

    static String toml(Object value, String key, Map<String, byte[]> files) {
        Map<String, Object> keys = Json.asObject(value);
        if (keys.size() == 1 && keys.get("table") instanceof List<?> rows) {
            String file = Stream.iterate(key.replaceAll("[^\\p{L}\\p{N}.-]", "_") + ".csv", name -> "_" + name)
                    .filter(name -> !files.containsKey(name))
                    .findFirst()
                    .orElseThrow();
            files.put(file, csv(Json.asList(rows), key));
            return toml(file, key, files);
        }
        return switch (value) {
            case Map<?, ?> _ ->
                keys.entrySet().stream()
                        .map(entry -> toml(entry.getKey(), "", files) + " = "
                                + toml(entry.getValue(), key + "." + entry.getKey(), files))
                        .collect(Collectors.joining(", ", "{", "}"));
            case List<?> items ->
                IntStream.range(0, items.size())
                        .mapToObj(i -> toml(items.get(i), key + "." + (i + 1), files))
                        .collect(Collectors.joining(", ", "[", "]"));
            case Double number when !Double.isFinite(number) -> number.isNaN() ? "nan" : number > 0 ? "inf" : "-inf";
            default -> Json.write(value).strip();
        };
    }

    private static byte[] csv(List<Object> rows, String key) {
        InputException.require(
                !rows.isEmpty() && rows.stream().allMatch(List.class::isInstance),
                key + ": a table must be a list of rows");
        List<List<Object>> cells = rows.stream()
                .map(row -> Json.asList(row).stream()
                        .map(cell -> cell instanceof Double number && number.isNaN() ? "NA" : cell)
                        .toList())
                .toList();
        return Csv.ofArrays(cells.getFirst(), cells.subList(1, cells.size()));
    }

    Subject open() {
        return new Subject(model.read(Map.of()), choices);
    }

    /** With a copy of every file that has been read, so that it is the same model on any machine. */
    String save(Subject subject) {
        Map<String, byte[]> all = new TreeMap<>(model.files());
        all.putAll(subject.file("saving").inputs().files());
        Map<String, Object> files = new LinkedHashMap<>();
        all.forEach((name, bytes) -> files.put(name, Base64.getEncoder().encodeToString(bytes)));
        return Json.write(Json.object(
                "format",
                FORMAT,
                "folder",
                Objects.toString(model.folder(), ""),
                "model_file",
                model.name(),
                "files",
                files,
                "options",
                Json.object("scenario", choices.scenario(), "set", choices.settings(), "fix", choices.fixes())));
    }

    static Source restore(String saved) {
        Map<String, Object> json = Json.read(saved, "the saved model");
        InputException.require(
                Json.asNumber(json.get("format")) == FORMAT,
                "the saved model has format " + json.get("format") + ", and this release reads format " + FORMAT);
        Map<String, byte[]> files = new HashMap<>();
        try {
            Json.asObject(json.get("files"))
                    .forEach((name, text) -> files.put(name, Base64.getDecoder().decode(text.toString())));
        } catch (IllegalArgumentException damaged) {
            throw new InputException("the saved model's copy of a file is damaged");
        }
        String folder = json.getOrDefault("folder", "").toString();
        return withOptions(
                new ModelSource(
                        folder.isEmpty() ? null : Path.of(folder), String.valueOf(json.get("model_file")), files),
                Json.write(Json.asObject(json.get("options"))));
    }
}
