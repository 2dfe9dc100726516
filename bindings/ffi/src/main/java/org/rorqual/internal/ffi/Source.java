package org.rorqual.internal.ffi;

import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.rorqual.internal.job.ModelSource;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.store.FormatOne;
import org.rorqual.internal.store.Manifest;
import org.rorqual.internal.store.ResultFolder;
import org.rorqual.internal.table.Copies;

/**
 * All that it takes to open a model, which a host describes in JSON.
 *
 * @param origins by name, the files that stand for something in the host's memory
 */
record Source(ModelSource model, Choices choices, Map<String, Origin> origins, Host host) {
    private static final int FORMAT = 2;
    static final List<String> CHOICES = List.of("scenario", "set", "fix");
    private static final Choices NONE = new Choices("", Map.of(), Map.of());

    static Source ofFile(String file, String options) {
        return new Source(ModelSource.at(HostPaths.of(file)), NONE, Map.of(), Host.C).with(options);
    }

    /** Takes the keys of a model file as a JSON object. */
    static Source ofDefinition(String json, String options) {
        var definition = new Definition(Map.of(), Map.of());
        definition.model(Json.read(json, "the model"));
        return new Source(
                        new ModelSource(HostPaths.of(""), Definition.MODEL, definition.files),
                        NONE,
                        definition.origins,
                        Host.C)
                .with(options);
    }

    /** Further choices, over the files that have been read. */
    Source revised(Map<String, byte[]> read, Settings settings) {
        Map<String, byte[]> all = new HashMap<>(model.files());
        all.putAll(read);
        return new Source(model.withFiles(all), choices, origins, host).with(settings);
    }

    private Source with(String options) {
        return with(new Settings(options, CHOICES));
    }

    private Source with(Settings settings) {
        var definition = new Definition(model.files(), origins);
        definition.noteHeadings("", settings.object("set"));
        Map<String, String> set = new TreeMap<>(choices.settings());
        Map<String, Object> laid = new LinkedHashMap<>();
        settings.object("set").forEach((key, value) -> spread(key, value, laid));
        laid.forEach((key, value) -> set.keySet().removeIf(earlier -> isWithin(earlier, key)));
        laid.forEach((key, value) -> set.put(
                key,
                value instanceof String text && settings.object("set").containsKey(key)
                        ? text
                        : definition.toml(value, key)));
        Map<String, Double> fix = new TreeMap<>(choices.fixes());
        settings.object("fix").forEach((name, value) -> {
            InputException.require(value instanceof Number, "fix: " + name + " must be one number");
            if (!Double.isNaN(Json.asNumber(value)) || fix.remove(name) == null) {
                fix.put(name, Json.asNumber(value));
            }
        });
        return new Source(
                model.withFiles(definition.files),
                new Choices(
                        settings.json.containsKey("scenario") ? settings.text("scenario") : choices.scenario(),
                        set,
                        fix),
                definition.origins,
                settings.host());
    }

    /** A table of keys that meets an earlier setting is laid over it key by key. A prior replaces another whole. */
    private void spread(String key, Object value, Map<String, Object> laid) {
        Map<String, Object> keys = Json.asObject(value);
        if (!keys.isEmpty()
                && !(keys.get("table") instanceof List<?>)
                && !key.matches("(.*\\.)?priors\\..+")
                && choices.settings().keySet().stream().anyMatch(earlier -> isWithin(earlier, key))) {
            keys.forEach((inner, item) -> spread(key + "." + Text.key(inner), item, laid));
        } else {
            laid.put(key, value);
        }
    }

    private static boolean isWithin(String key, String outer) {
        return (key + ".").startsWith(outer + ".");
    }

    Subject open() {
        return new Wording(host, origins).of(() -> {
            ModelFile file = model.read(Map.of());
            return new Subject(file, choicesIn(file));
        });
    }

    /** Takes the subject of the source that this one revises. */
    Subject openOver(Subject earlier) {
        return new Wording(host, origins).of(() -> earlier.revised(model.files(), choicesIn(earlier.file("refit"))));
    }

    private Choices choicesIn(ModelFile file) {
        return choices.scenario().equals("base") && !file.scenarios().containsKey("base")
                ? choices.withScenario("")
                : choices;
    }

    /** With a copy of every file that any scenario reads and no path, so that it is the same model on any machine. */
    String save(Subject subject, Copies copies) {
        Map<String, String> set = new TreeMap<>(choices.settings());
        set.replaceAll((_, value) -> subject.relocated(value));
        return saved(
                model.withFiles(copies.kept()),
                origins,
                Json.object("scenario", choices.scenario(), "set", set, "fix", choices.fixes()));
    }

    /** The model of a result folder, as {@link #save} gives one. */
    static String savedIn(Path folder) {
        Manifest manifest = Manifest.read(folder);
        Map<String, Object> options = new LinkedHashMap<>(manifest.settings());
        options.keySet().retainAll(CHOICES);
        return saved(
                new ModelSource(
                        null,
                        manifest.modelFile().orElseThrow(),
                        ResultFolder.inputs(folder, manifest),
                        manifest.earlierDefaults()),
                Map.of(),
                options);
    }

    private static String saved(ModelSource model, Map<String, Origin> origins, Map<String, Object> options) {
        Map<String, Object> files = new LinkedHashMap<>();
        model.files()
                .forEach((name, bytes) -> files.put(name, Base64.getEncoder().encodeToString(bytes)));
        Map<String, Object> described = new TreeMap<>();
        origins.forEach((name, origin) -> described.put(name, origin.json()));
        return Json.write(Json.object(
                "format",
                FORMAT,
                "earlier_defaults",
                new TreeMap<>(model.earlierDefaults()),
                "model_file",
                model.name(),
                "files",
                files,
                "origins",
                described,
                "options",
                options));
    }

    static Source restore(String saved) {
        Map<String, Object> json = FormatOne.savedModel(Json.read(saved, "the saved model"));
        InputException.require(
                Json.asNumber(json.get("format")) == FORMAT,
                "the saved model has format " + json.get("format") + ", and this release reads up to format " + FORMAT);
        Map<String, byte[]> files = new HashMap<>();
        try {
            Json.asObject(json.get("files"))
                    .forEach((name, text) -> files.put(name, Base64.getDecoder().decode(text.toString())));
        } catch (IllegalArgumentException damaged) {
            throw new InputException("the saved model's copy of a file is damaged");
        }

        Map<String, Origin> origins = new HashMap<>();
        Json.asObject(json.get("origins")).forEach((name, origin) -> origins.put(name, Origin.of(origin)));
        return new Source(
                        new ModelSource(
                                HostPaths.of(json.getOrDefault("folder", "").toString()),
                                String.valueOf(json.get("model_file")),
                                files,
                                Json.asTexts(json.get("earlier_defaults"))),
                        NONE,
                        origins,
                        Host.C)
                .with(Json.write(Json.asObject(json.get("options"))));
    }
}
