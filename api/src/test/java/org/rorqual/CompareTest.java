package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.assertWarns;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rorqual.internal.result.Json;

/** Grids, several files, profile limits and series left out. Each row must be what its own command gives. */
class CompareTest {
    private static final Path FISH = Minke.ROOT.resolve("data/simulated/fish.toml");
    private static final Options GRID = DEFAULTS.withGrid(List.of("M=0.1:0.3:3", "F_last.4=0.2,0.3"));

    @TempDir
    Path work;

    private static Assessment.Builder fish(String... settings) {
        return Minke.with(Assessment.fromFile(FISH), settings);
    }

    private static Map<String, Object> row(Result comparison, int index) {
        return Json.asObject(
                Json.asList(Json.read(comparison.json(), "").get("scenarios")).get(index));
    }

    private static List<Object> column(Result comparison, String name) {
        return comparison.table("comparison").stream()
                .map(row -> row.getOrDefault(name, ""))
                .toList();
    }

    private static void assertIsFit(Assessment.Builder model, Result comparison, int index) {
        Map<String, Object> fit = Json.read(model.build().fit(DEFAULTS).json(), "");
        for (String key : List.of("converged", "objective", "components", "estimates")) {
            assertEquals(fit.get(key), row(comparison, index).get(key), key);
        }
    }

    @Test
    void eachCellOfAGridIsItsOwnFit() {
        Result grid = fish().scenario("pope").build().compare(GRID);
        assertEquals(List.of(0.1, 0.1, 0.2, 0.2, 0.3, 0.3), column(grid, "vary.M"));
        assertEquals(Map.of("M", 0.3, "F_last.4", 0.2), row(grid, 4).get("values"));
        assertIsFit(fish("M=0.3").scenario("pope").fix("F_last.4", 0.2), grid, 4);
        assertIsFit(fish("M=0.1").scenario("pope").fix("F_last.4", 0.3), grid, 1);
    }

    @Test
    void aCellOverridesWhatTheModelSetsOrFixes() {
        Result grid = fish("M=0.25").fix("F_last.4", 0.5).build().compare(GRID);
        assertIsFit(fish("M=0.3").fix("F_last.4", 0.2), grid, 4);
    }

    @Test
    void aCellThatFailsDoesNotStopTheRestButAKeyThatNoneTakesIsRefused() {
        Assessment stock = fish().build();
        Result grid = stock.compare(DEFAULTS.withGrid(List.of("catch_equation=gulland,pope")));
        assertTrue(grid.usable());
        assertEquals(List.of(false, true), column(grid, "converged"));
        assertWarns(grid, "catch_equation=gulland", "--vary catch_equation", "must be");
        Options typo = DEFAULTS.withGrid(List.of("f_raito=1,2")).withFolder(work.resolve("run"));
        assertRefused(() -> stock.compare(typo), "--vary f_raito", "did you mean 'f_ratio'");
        assertRefused(() -> stock.compare(DEFAULTS.withProfiles(List.of("SBB[last]"))), "no quantity 'SBB[last]'");
        assertRefused(() -> stock.compare(DEFAULTS.withOtherModels(List.of(FISH))), "named twice");
        assertFalse(Files.exists(work.resolve("run")));
    }

    @Test
    @Tag("long")
    void aStoppedGridResumesToTheSameBytesWithoutFittingAgain() throws IOException {
        Options ranked = GRID.withRanking(true);
        Result whole = fish().build().compare(ranked.withThreads(3).withFolder(work.resolve("whole")));
        assertEquals(
                whole.number("scenarios", "3", "aic") - whole.number("scenarios", "0", "aic"),
                whole.number("scenarios", "3", "delta_aic"));
        var fitted = new AtomicInteger();
        Options parts = ranked.withThreads(1)
                .withFolder(work.resolve("parts"))
                .withProgress((stage, _, _) -> fitted.addAndGet(stage.equals("Fitting") ? 1 : 0));
        assertThrows(
                CancellationException.class,
                () -> fish().build().compare(parts.withCancellation(() -> fitted.get() == 4)));
        fish().build().compare(parts);
        assertEquals(6, fitted.get());
        for (String file : List.of(
                "result.json", "comparison.csv", "trajectories.csv", "checkpoint.bin", "figures/01-surface.svg")) {
            assertArrayEquals(
                    Files.readAllBytes(work.resolve("whole").resolve(file)),
                    Files.readAllBytes(work.resolve("parts").resolve(file)),
                    file);
        }
        assertRefused(() -> fish().build().compare(parts.withGrid(List.of("M=0.1,0.2"))), "other settings (vary)");
    }

