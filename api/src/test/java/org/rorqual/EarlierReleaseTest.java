package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.result.Json;

/**
 * Folders of the third release whose inputs are now read otherwise (a Lowestoft set with discards, an index called age1) or refused (a column of
 * temperatures among the indices), and each kind of folder of format 2. The fixtures must never be regenerated.
 */
class EarlierReleaseTest {
    private static final Path FIXTURES = Minke.ROOT.resolve("api/src/test/fixtures");
    private static final Path THIRD = FIXTURES.resolve("format-1/third-release");

    @TempDir
    Path work;

    private Path copy(Path fixture) throws IOException {
        Path folder = work.resolve(fixture.getFileName());
        try (Stream<Path> paths = Files.walk(fixture)) {
            for (Path path : paths.toList()) {
                Files.copy(path, folder.resolve(fixture.relativize(path).toString()));
            }
        }
        return folder;
    }

    private static Assessment ownModel(Path folder) throws IOException {
        try (Stream<Path> copies = Files.list(folder.resolve("inputs"))) {
            return Assessment.fromFile(copies.filter(path -> path.toString().endsWith(".toml"))
                            .findFirst()
                            .orElseThrow())
                    .build();
        }
    }

    private Result merged(String name) {
        return Assessment.merge(
                List.of(THIRD.resolve(name + "-1"), THIRD.resolve(name + "-2")),
                DEFAULTS.withFolder(work.resolve("all")));
    }

    /** Each line's cells by their headings. */
    private static List<Map<String, String>> lines(Path table) throws IOException {
        List<String[]> lines = Files.readAllLines(table).stream()
                .map(line -> line.split(",(?=([^\"]*\"[^\"]*\")*[^\"]*$)", -1))
                .toList();
        String[] heading = lines.getFirst();
        return lines.stream()
                .skip(1)
                .map(line -> IntStream.range(0, heading.length)
                        .boxed()
                        .collect(Collectors.toMap(i -> heading[i], i -> line[i])))
                .toList();
    }

