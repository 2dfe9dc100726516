package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Advice and trials that start from the folder of a posterior. */
class StoredPosteriorTest {
    private static final Path MODEL = Minke.ROOT.resolve("data/simulated/fish.toml");
    private static final Assessment FISH = fish().build();
    private static final Options SHORT =
            DEFAULTS.withChains(2).withWarmup(40).withTreeDepth(3).withDraws(10);

    @TempDir
    static Path work;

    private static Assessment.Builder fish() {
        return Assessment.fromFile(MODEL).set("trial.estimator", "perfect");
    }

    private static Options from(String folder, int simulations) {
        return DEFAULTS.withPosterior(work.resolve(folder)).withSimulations(simulations);
    }

    @BeforeAll
    static void sample() {
        FISH.sample(SHORT.withFolder(work.resolve("short")));
    }

    @Test
    @Tag("long")
    void itGivesWhatSamplingAnewGives() {
        FISH.sample(DEFAULTS.withSeed(7).withFolder(work.resolve("usual")));
        Result anew = fish().set("projection.start", "posterior")
                .build()
                .advise(DEFAULTS.withSeed(7).withSimulations(30));
        Result kept = FISH.advise(from("usual", 30).withSeed(7));
        assertEquals(anew.table("estimates"), kept.table("estimates"));
        assertEquals(anew.warnings(), kept.warnings());
        assertNotEquals(FISH.advise(DEFAULTS.withSeed(7).withSimulations(30)).table("options"), kept.table("options"));
    }

    @Test
    void theStatesAreReadAndAFolderWithoutThemGivesTheSame() throws IOException {
        Path folder = work.resolve("bare");
        FISH.sample(SHORT.withFolder(folder));
        Map<String, Integer> recovered = new HashMap<>();
        Options options =
                from("bare", 20).withPaths(true).withProgress((stage, _, total) -> recovered.put(stage, total));
        Result read = FISH.advise(options);
        assertEquals(0, recovered.getOrDefault("Recovering draws", 0));
        assertEquals(
                20,
                read.table("paths").stream()
                        .filter(row -> row.get("year")
                                .equals(read.table("paths").getFirst().get("year")))
                        .map(row -> row.get("SSB"))
                        .distinct()
                        .count());
        Files.delete(folder.resolve("states.bin"));
        assertEquals(read.json(), FISH.advise(options).json());
        assertEquals(2, recovered.get("Recovering draws"));
        assertFalse(Files.exists(folder.resolve("states.bin")));
    }

    @Test
    void theShardsOfATrialMergeWithoutTheFolder() {
        List<Path> shards = List.of(work.resolve("a"), work.resolve("b"));
        shards.forEach(shard -> FISH.trial(
                from("short", 4).withShard(shards.indexOf(shard) + 1, 2).withFolder(shard)));
        assertEquals(
                FISH.trial(from("short", 4)).json(),
                Assessment.merge(shards, DEFAULTS).json());
    }

    @Test
    void anotherModelOtherDataAndTooFewDrawsAreRefused() throws IOException {
        Options options = from("short", 4);
        assertRefused(
                () -> fish().set("M", "0.25").build().advise(options),
                "short: these are not draws of this model",
                "density");
        assertRefused(() -> fish().fix("F_last.1", 0.03).build().advise(options), "other parameters");
        assertRefused(() -> FISH.advise(from("short", 21)), "has 20 draws, too few for 21");
        assertRefused(() -> FISH.advise(from("short", 0)), "--from has no effect");
        assertRefused(
                () -> FISH.advise(options.withFolder(work.resolve("short")).withOverwrite(true)),
                "would write over it");
        FISH.fit(DEFAULTS.withFolder(work.resolve("fit")));
        assertRefused(() -> FISH.advise(from("fit", 4)), "made by 'fit'");
        for (String name : List.of("fish.toml", "fish-catch.csv", "fish-indices.csv")) {
            Files.copy(MODEL.resolveSibling(name), work.resolve(name));
        }
        Path indices = work.resolve("fish-indices.csv");
        Files.writeString(indices, Files.readString(indices).stripTrailing() + "1\n");
        assertRefused(
                () -> Assessment.fromFile(work.resolve("fish.toml")).build().advise(options),
                "fish-indices.csv has changed");
    }
}