    @Test
    @Tag("long")
    void aFolderFromBeforeTheseOptionsOpens() throws IOException {
        Options options = DEFAULTS.withFolder(work);
        String first = fish().scenario("pope").build().compare(options).json();
        Map<String, Object> manifest = Json.read(Files.readString(work.resolve("run.json")), "");
        Map<String, Object> settings = Json.asObject(manifest.get("settings"));
        assertTrue(settings.keySet().retainAll(List.of("model_file", "scenario", "set", "fix")));
        manifest.put("settings", settings);
        Files.writeString(work.resolve("run.json"), Json.write(manifest));
        Files.delete(work.resolve("checkpoint.bin"));
        assertEquals(first, fish().scenario("pope").build().compare(options).json());
    }

    @Test
    void profileLimitsAreThoseOfProfile() {
        Result rows = fish().scenario("m-03").build().compare(DEFAULTS.withProfiles(List.of("SSB[last]")));
        Result own = fish().scenario("m-03").build().profile(List.of("SSB[last]"), DEFAULTS);
        assertEquals(
                Map.of("SSB[last]", Json.read(own.json(), "").getOrDefault("interval", "")),
                row(rows, 1).get("profiles"));
        assertEquals(
                own.number("interval", "upper"),
                column(rows, "SSB[last].profile_upper").get(1));
    }

    @Test
    @Tag("long")
    void aRowThatCannotProfileSaysSo() {
        Result rows = fish().build()
                .compare(DEFAULTS.withGrid(List.of("f_ratio=1,estimate")).withProfiles(List.of("f_ratio")));
        assertEquals(Double.NaN, column(rows, "f_ratio.profile_lower").getFirst());
        assertTrue(Json.asNumber(column(rows, "f_ratio.profile_lower").getLast()) > 0);
        assertWarns(rows, "f_ratio=1: There are no profile limits");
    }

    @Test
    void eachIndexIsLeftOutInTurn() {
        Result rows = fish().build().compare(DEFAULTS.withLeaveOneOut(true));
        assertEquals(List.of("", "recruit-survey", "young-survey", "adult-survey", "cpue"), column(rows, "left_out"));
        assertIsFit(fish(), rows, 0);
        assertIsFit(fish("indices.cpue.use=false"), rows, 4);
        assertRefused(
                () -> Minke.model("baleen-area-iv").build().compare(DEFAULTS.withLeaveOneOut(true)), "leaves no model");
    }

    @Test
    @Tag("long")
    void eachSurveySeriesIsLeftOutInTurn() {
        Result rows = Minke.model("i-stock", "concentration=12").build().compare(DEFAULTS.withLeaveOneOut(true));
        assertWarns(rows, "JARPA, the only series in use");
        assertIsFit(Minke.model("i-stock", "concentration=12").scenario("idcr-only"), rows, 2);
    }

    @Test
    @Tag("long")
    void filesOfOneNameAndOfOtherModelsStandSideBySide() throws IOException {
        Path copy = Files.createDirectory(work.resolve("copy"));
        for (String name : List.of("fish-catch.csv", "fish-indices.csv")) {
            Files.copy(FISH.resolveSibling(name), copy.resolve(name));
        }
        Files.writeString(copy.resolve("fish.toml"), Files.readString(FISH).replace("M = 0.2 ", "M = 0.25 "));
        Path tanaka = Minke.FOLDER.resolve("tanaka-i-stock.toml");
        Options files = DEFAULTS.withOtherModels(List.of(copy.resolve("fish.toml"), tanaka))
                .withFolder(work.resolve("run"));
        Result rows = fish().build().compare(files);
        assertEquals(
                List.of("simulated/fish.toml", "copy/fish.toml", "minke/tanaka-i-stock.toml"), column(rows, "file"));
        assertIsFit(fish("M=0.25"), rows, 1);
        assertIsFit(Assessment.fromFile(tanaka), rows, 2);
        Files.writeString(copy.resolve("fish.toml"), Files.readString(FISH));
        assertRefused(() -> fish().build().compare(files), "other inputs ((2)/fish.toml)");
    }
}
