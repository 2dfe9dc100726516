package org.rorqual.internal.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.result.Json;

/**
 * What a result folder was made from: its run.json.
 *
 * @param settings everything that shapes a row of the results
 * @param inputs the SHA-256 of each input file, by name
 * @param replicates how many were asked for, over all shards; 0 for a command without replicates
 * @param shard counts from 1; a whole run is shard 1 of 1
 * @param earlierDefaults by key, the defaults of the release that began the folder, where they are not today's
 * @param tables the names of those that have been written there
 */
public record Manifest(
        String version,
        String command,
        Map<String, Object> settings,
        Map<String, Object> inputs,
        int replicates,
        int shard,
        int shards,
        Map<String, String> earlierDefaults,
        List<String> tables) {
    static final String FILE = "run.json";
    private static final int FORMAT = 2;

    public static String hash(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    public static Path fileIn(Path folder) {
        return folder.resolve(FILE);
    }

    public static boolean isIn(Path folder) {
        return Files.exists(fileIn(folder));
    }

    /**
     * Reads a folder's manifest.
     *
     * @throws InputException if the folder has no readable manifest
     */
    public static Manifest read(Path folder) {
        Path path = folder.resolve(FILE);
        Map<String, Object> json;
        try {
            json = FormatOne.manifest(Json.read(Files.readString(path), path.toString()), folder);
        } catch (IOException unreadable) {
            throw new InputException(folder + ": this is not a result folder; "
                    + (Files.isDirectory(folder) ? "it has no readable " + FILE : "there is no such folder"));
        }
        ToIntFunction<String> whole = key -> (int) Json.asNumber(json.get(key));
        if (whole.applyAsInt("format") != FORMAT
                || whole.applyAsInt("shard") < 1
                || whole.applyAsInt("shards") < whole.applyAsInt("shard")) {
            throw new InputException(path + ": this release reads result folders up to format " + FORMAT
                    + "; this one is damaged or of format " + json.get("format"));
        }
        return new Manifest(
                String.valueOf(json.get("version")),
                String.valueOf(json.get("command")),
                Json.asObject(json.get("settings")),
                Json.asObject(json.get("inputs")),
                whole.applyAsInt("replicates"),
                whole.applyAsInt("shard"),
                whole.applyAsInt("shards"),
                Json.asTexts(json.get("earlier_defaults")),
                Json.asList(json.get("tables")).stream().map(Object::toString).toList());
    }

    /** With these tables besides its own. */
    Manifest withTables(List<String> more) {
        return new Manifest(
                version,
                command,
                settings,
                inputs,
                replicates,
                shard,
                shards,
                earlierDefaults,
                Stream.concat(tables.stream(), more.stream())
                        .distinct()
                        .sorted()
                        .toList());
    }

    /** The name of the model file; empty for a user's own model. */
    public Optional<String> modelFile() {
        return settings.get("model_file") instanceof String name ? Optional.of(name) : Optional.empty();
    }

    String json() {
        return Json.write(Json.object(
                "format",
                FORMAT,
                "version",
                version,
                "command",
                command,
                "settings",
                settings,
                "inputs",
                inputs,
                "replicates",
                replicates,
                "shard",
                shard,
                "shards",
                shards,
                "earlier_defaults",
                new TreeMap<>(earlierDefaults),
                "tables",
                tables));
    }

    /** How another run's rows would differ from this one's; empty if they would not. */
    public Optional<String> difference(Manifest other) {
        if (!command.equals(other.command)) {
            return Optional.of("the command '" + command + "'");
        }
        return differing(settings, other.settings)
                .map(keys -> "other settings (" + keys + ")")
                .or(() -> differing(inputs, other.inputs).map(keys -> "other inputs (" + keys + ")"))
                .or(() -> Optional.of("the defaults of another release")
                        .filter(_ -> !earlierDefaults.equals(other.earlierDefaults)));
    }

    /** A flag or list that a folder does not record was off or empty: it is younger than the folder. */
    private static String written(Map<String, Object> values, String key) {
        Object value = values.getOrDefault(key, false);
        return Json.write(value.equals(List.of()) ? false : value);
    }

    private static Optional<String> differing(Map<String, Object> a, Map<String, Object> b) {
        List<String> keys = Stream.concat(a.keySet().stream(), b.keySet().stream())
                .distinct()
                .filter(key -> !written(a, key).equals(written(b, key)))
                .toList();
        return keys.isEmpty() ? Optional.empty() : Optional.of(Text.some(keys));
    }
}
