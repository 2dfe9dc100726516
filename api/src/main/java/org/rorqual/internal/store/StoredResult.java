package org.rorqual.internal.store;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Reads the result that a folder holds. */
public final class StoredResult {
    /** The tables and keys that describe the input and the base fit, and that no row has a part in. */
    private static final Set<String> BASE_TABLES = Set.of(
            "catch-by-year",
            "reference-points",
            "past",
            "numbers-at-age",
            "recruitment",
            "recruitment-curve",
            "yield-curve",
            "long-run");

    private static final Set<String> BASE_KEYS = Set.of("assumptions", "start", "options", "refitted");

    private StoredResult() {}

    /** Empty if no run has finished there. */
    static Map<String, Object> json(Path folder) {
        Optional<Path> file = Stream.of(ResultFolder.RESULT, ResultFolder.EARLIER_RESULT)
                .map(folder::resolve)
                .filter(Files::exists)
                .findFirst();
        try {
            return file.isEmpty()
                    ? Map.of()
                    : Json.read(Files.readString(file.get()), file.get().toString());
        } catch (IOException unreadable) {
            throw Checkpoint.cannotRead(file.orElseThrow(), unreadable);
        }
    }

    static Optional<Table> table(Path folder, String name) {
        Path file = folder.resolve(name + ".csv");
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        try (CsvReader<CsvRecord> csv = CsvReader.builder().ofCsvRecord(file)) {
            List<List<String>> lines = csv.stream().map(CsvRecord::getFields).toList();
            return lines.stream()
                    .findFirst()
                    .map(heading -> new Table(
                            name,
                            heading,
                            lines.stream()
                                    .skip(1)
                                    .map(line -> line.stream()
                                            .map(StoredResult::cell)
                                            .toList())
                                    .toList()));
        } catch (IOException | RuntimeException unreadable) {
            throw Checkpoint.cannotRead(file, unreadable);
        }
    }

    private static Object cell(String text) {
        if (text.matches("-?\\d{1,9}")) {
            return Integer.valueOf(text);
        }
        return text.equals("NA")
                ? (Object) Double.NaN
                : text.matches("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?") ? (Object) Double.valueOf(text) : text;
    }

    /** For rows that this release would not make: puts back what their folder said of the input and the base fit. */
    public static Outcome restoreBase(Outcome outcome, Path folder) {
        Map<String, Object> stored = json(folder);
        // Rows are only one part of an assessment, whose fit is this release's.
        if (stored.isEmpty() || outcome.command().equals("assess")) {
            return outcome;
        }
        Map<String, Object> tree = new LinkedHashMap<>(outcome.tree());
        tree.keySet().removeIf(key -> BASE_KEYS.contains(key) && !stored.containsKey(key));
        tree.replaceAll((key, value) -> BASE_KEYS.contains(key) ? stored.getOrDefault(key, value) : value);
        tree.put("assumed", Json.asList(stored.get("assumed")));
        Findings found = outcome.findings();
        List<Table> tables = found.tables().stream()
                .flatMap(table ->
                        BASE_TABLES.contains(table.name()) ? table(folder, table.name()).stream() : Stream.of(table))
                .toList();
        return new Outcome(tree, new Findings(found.body(), tables, found.warnings(), found.usable()));
    }
}
