package org.rorqual.internal.ffi;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.table.Csv;
import org.rorqual.internal.table.Spellings;

/**
 * Writes a host's JSON as the files that the readers take. A table {@code {"table": [heading, row, ...]}} may stand wherever a
 * file name can, and becomes a CSV file named after its key.
 */
final class Definition {
    static final String MODEL = "model.toml";

    private static final List<String> LABELS = List.of("year", "year1", "age");

    final Map<String, byte[]> files;
    final Map<String, Origin> origins;
    // The headings that a key `columns` gives to the years or ages.
    private final Set<Object> labelHeadings = new HashSet<>();

    /** Adds to copies of these. */
    Definition(Map<String, byte[]> files, Map<String, Origin> origins) {
        this.files = new HashMap<>(files);
        this.origins = new HashMap<>(origins);
    }

    /** Takes the keys of a model file. */
    void model(Map<String, Object> keys) {
        noteHeadings("", keys);
        String text = keys.entrySet().stream()
                .map(key -> toml(key.getKey(), "") + " = " + toml(key.getValue(), key.getKey()) + "\n")
                .collect(Collectors.joining());
        files.put(MODEL, text.getBytes(StandardCharsets.UTF_8));
        origins.put(MODEL, Origin.MODEL);
    }

    /** Learns which headings hold years or ages, before any table is written. */
    void noteHeadings(String key, Object value) {
        if (LABELS.stream().anyMatch(label -> key.endsWith("columns." + label))) {
            labelHeadings.add(value);
        }
        Json.asObject(value).forEach((name, item) -> noteHeadings(key + "." + name, item));
        Json.asList(value).forEach(item -> noteHeadings(key, item));
    }

    String toml(Object value, String key) {
        Map<String, Object> keys = Json.asObject(value);
        if (keys.get("table") instanceof List<?> rows && key.matches("(.*\\.)?sam\\.\\w+")) {
            return toml(withoutLabels(Json.asList(rows)), "");
        }
        if (keys.get("table") instanceof List<?> rows
                && Set.of("table", "row_names", "row_numbers").containsAll(keys.keySet())) {
            return toml(
                    table(
                            Json.asList(rows),
                            keys.getOrDefault("row_names", false).equals(true),
                            keys.getOrDefault("row_numbers", false).equals(true),
                            key),
                    key);
        }
        return switch (value) {
            case Map<?, ?> _ ->
                keys.entrySet().stream()
                        .map(entry ->
                                toml(entry.getKey(), "") + " = " + toml(entry.getValue(), key + "." + entry.getKey()))
                        .collect(Collectors.joining(", ", "{", "}"));
            case List<?> items ->
                IntStream.range(0, items.size())
                        .mapToObj(i -> toml(items.get(i), key + "." + (i + 1)))
                        .collect(Collectors.joining(", ", "[", "]"));
            case Double number when !Double.isFinite(number) -> number.isNaN() ? "nan" : number > 0 ? "inf" : "-inf";
            default -> Json.write(value).strip();
        };
    }

    /** A matrix of SAM's configuration is a setting, whose rows and columns count by their place. */
    private static List<List<Object>> withoutLabels(List<Object> rows) {
        return rows.stream()
                .map(row -> Json.asList(row).stream()
                        .filter(cell -> !(cell instanceof String))
                        .toList())
                .filter(row -> !row.isEmpty())
                .toList();
    }

    /** Returns the file's name. Row names beside a column of years or ages are only what subsetting left behind. So may be
     * those that the host holds as row numbers, which therefore never count as ages.
     */
    private String table(List<Object> rows, boolean rowNames, boolean rowNumbers, String key) {
        InputException.require(
                !rows.isEmpty() && rows.stream().allMatch(List.class::isInstance),
                key + ": a table must be a list of rows");
        boolean drop = rowNames
                && ((rowNumbers && rows.size() == 2)
                        || Json.asList(rows.getFirst()).stream().skip(1).anyMatch(this::holdsLabels));
        InputException.require(
                drop || !rowNumbers,
                key
                        + ": no column holds the ages or years, and the numbers of its rows may be ages or only what subsetting left behind. Add a column called age or year");
        List<List<Object>> cells = rows.stream()
                .map(row -> Json.asList(row).stream()
                        .skip(drop ? 1 : 0)
                        .map(cell -> cell instanceof Double number && number.isNaN() ? "NA" : cell)
                        .toList())
                .toList();
        String file = Stream.iterate(key.replaceAll("[^\\p{L}\\p{N}.-]", "_") + ".csv", name -> "_" + name)
                .filter(name -> !files.containsKey(name))
                .findFirst()
                .orElseThrow();
        files.put(file, Csv.ofArrays(cells.getFirst(), cells.subList(1, cells.size())));
        boolean headed = cells.getFirst().stream().allMatch(String.class::isInstance);
        origins.put(
                file,
                new Origin(
                        key,
                        cells.getFirst().stream()
                                .filter(_ -> headed)
                                .map(Object::toString)
                                .toList()));
        return file;
    }

    private boolean holdsLabels(Object heading) {
        return labelHeadings.contains(heading)
                || heading.toString().equalsIgnoreCase("seasons")
                || LABELS.stream().anyMatch(label -> Spellings.names(heading.toString(), label));
    }
}
