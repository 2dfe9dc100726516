package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.rorqual.Minke.DEFAULTS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stored grids, cross-tests and trials open without a refit, and give their tables. The fixtures must never be regenerated. */
@Tag("long")
class StoredComparisonsTest {
    @TempDir
    Path work;

    private void assertOpens(String fixture, String table, String stage, BiConsumer<Assessment, Options> command)
            throws IOException {
        Path original = Minke.ROOT.resolve("api/src/test/fixtures").resolve(fixture);
        Path folder = work.resolve("run");
        Path model = folder;
        try (Stream<Path> paths = Files.walk(original)) {
            for (Path path : paths.toList()) {
                Path copy = Files.copy(
                        path, folder.resolve(original.relativize(path).toString()));
                model = copy.toString().endsWith(".toml") ? copy : model;
            }
        }
        Files.delete(folder.resolve(table));
        var computed = new AtomicInteger();
        command.accept(
                Assessment.fromFile(model).build(),
                DEFAULTS.withFolder(folder)
                        .withProgress((name, _, _) -> computed.addAndGet(name.equals(stage) ? 1 : 0)));
        assertEquals(0, computed.get());
        List<String> stored = Files.readAllLines(original.resolve(table));
        List<String> again = Files.readAllLines(folder.resolve(table));
        assertEquals(stored.size(), again.size());
        for (int i = 0; i < stored.size(); i++) {
            // A later release may add columns at the end.
            assertEquals(stored.get(i), again.get(i).substring(0, stored.get(i).length()));
        }
    }

    @Test
    void aGrid() throws IOException {
        assertOpens(
                "fit-record-1",
                "comparison.csv",
                "Fitting",
                (stock, options) -> stock.compare(options.withGrid(List.of("M=0.2,0.3"))));
    }

    @Test
    void aTrial() throws IOException {
        assertOpens("trial-1", "options.csv", "Trial", (stock, options) -> stock.trial(options.withSimulations(2)));
    }

    @Test
    void aCrossTest() throws IOException {
        assertOpens(
                "cross-test-1",
                "replicates.csv",
                "Cross-test",
                (stock, options) -> stock.crossTest(2, List.of("base", "m-03"), options));
    }
}
