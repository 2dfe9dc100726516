package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No run loses a user's file, and no result tells of more than was read. */
class NothingLostTest {
    @TempDir
    Path work;

    private Path stock;

    @BeforeEach
    void copyTheFish() throws IOException {
        stock = Files.createDirectory(work.resolve("fish"));
        for (String name : List.of("fish.toml", "fish-catch.csv", "fish-indices.csv")) {
            Files.copy(Minke.ROOT.resolve("data/simulated").resolve(name), stock.resolve(name));
        }
    }

    private Assessment fish(String... settings) {
        return Minke.with(Assessment.fromFile(stock.resolve("fish.toml")).set("starts", "0"), settings)
                .build();
    }

    private Options into(String folder) {
        return DEFAULTS.withFolder(work.resolve(folder));
    }

    private Map<String, String> contents(String folder) throws IOException {
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(work.resolve(folder))) {
            for (Path path : paths.filter(Files::isRegularFile).toList()) {
                files.put(
                        work.resolve(folder).relativize(path).toString(),
                        Files.readString(path, StandardCharsets.ISO_8859_1));
            }
        }
        return files;
    }

    @Test
    void aFolderStandsForTheModelFileOfItsName() throws IOException {
        assertTrue(Assessment.fromFile(stock).build().check(DEFAULTS).usable());
        Path other = Files.move(stock, work.resolve("cod"));
        assertRefused(() -> Assessment.fromFile(other).build(), "it holds " + other.resolve("fish.toml"));
    }

    @Test
    void noRunWritesOverAFileThatItReadEvenThroughALink() throws IOException {
        fish().fit(into("out"));
        Path table = work.resolve("out/indices.csv");
        Files.delete(table);
        Files.move(stock.resolve("fish-indices.csv"), table);
        Files.createSymbolicLink(stock.resolve("fish-indices.csv"), table);
        Map<String, String> before = contents("out");
        assertRefused(() -> fish().fit(into("out")), "indices.csv: this run reads this");
        assertRefused(() -> fish().bootstrap(2, into("out").withOverwrite(true)), "indices.csv: this run reads this");
        assertEquals(before, contents("out"));
    }

    @Test
    void aMergeDoesNotReplaceItsShards() throws IOException {
        List<Path> shards = List.of(work.resolve("1"), work.resolve("2"));
        fish().bootstrap(2, into("1").withShard(1, 2));
        fish().bootstrap(2, into("2").withShard(2, 2));
        Files.createSymbolicLink(work.resolve("link"), shards.getFirst());
        Map<String, String> before = contents("1");
        assertRefused(() -> Assessment.merge(shards, into("link").withOverwrite(true)), "this run reads this");
        assertEquals(before, contents("1"));
    }

    @Test
    void aRefusedRunLeavesNoClaimAndReplacesNothing() throws IOException {
        Assessment idle = fish("options=false");
        Options trial = into("out").withSimulations(1);
        assertRefused(() -> idle.trial(trial), "[options.NAME]");
        assertFalse(Files.exists(work.resolve("out")));
        fish().bootstrap(2, into("out"));
        Map<String, String> before = contents("out");
        assertRefused(() -> idle.trial(trial.withOverwrite(true)), "[options.NAME]");
        assertEquals(before, contents("out"));
    }

    @Test
    void overwritingReplacesTheFoldersOwnFilesAlone() throws IOException {
        fish("M=0.3").fit(into("out"));
        fish().bootstrap(2, into("fresh"));
        for (String own : List.of("notes.csv", "figures/mine.svg", "inputs/notes.txt")) {
            Files.writeString(work.resolve("out").resolve(own), "mine");
            Files.writeString(work.resolve("fresh").resolve(own), "mine");
        }
        assertRefused(() -> fish().bootstrap(2, into("out")), "--overwrite");
        fish().bootstrap(2, into("out").withOverwrite(true));
        assertEquals(contents("fresh"), contents("out"));

        Files.writeString(work.resolve("out/estimates.csv"), "mine");
        Map<String, String> before = contents("out");
        assertRefused(() -> fish().fit(into("out").withOverwrite(true)), "estimates.csv: no run wrote this file");
        assertEquals(before, contents("out"));
        assertRefused(() -> fish().fit(into("fish").withOverwrite(true)), "holds other files");
    }

    @Test
    void aMergeHasThePathsOfAnUnshardedTrial() throws IOException {
        Assessment brief = fish("projection.start=fit", "projection.last_year=2028");
        brief.trial(into("whole").withSimulations(2).withPaths(true));
        for (int shard = 1; shard <= 2; shard++) {
            brief.trial(into("s" + shard).withSimulations(2).withPaths(true).withShard(shard, 2));
        }
        Assessment.merge(List.of(work.resolve("s1"), work.resolve("s2")), into("all"));
        assertTrue(contents("all").containsKey("paths.csv"));
        assertEquals(contents("whole"), contents("all"));
    }

    @Test
    void absolutePathsReachNoFileAndTheRunStillResumesAndMerges() throws IOException {
        Path far = Files.move(
                stock.resolve("fish-indices.csv"),
                Files.createDirectory(work.resolve("far")).resolve("i.csv"));
        Path model = stock.resolve("fish.toml");
        Files.writeString(model, Files.readString(model).replace("fish-indices.csv", far.toString()));
        Assessment named = fish("catches=" + stock.resolve("fish-catch.csv"));
        named.check(into("out/check"));
        named.bootstrap(2, into("out/1").withShard(1, 2));
        named.bootstrap(2, into("out/2").withShard(2, 2));
        named.bootstrap(2, into("out/whole"));
        named.bootstrap(2, into("out/whole"));
        assertMergesWithout(far);
    }

    @Test
    void aGridOfAbsolutePathsHasRelativeNames() throws IOException {
        Path near = stock.resolve("fish-indices.csv");
        Path far = Files.copy(near, Files.createDirectory(work.resolve("far")).resolve("i.csv"));
        List<String> grid = List.of("index_values=" + near + "," + far);
        Assessment fish = fish("projection.last_year=2027", "projection.start=\"fit\"", "trial.estimator=\"perfect\"");
        Result compared = fish.compare(into("out/compare").withGrid(grid));
        assertEquals(
                "index_values=fish-indices.csv",
                compared.table("comparison").getFirst().get("scenario"));
        fish.trial(into("out/whole").withGrid(grid).withSimulations(2));
        fish.trial(into("out/1").withGrid(grid).withSimulations(2).withShard(1, 2));
        fish.trial(into("out/2").withGrid(grid).withSimulations(2).withShard(2, 2));
        assertMergesWithout(far);
    }

    private void assertMergesWithout(Path far) throws IOException {
        Files.delete(far);
        Assessment.merge(List.of(work.resolve("out/1"), work.resolve("out/2")), into("out/all"));
        assertEquals(contents("out/whole"), contents("out/all"));
        contents("out")
                .forEach((name, text) ->
                        assertFalse(text.contains(work.getFileName().toString()), name));
    }

    @Test
    void aWorkbooksCopyHasOnlyTheSheetThatWasReadAndStillResumesAndMerges() throws IOException {
        Assessment whale = Assessment.fromFile(Faults.FOLDER.resolve("workbook-copied-whole/m.toml"))
                .set("starts", "0")
                .build();
        whale.bootstrap(2, into("whole"));
        whale.bootstrap(1, into("whole-again"));
        Map<String, String> files = contents("whole");
        String book = files.keySet().stream()
                .filter(name -> name.endsWith(".xlsx"))
                .findFirst()
                .orElseThrow();
        String original = unzipped(Faults.FOLDER.resolve("workbook-copied-whole/book.xlsx"));
        String kept = unzipped(work.resolve("whole").resolve(book));
        for (String secret : List.of("logbooks", "INVENTED-VESSEL")) {
            assertTrue(original.contains(secret) && !kept.contains(secret), secret);
        }
        String model = files.keySet().stream()
                .filter(name -> name.endsWith(".toml"))
                .findFirst()
                .orElseThrow();
        Assessment.fromFile(work.resolve("whole-again").resolve(model))
                .set("starts", "0")
                .build()
                .bootstrap(2, into("whole-again"));
        Assessment.merge(List.of(work.resolve("whole")), into("merged"));
        assertEquals(files, contents("whole-again"));
        assertEquals(files, contents("merged"));
    }

    private static String unzipped(Path book) throws IOException {
        var text = new StringBuilder();
        try (var zip = new ZipInputStream(Files.newInputStream(book))) {
            while (zip.getNextEntry() != null) {
                text.append(new String(zip.readAllBytes(), StandardCharsets.UTF_8));
            }
        }
        return text.toString();
    }
}
