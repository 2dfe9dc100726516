package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.store.Manifest;

/** Checkpoints, shards and the stored formats. */
class ResultFolderTest {
    private static final Assessment AREA_V = Minke.model("area-v").build();
    private static final Path FIXTURES = Minke.ROOT.resolve("api/src/test/fixtures/format-1");
    /** The stages that report progress only for units that the checkpoint lacks. */
    private static final Set<String> UNITS = Set.of("Bootstrap", "Warming up");

    @TempDir
    Path work;

    private Options into(String folder) {
        return DEFAULTS.withSeed(9).withFolder(work.resolve(folder));
    }

    /** Every file of a folder, by its hash. */
    private Map<String, String> contents(String folder) throws IOException {
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(work.resolve(folder))) {
            for (Path path : paths.filter(Files::isRegularFile).toList()) {
                files.put(work.resolve(folder).relativize(path).toString(), Manifest.hash(Files.readAllBytes(path)));
            }
        }
        return files;
    }

    private List<Path> shards(int count, int replicates) {
        IntStream.rangeClosed(1, count)
                .forEach(i -> AREA_V.bootstrap(replicates, into("shard" + i).withShard(i, count)));
        return IntStream.rangeClosed(1, count)
                .mapToObj(i -> work.resolve("shard" + i))
                .toList();
    }

    @Test
    void threadsShardsAndAnExtendedRunGiveTheSameBytes() throws IOException {
        AREA_V.bootstrap(50, into("one").withThreads(1));
        AREA_V.bootstrap(50, into("three").withThreads(3));
        AREA_V.bootstrap(20, into("extended"));
        AREA_V.bootstrap(50, into("extended"));
        Assessment.merge(shards(3, 50).reversed(), into("merged"));
        for (String other : List.of("three", "extended", "merged")) {
            assertEquals(contents("one"), contents(other), other);
        }
        AREA_V.bootstrap(50, into("reseeded").withSeed(10));
        assertNotEquals(
                contents("one").get("replicates.csv"), contents("reseeded").get("replicates.csv"));
    }

    @Test
    void aFolderMadeFromJavaHasItsReport() throws IOException {
        AREA_V.fit(into("fit"));
        String page = Files.readString(work.resolve("fit/report.html"));
        assertTrue(page.contains("<h2>Main results</h2>") && page.contains("<svg"));
    }

    static Stream<Function<Options, Result>> analyses() {
        return Stream.of(
                options -> AREA_V.bootstrap(30, options),
                options -> AREA_V.profile(List.of("M", "total[1980]"), options.withPoints(5)),
                options -> AREA_V.selfTest(4, options.withInnerReplicates(5)));
    }

    @ParameterizedTest
    @MethodSource("analyses")
    void aCheckpointCutAnywhereResumesToTheSameBytes(Function<Options, Result> analysis) throws IOException {
        assertTrue(analysis.apply(into("run")).usable());
        Map<String, String> whole = contents("run");
        Path checkpoint = work.resolve("run/checkpoint.bin");
        byte[] bytes = Files.readAllBytes(checkpoint);
        for (int length : new int[] {0, 5, bytes.length / 2, bytes.length - 1}) {
            Files.write(
                    checkpoint,
                    Arrays.copyOf(Arrays.copyOf(bytes, length), length == 5 ? 5 : length + 40 * (length % 2)));
            Files.delete(work.resolve("run/result.json"));
            assertTrue(analysis.apply(into("run")).usable());
            assertEquals(whole, contents("run"));
        }
        var computed = new AtomicInteger();
        assertTrue(analysis.apply(into("run").withProgress((_, _, _) -> computed.incrementAndGet()))
                .usable());
        assertEquals(0, computed.get());
    }

    @Test
    void anotherRunsFolderIsRefusedAndLeftUntouched() throws IOException {
        AREA_V.bootstrap(10, into("run"));
        Map<String, String> before = contents("run");
        assertRefused(() -> AREA_V.bootstrap(10, into("run").withSeed(2)), "other settings (seed)");
        assertRefused(() -> AREA_V.bootstrap(5, into("run")), "-n 10, which can be raised but not lowered");
        assertRefused(() -> AREA_V.fit(into("run")), "the command 'bootstrap'");
        assertRefused(() -> AREA_V.bootstrap(10, into("run").withShard(1, 2)), "shard 1/1");
        assertRefused(
                () -> Minke.model("area-v")
                        .table(
                                "2005/abundance.csv",
                                List.of("survey", "area", "year", "estimate", "cv"),
                                List.of(List.of("IDCR", "V", 1980, 2e5, 0.2), List.of("JARPA", "V", 1999, 2e5, 0.2)))
                        .build()
                        .bootstrap(10, into("run")),
                "other inputs (2005/abundance.csv)");
        assertRefused(() -> AREA_V.fit(into("")), "holds other files");
        assertEquals(before, contents("run"));
    }

    @Test
    void aRefusalToShortenARunNamesTheCommandsOwnOption() throws IOException {
        StoredRun posterior = storedRuns().toList().getLast();
        Options options = DEFAULTS.withFolder(fixture(posterior.name));
        assertRefused(() -> posterior.run(5, options), "--draws 10, which can be raised but not lowered");
    }

    @Test
    void aFolderInUseIsRefused() {
        var refusals = new AtomicInteger();
        AREA_V.bootstrap(2, into("run").withProgress((_, _, _) -> {
            assertRefused(() -> AREA_V.bootstrap(2, into("run")), "another run is using");
            refusals.incrementAndGet();
        }));
        assertTrue(refusals.get() > 0);
    }

    @Test
    void mergeNamesMissingRepeatedForeignAndUnfinishedShards() throws IOException {
        List<Path> shards = shards(3, 9);
        AREA_V.bootstrap(9, into("again").withShard(1, 3));
        AREA_V.bootstrap(9, into("foreign").withShard(3, 3).withSeed(1));
        assertRefused(
                () -> Assessment.merge(
                        List.of(work.resolve("foreign"), shards.get(0), work.resolve("again"), shards.get(1)),
                        into("merged")),
                "missing shards: 3/3",
                "again: shard 1/3 is repeated",
                "foreign: this is a foreign shard");
        Files.delete(shards.get(1).resolve("checkpoint.bin"));
        assertRefused(() -> Assessment.merge(shards, into("merged")), "shard 2/3 is unfinished");
        assertFalse(Files.exists(work.resolve("merged")));
    }

    private Path fixture(String name) throws IOException {
        try (Stream<Path> paths = Files.walk(FIXTURES.resolve(name))) {
            for (Path path : paths.toList()) {
                Files.copy(path, work.resolve(FIXTURES.relativize(path).toString()));
            }
        }
        return work.resolve(name);
    }

    /** The fixtures were written by the first release, and must never be regenerated. */
    @Test
    void storedShardsOfFormatOneMergeWithTheirRowsKept() throws IOException {
        Assessment.merge(List.of(fixture("shard-1"), fixture("shard-2")), into("merged"));
        List<String> merged = Files.readAllLines(work.resolve("merged/replicates.csv"));
        assertEquals(5, merged.size());
        assertTrue(merged.containsAll(Files.readAllLines(FIXTURES.resolve("shard-2/replicates.csv"))));
    }

    @Test
    void aStoredProfileOfFormatOneIsSolvedAgainAndASelfTestResumes() throws IOException {
        Assessment stored = Assessment.fromFile(FIXTURES.resolve("models/baleen-area-iv.toml"))
                .build();
        Options idle = DEFAULTS.withProgress((stage, _, _) -> assertEquals("Searching for optima", stage));
        Result profile =
                stored.profile(List.of("MSYR_mature"), DEFAULTS.withPoints(5).withFolder(fixture("profile")));
        assertEquals(0.12083, profile.number("interval", "lower"), 1e-5);
        Minke.assertWarns(profile, "solved again");
        assertEquals(
                2,
                stored.selfTest(2, idle.withInnerReplicates(3).withFolder(fixture("selftest")))
                        .number("replicates", "converged"));
    }

    @ParameterizedTest
    @CsvSource({"area-v, 83.05366", "i-stock, 84.9092", "baleen-area-iv, 53.74925", "tanaka-i-stock, 5.2834"})
    void storedModelFilesOfFormatOneGiveTheirFits(String name, double objective) {
        Assessment stored = Assessment.fromFile(FIXTURES.resolve("models/" + name + ".toml"))
                .build();
        assertTrue(stored.check(DEFAULTS).usable());
        assertEquals(objective, stored.fit(DEFAULTS).number("objective"), 1e-4);
    }

    @Test
    void aSelfTestOfAnEarlierBundledFileOpensFromItsOwnInputsAndTakesNoRows() throws IOException {
        Path folder = fixture("selftest");
        Options options = DEFAULTS.withInnerReplicates(3).withFolder(folder);
        Path copy = folder.resolve("inputs/c85a9406f9b1-baleen-area-iv.toml");
        assertRefused(
                () -> Minke.model("baleen-area-iv").build().selfTest(3, options),
                "other inputs (baleen-area-iv.toml)",
                "run the same command with " + copy);
        Assessment own = Assessment.fromFile(copy).build();
        assertRefused(() -> own.selfTest(3, options), "this release defines them otherwise");
        Minke.assertWarns(own.selfTest(2, options), "kept as they were made");
        assertTrue(Files.readAllLines(folder.resolve("replicates.csv"))
                .containsAll(Files.readAllLines(FIXTURES.resolve("selftest/replicates.csv"))));
    }

    /** The first release held this scenario's steps at 1, so its replicates belong to another fit. */
    @Test
    void replicatesThatACorrectionHasOvertakenAreKeptAndNotAddedTo() throws IOException {
        Path folder = fixture("slope");
        Assessment stock = Assessment.fromFile(folder.resolve("inputs/15558b6b4e78-area-v.toml"))
                .set("fleets.commercial.selectivity.line", "{from=22,at=26,to=30,value=1.4}")
                .build();
        int stored = Manifest.read(folder).replicates();
        assertRefused(
                () -> stock.bootstrap(stored + 1, DEFAULTS.withFolder(folder)),
                "cannot be added to",
                "a fit whose objective was");
        assertEquals(-1, Files.mismatch(FIXTURES.resolve("slope/run.json"), folder.resolve("run.json")));
        Result resumed = stock.bootstrap(stored, DEFAULTS.withFolder(folder));
        Minke.assertWarns(resumed, "kept as they were made");
        assertTrue(Files.readAllLines(folder.resolve("replicates.csv"))
                .containsAll(Files.readAllLines(FIXTURES.resolve("slope/replicates.csv"))));
    }

    @Test
    void aStoredProfileWithCheckedRowsResumesWithoutRecomputing() throws IOException {
        Assessment stored = Assessment.fromFile(FIXTURES.resolve("models/baleen-area-iv.toml"))
                .build();
        Options idle = DEFAULTS.withProgress((stage, _, _) -> assertEquals("Searching for optima", stage));
        Result profile =
                stored.profile(List.of("MSYR_mature"), idle.withPoints(5).withFolder(fixture("checked-profile")));
        assertEquals(0.12083, profile.number("interval", "lower"), 1e-5);
    }

    /** A stored run of some size, and how to repeat it at any size. */
    record StoredRun(String name, String modelFile, String scenario, int size, String table, Analysis analysis) {
        interface Analysis {
            Result run(Assessment stock, int size, Options options);
        }

        Result run(int count, Options options) {
            Path model = FIXTURES.resolve(name).resolve("inputs").resolve(modelFile);
            return analysis.run(Assessment.fromFile(model).scenario(scenario).build(), count, options);
        }

        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<StoredRun> storedRuns() {
        String areaV = "5968c0e3ee2f-area-v.toml";
        return Stream.of(
                new StoredRun(
                        "fish-bootstrap", "53fcb610245b-fish.toml", "", 3, "replicates.csv", Assessment::bootstrap),
                new StoredRun("marginal-bootstrap", areaV, "marginal", 3, "replicates.csv", Assessment::bootstrap),
                new StoredRun(
                        "posterior",
                        areaV,
                        "blocks",
                        10,
                        "draws.csv",
                        (stock, draws, options) -> stock.sample(options.withChains(2)
                                .withWarmup(60)
                                .withTreeDepth(6)
                                .withDraws(draws))));
    }

    @ParameterizedTest
    @MethodSource("storedRuns")
    void aStoredRunOpensWholeWithoutRecomputing(StoredRun stored) throws IOException {
        Path folder = fixture(stored.name);
        Path original = FIXTURES.resolve(stored.name);
        Files.delete(folder.resolve(stored.table));
        Files.delete(folder.resolve("result.json"));
        Result opened = stored.run(
                stored.size,
                DEFAULTS.withFolder(folder).withProgress((stage, _, _) -> assertFalse(UNITS.contains(stage), stage)));
        assertEquals(-1, Files.mismatch(original.resolve(stored.table), folder.resolve(stored.table)));
        assertEquals(
                Json.read(Files.readString(original.resolve("result.json")), "the fixture")
                        .get("warnings"),
                opened.warnings());
        assertTrue(Files.readString(folder.resolve("report.html")).contains("<svg"));
    }

    /** Only within a release must the new rows have the stored bytes, so they are counted and not compared. */
    @ParameterizedTest
    @MethodSource("storedRuns")
    void aStoredRunResumesFromACutCheckpoint(StoredRun stored) throws IOException {
        Path folder = fixture(stored.name);
        List<String> before = rows(folder.resolve(stored.table));
        byte[] whole = Files.readAllBytes(folder.resolve("checkpoint.bin"));
        Files.write(folder.resolve("checkpoint.bin"), Arrays.copyOf(whole, 3 * whole.length / 4));
        Files.delete(folder.resolve(stored.table));
        Files.delete(folder.resolve("result.json"));
        stored.run(stored.size, DEFAULTS.withFolder(folder));
        List<String> after = rows(folder.resolve(stored.table));
        assertEquals(before.size(), after.size());
        assertEquals(before.getFirst(), after.getFirst());
    }

    @ParameterizedTest
    @MethodSource("storedRuns")
    void aStoredRunExtendsWithItsRowsKept(StoredRun stored) throws IOException {
        Path folder = fixture(stored.name);
        List<String> before = rows(folder.resolve(stored.table));
        Result extended = stored.run(2 * stored.size, DEFAULTS.withFolder(folder));
        List<String> after = rows(folder.resolve(stored.table));
        assertEquals(2 * before.size(), after.size());
        assertTrue(after.containsAll(before));
        assertFalse(before.containsAll(after));
        assertTrue(
                extended.warnings().stream().noneMatch(warning -> warning.contains("kept as they were made")),
                extended.warnings()::toString);
    }

    /** The rows of a table, without the running number of a draw, which an extension changes in later chains. */
    private static List<String> rows(Path table) throws IOException {
        return Files.readAllLines(table).stream()
                .skip(1)
                .map(line -> line.replaceFirst("^(\\d+,\\d+),\\d+,", "$1,"))
                .toList();
    }

    @Test
    void storedShardsOfAFishBootstrapMergeToTheRowsOfTheWholeRun() throws IOException {
        Assessment.merge(List.of(fixture("fish-shard-2"), fixture("fish-shard-1")), into("merged"));
        List<String> merged = Files.readAllLines(work.resolve("merged/replicates.csv"));
        assertEquals(5, merged.size());
        assertEquals(Files.readAllLines(FIXTURES.resolve("fish-bootstrap/replicates.csv")), merged.subList(0, 4));
        assertTrue(merged.containsAll(Files.readAllLines(FIXTURES.resolve("fish-shard-2/replicates.csv"))));
    }
}
