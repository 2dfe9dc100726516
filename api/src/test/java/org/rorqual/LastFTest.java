package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A tuned VPA whose last F runs away, spikes or lies on a corner. */
class LastFTest {
    private static final String LINK = "selectivity_link={ years = 3, sd = 0.5 }";

    @TempDir
    Path work;

    private static Assessment.Builder runaway(String... settings) {
        return Faults.model("runaway-f-advised", settings).set("starts", "4");
    }

    /** A case that is the bundled Lowestoft example with another survey. */
    private Assessment.Builder resurveyed(String name) throws IOException {
        Path set = Files.createDirectories(work.resolve("lowestoft"));
        for (Path folder : List.of(Minke.ROOT.resolve("data/simulated/lowestoft"), Faults.FOLDER.resolve(name))) {
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.toList()) {
                    Path to = file.toString().endsWith(".dat") ? set : work;
                    Files.copy(file, to.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
                }
            }
        }
        return Assessment.fromFile(work.resolve("model.toml")).set("starts", "12");
    }

    private static boolean isRefitted(Result result) {
        return result.json().contains("\"refitted\"");
    }

    @Test
    void aRunawayIsRefittedWithALinkAndThatIsSaidFirst() throws IOException {
        Result fit = runaway().build().fit(DEFAULTS.withFolder(work));
        assertEquals(0.462, value(fit, "Fbar[last]"), 1e-3);
        assertTrue(fit.number("estimates", "Fbar[last]", "lower") < 0.36);
        assertTrue(fit.warnings().getFirst().startsWith("Refitted with selectivity_link = { years = 3, sd = 0.5 }"));
        String page = Files.readString(work.resolve("report.html"));
        assertTrue(page.indexOf("Refitted with") > 0 && page.indexOf("Refitted with") < page.indexOf("Converged"));
    }

    @Test
    void everyCommandThenWorksAsIfTheFileHadTheLink() {
        String brief = "projection.last_year=2029";
        Options few = DEFAULTS.withSimulations(8).withPoints(3);
        List<Function<Assessment, Result>> commands = List.of(
                stock -> stock.profile(List.of("SSB[last]"), few),
                stock -> stock.bootstrap(10, few),
                stock -> stock.retrospective(2, few),
                stock -> stock.advise(few),
                stock -> stock.trial(few));
        Assessment automatic = runaway(brief).build();
        Assessment written = runaway(brief, LINK).build();
        for (Function<Assessment, Result> command : commands) {
            Result ours = command.apply(automatic);
            Result theirs = command.apply(written);
            assertTrue(isRefitted(ours) && !isRefitted(theirs));
            theirs.tableNames().forEach(name -> assertEquals(theirs.table(name), ours.table(name), name));
        }
    }

    @Test
    void aComparisonLinksTheRowsThatNeedNoLinkToo() {
        assertFalse(isRefitted(fit(runaway("last_f.tied={ 3.to = 4, 6.to = 5 }"))));
        Options grid = DEFAULTS.withGrid(List.of("last_f.tied.3.to=2,4", "last_f.tied.6.to=5"));
        Result ours = runaway().build().compare(grid);
        assertTrue(isRefitted(ours));
        assertEquals(runaway(LINK).build().compare(grid).table("comparison"), ours.table("comparison"));
    }

    @Test
    void aFixedValueGivesAPointOfTheLinkedProfile() {
        assertEquals(
                fit(runaway(LINK).fix("F_last.3", 0.3).fix("F_last.6", 0.4)).number("objective"),
                fit(runaway().fix("F_last.3", 0.3).fix("F_last.6", 0.4)).number("objective"),
                1e-9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"selectivity_link=false", "last_f.runaway=stop"})
    void thereIsNoAnswerIfTheLinkIsForbidden(String setting) {
        Assessment stock = runaway(setting).build();
        for (Function<Options, Result> command : List.<Function<Options, Result>>of(stock::fit, stock::advise)) {
            String message = assertThrows(IllegalStateException.class, () -> command.apply(DEFAULTS))
                    .getMessage();
            assertTrue(message.contains("run away at age 3") && message.contains("forbids"), message);
        }
    }

    @Test
    void norIfTheUsersOwnLinkDoesNotHoldIt() {
        Assessment stock = runaway("selectivity_link={ years = 3, sd = 50 }").build();
        assertThrows(IllegalStateException.class, () -> stock.fit(DEFAULTS));
    }

    @Test
    void aRefusalGivesTheTiesForAgesPastTheIndices() {
        Supplier<Assessment.Builder> young = () ->
                runaway("indices.a.ages=[4, 4]", "indices.c.use=false", "selectivity_link={ years = 3, sd = 50 }");
        String message = assertThrows(IllegalStateException.class, () -> fit(young.get()))
                .getMessage();
        String ties = "{ 5.to = 4, 6.to = 4 }";
        assertTrue(message.contains("set last_f.tied = " + ties), message);
        String next = assertThrows(
                        IllegalStateException.class, () -> fit(young.get().set("last_f.tied", ties)))
                .getMessage();
        assertTrue(next.contains("at age 3") && !next.contains("No index covers"), next);
    }

    @Test
    void aRunawayThatIsKeptIsWarnedOf() {
        Result fit = fit(runaway("last_f.runaway=keep"));
        assertEquals(3.50, value(fit, "Fbar[last]"), 0.01);
        assertWarns(fit, "has run away");
    }

    @Test
    void aSpikeIsLinkedUntilItIsGone() throws IOException {
        Options once = DEFAULTS.withSimulations(0);
        Result advice = resurveyed("last-f-spike-unwarned").build().advise(once);
        assertWarns(advice, "sd = 0.25", "spikes at age 5 (1.69");
        Result tied = resurveyed("last-f-spike-unwarned")
                .set("last_f.tied.5.to", "4")
                .build()
                .advise(once);
        assertFalse(isRefitted(tied));
        assertEquals(1, value(advice, "f.catch[2026]") / value(tied, "f.catch[2026]"), 0.05);
    }

    @Test
    void agesThatTieForTheLargestFHaveIntervalsNearTheProfiles() throws IOException {
        Assessment stock =
                resurveyed("fishery-selectivity-kink").set("calibrate", "false").build();
        Result fit = stock.fit(DEFAULTS);
        assertEquals(value(fit, "F_last.2"), value(fit, "F_last.6"), 1e-4);
        assertEquals(List.of(), fit.warnings());
        assertEquals(1, fit.number("estimates", "SSB[last]", "lower") / 747_000, 0.07);
        assertEquals(1, fit.number("estimates", "SSB[last]", "upper") / 1_393_000, 0.07);
        Result retro = stock.retrospective(3, DEFAULTS);
        assertTrue(retro.table("mohns-rho").stream()
                .filter(row -> "SSB".equals(row.get("name")))
                .allMatch(row -> Double.isFinite((Double) row.get("term"))));
    }

    @Test
    void aRetrospectiveDrawsThePeelsOfItsRho() throws IOException {
        Path folder = Minke.ROOT.resolve("data/simulated");
        // Without its recruit survey, the peel to 2022 does not determine its last recruits.
        List<List<String>> rows = Files.readAllLines(folder.resolve("fish-indices.csv")).stream()
                .map(line -> List.of(line.replaceFirst("^2022,[^,]*", "2022,NA").split(",")))
                .toList();
        Minke.with(Assessment.fromFile(folder.resolve("fish.toml")), "starts=4", "last_f.unseen=free")
                .table("fish-indices.csv", rows.getFirst(), rows.subList(1, rows.size()))
                .build()
                .retrospective(3, DEFAULTS.withFolder(work));
        for (String series : List.of("Fbar", "recruits")) {
            try (var figures = Files.newDirectoryStream(work.resolve("figures"), "*overlay-" + series + ".svg")) {
                String svg = Files.readString(figures.iterator().next());
                assertTrue(svg.contains(">2021<") && svg.contains(">2023<"));
                assertEquals(series.equals("Fbar"), svg.contains(">2022<"));
            }
        }
    }

    /** The figures of docs/fish.md are this study's, with 200 stocks. */
    @Test
    @Tag("long")
    void noisyStocksEndWithoutARunawayAndQuietOnesWithoutALink() {
        int stocks = 40;
        double squares = 0;
        for (int seed = 0; seed < stocks; seed++) {
            var noisy = new NoisyFish(seed, 0.5, 12);
            Result fit = fit(noisy.model("calibrate=false"));
            assertFalse(fit.warnings().toString().contains("The last year's F"));
            squares += Math.pow(Math.log(value(fit, "Fbar[last]") / noisy.fbar), 2);
            assertFalse(isRefitted(fit(new NoisyFish(seed, 0.15, 25).model("calibrate=false"))));
        }
        assertTrue(Math.sqrt(squares / stocks) < 0.45);
    }
}