    private static List<String> column(Path table, String name) throws IOException {
        return lines(table).stream().map(line -> line.get(name)).toList();
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({
        "discards-bootstrap, estimate",
        "unnamed-bootstrap, estimate",
        "discards-selftest, truth",
        "discards-crosstest, true_value"
    })
    void shardsMergeWithAllTheirRowsAndTheirOwnEstimates(String name, String base) throws IOException {
        assertTrue(merged(name).usable());
        Set<Map<String, String>> stored = new HashSet<>(lines(THIRD.resolve(name + "-1/replicates.csv")));
        stored.addAll(lines(THIRD.resolve(name + "-2/replicates.csv")));
        assertEquals(stored, Set.copyOf(lines(work.resolve("all/replicates.csv"))));
        assertEquals(
                column(THIRD.resolve(name + "-1/summary.csv"), base), column(work.resolve("all/summary.csv"), base));
        assertEquals(lines(THIRD.resolve(name + "-1/catch-by-year.csv")), lines(work.resolve("all/catch-by-year.csv")));
        if (name.endsWith("bootstrap")) {
            assertEquals(
                    column(THIRD.resolve(name + "-1/bands.csv"), base), column(work.resolve("all/bands.csv"), base));
        }
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({"discards-trial", "age-trial"})
    void aTrialsShardsMergeToWhatThatReleaseGaveUnsharded(String name) throws IOException {
        assertEquals("fit", Json.read(merged(name).json(), "the result").get("start"));
        for (String table : List.of("estimates.csv", "paths.csv")) {
            List<Map<String, String>> stored =
                    new ArrayList<>(lines(THIRD.resolve(name).resolve(table)));
            stored.removeAll(lines(work.resolve("all").resolve(table)));
            assertEquals(List.of(), stored);
        }
        assertEquals(lines(THIRD.resolve(name + "-1/past.csv")), lines(work.resolve("all/past.csv")));
        Path all = work.resolve("all");
        assertRefused(() -> ownModel(all).trial(DEFAULTS.withSimulations(5).withFolder(all)), "cannot be added to");
    }

    @Test
    @Tag("long")
    void aPosteriorAndAProfileOfAClosedFormOpenWithoutRecomputing() throws IOException {
        Path posterior = copy(THIRD.resolve("fish-posterior"));
        Result draws = ownModel(posterior)
                .sample(DEFAULTS.withChains(1).withWarmup(60).withDraws(10).withFolder(posterior));
        assertEquals(lines(THIRD.resolve("fish-posterior/draws.csv")), lines(posterior.resolve("draws.csv")));
        assertFalse(draws.warnings().toString().contains("kept as they were made"));

        Path profile = copy(THIRD.resolve("closed-form-profile"));
        Options idle =
                DEFAULTS.withProgress((stage, _, _) -> assertFalse(stage.matches("Finding limits|Profiling"), stage));
        Result opened =
                ownModel(profile).profile(List.of("q.cpue"), idle.withPoints(3).withFolder(profile));
        Map<String, Object> stored =
                Json.read(Files.readString(THIRD.resolve("closed-form-profile/result.json")), "the fixture");
        assertEquals(
                Json.asNumber(Json.asObject(stored.get("interval")).get("upper")), opened.number("interval", "upper"));
    }

    @Test
    void anUnfinishedShardWhoseInputIsNowRefusedIsFinishedAsItsReleaseWouldHave() throws IOException {
        Path original = THIRD.resolve("unnamed-bootstrap-1");
        Path folder = copy(original);
        byte[] checkpoint = Files.readAllBytes(folder.resolve("checkpoint.bin"));
        Files.write(folder.resolve("checkpoint.bin"), Arrays.copyOf(checkpoint, checkpoint.length - 1));
        Result finished = ownModel(folder).bootstrap(4, DEFAULTS.withShard(1, 2).withFolder(folder));
        assertTrue(finished.assumed().getFirst().contains("defaults of the earlier release"));
        assertEquals(
                Double.parseDouble(
                        column(original.resolve("replicates.csv"), "SSB[last]").getLast()),
                (double) finished.table("replicates").getLast().get("SSB[last]"),
                1);
    }

    @Test
    @Tag("long")
    void aKeyThatIsNowRefusedIsListedAndDoesNotStopAMerge() throws IOException {
        Path stored = THIRD.resolve("stray-years-bootstrap");
        Result merged = Assessment.merge(List.of(stored), DEFAULTS.withFolder(work.resolve("all")));
        assertTrue(merged.assumed().toString().contains("unaged_years names 2090"));
        assertEquals(lines(stored.resolve("replicates.csv")), lines(work.resolve("all/replicates.csv")));
    }

    @ParameterizedTest
    @CsvSource({"bootstrap, replicates", "profile, profile"})
    void aFolderOfFormatTwoOpensWithItsRows(String name, String table) throws IOException {
        Path original = FIXTURES.resolve("format-2").resolve(name);
        Path folder = copy(original);
        Assessment model = ownModel(folder);
        Options idle = DEFAULTS.withFolder(folder)
                .withProgress((stage, _, _) -> assertFalse(
                        stage.matches("Bootstrap|Finding limits|Profiling|Trial|Self-test|Cross-test"), stage));
        switch (name) {
            case "profile" -> model.profile(List.of("M"), idle.withPoints(3));
            case "trial", "whale-trial" -> model.trial(idle.withSimulations(2));
            case "tuned-trial" ->
                model.trial(idle.withSimulations(4).withTuning("cla.percentile", "cla.final.p50", 0.69));
            case "crosstest" -> model.crossTest(2, List.of("base", "m-03"), idle);
            case "selftest" -> model.selfTest(2, idle);
            case "posterior", "state-space-posterior" ->
                model.sample(idle.withChains(1).withWarmup(60).withDraws(10));
            default -> model.bootstrap(3, idle);
        }
        // Columns and lines may have been added since.
        List<Map<String, String>> opened = lines(folder.resolve(table + ".csv"));
        for (Map<String, String> stored : lines(original.resolve(table + ".csv"))) {
            assertTrue(opened.stream().anyMatch(line -> holds(line, stored)), stored::toString);
        }
    }

    /** No checkpoint has the deterministic run or a tuning's error, so those are computed again. All else is the same to the bit. */
    private static boolean holds(Map<String, String> line, Map<String, String> stored) {
        return stored.entrySet().stream()
                .allMatch(cell -> cell.getValue().equals(line.get(cell.getKey()))
                        || (cell.getKey().matches("deterministic|error")
                                && cell.getValue().matches("[-\\d.E]+")
                                && line.get(cell.getKey()).matches("[-\\d.E]+")
                                && Layout.agree(
                                        Double.parseDouble(cell.getValue()),
                                        Double.parseDouble(line.get(cell.getKey())))));
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({
        "vpa-bootstrap, replicates",
        "whale-bootstrap, replicates",
        "selftest, replicates",
        "crosstest, replicates",
        "posterior, draws",
        "state-space-bootstrap, replicates",
        "state-space-posterior, draws",
        "trial, projection",
        "tuned-trial, projection",
        "tuned-trial, reference-points",
        "whale-trial, projection"
    })
    void soDoesEveryOtherKind(String name, String table) throws IOException {
        aFolderOfFormatTwoOpensWithItsRows(name, table);
    }
}
