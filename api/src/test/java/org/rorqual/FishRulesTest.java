package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.FishAdviceTest.NO_SIMULATIONS;
import static org.rorqual.FishAdviceTest.fish;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A fish stock's rules, future surveys and long run do what the file says. */
class FishRulesTest {
    private static final Path DATA = Minke.ROOT.resolve("data/simulated");
    private static final Options FEW = DEFAULTS.withSimulations(4);

    @TempDir
    Path folder;

    /** A short trial of the bundled fish, with some years of its indices and one more line of them. */
    private Assessment surveyed(Predicate<Integer> years, String more, String... settings) throws IOException {
        Stream<String> kept = Files.readAllLines(DATA.resolve("fish-indices.csv")).stream()
                .filter(line -> line.startsWith("year") || years.test(Integer.valueOf(line.substring(0, 4))));
        Path file = Files.write(
                Files.createTempFile(folder, "indices", ".csv"),
                Stream.concat(kept, Stream.of(more)).toList());
        return fish(Stream.concat(
                        Stream.of(
                                "index_values=" + file,
                                "options.a={f=0.3, trigger=490000}",
                                "projection.last_year=2031"),
                        Stream.of(settings))
                .toArray(String[]::new));
    }

    @Test
    void aSurveyKeepsItsSchedule() throws IOException {
        Predicate<Integer> third = year -> year % 3 == 2;
        Result usual = surveyed(third, "").trial(FEW);
        assertTrue(usual.json().contains("every 3 years from 2027"));
        assertEquals(
                usual.table("projection"),
                surveyed(third, "", "trial.interval=3").trial(FEW).table("projection"));
        Result yearly = surveyed(third, "", "trial.interval=1").trial(FEW);
        assertNotEquals(value(usual, "a.SSB_error[2026].mean"), value(yearly, "a.SSB_error[2026].mean"));
        assertRefused(() -> surveyed(third, "", "trial.interval.cpu=2").trial(FEW), "names 'cpu'", "cpue");
    }

    @Test
    void aValueOfTheNextYearStaysOnlyIfTheFitUsedIt() throws IOException {
        Result none = surveyed(_ -> true, "").trial(FEW);
        assertEquals(
                none.table("projection"),
                surveyed(_ -> true, "2025,1500,,,").trial(FEW).table("projection"));
        // Without new data a refit to the truth's own catches finds the truth again, if it keeps what the truth was
        // fitted to.
        Result used = surveyed(_ -> true, "2025,,,4000,", "trial.interval=50").trial(NO_SIMULATIONS);
        assertEquals(0, value(used, "a.SSB_error[2025]"), 0.01);
    }

    @Test
    void aBanOrALowStockLiftsTheLimitOnChange() {
        Assessment fish = fish(
                "options.banned={f=0.3, trigger=9e5, ban=8e5, max_change=0.2}",
                "options.freed={f=0.05, max_change=0.2, free_below=8e5}",
                "options.held={f=0.05, max_change=0.2, free_below=5e5}",
                "options.plain.f=0.05",
                "projection.last_year=2027");
        for (Result result : List.of(fish.advise(NO_SIMULATIONS), fish.trial(NO_SIMULATIONS))) {
            String set = result.json().contains(".advice[") ? ".advice[2026]" : ".catch[2026]";
            assertTrue(value(result, "banned.SSB[2026]") < 8e5);
            assertEquals(0, value(result, "banned" + set));
            assertEquals(value(result, "plain" + set), value(result, "freed" + set), 1e-3);
            assertEquals(0.8 * value(result, "held.catch[2025]"), value(result, "held" + set), 1e-3);
        }
        assertRefused(() -> fish("options.a={f=0.3, free_below=1}"), "lifts max_change");
    }

    @Test
    void risksOneAndThreeAreTheMeanAndTheHighestOfTheYearsAndCanBeTunedTo() {
        Assessment fish = fish("options.a.f=0.45", "trial.estimator=perfect");
        Options options = DEFAULTS.withSimulations(100);
        for (Result result : List.of(fish.advise(options), fish.trial(options))) {
            var years = IntStream.rangeClosed(2027, 2036)
                    .mapToDouble(year -> value(result, "a.below_limit[" + year + "]"))
                    .summaryStatistics();
            assertTrue(years.getAverage() > 0.02 && years.getMax() < value(result, "a.ever_below_limit"));
            assertEquals(years.getAverage(), value(result, "a.mean_risk"), 1e-12);
            assertEquals(years.getMax(), value(result, "a.highest_risk"));
            assertEquals(years.getMax(), result.table("options").getFirst().get("highest_risk"));
        }
        for (String risk : List.of("a.mean_risk", "a.highest_risk")) {
            assertEquals(0.05, value(fish.trial(options.withTuning("a.f", risk, 0.05)), risk), 0.0101);
        }
        assertTrue(Double.isNaN(value(fish.advise(NO_SIMULATIONS), "a.mean_risk")));
    }

    @Test
    void aClosedYearIsNotAssessedAsAnEmptySea() throws IOException {
        for (String table : List.of("fish-catch.csv", "fish-indices.csv")) {
            Files.copy(DATA.resolve(table), folder.resolve(table));
        }
        Path model = Files.writeString(
                folder.resolve("closed.toml"), Files.readString(DATA.resolve("fish.toml")) + "[trial]\nleast_f = 0\n");
        List<String> ways = Refusals.instructions(Refusals.of(model));
        assertEquals(2, ways.size());
        for (String way : ways) {
            Result trial = Minke.with(
                            Assessment.fromFile(Refusals.pasted(model, way)), "starts=4", "projection.last_year=2029")
                    .build()
                    .trial(NO_SIMULATIONS);
            assertTrue(value(trial, "none.F[2026]") <= 1e-4);
            assertEquals(0, value(trial, "none.SSB_error[2027]"), 0.05);
        }
    }

    @Test
    void withoutDeviationsTheLongRunOfASlowStockEndsAtItsEquilibrium() {
        String slow = "recruitment={curve='beverton-holt', b=1e-7, sigma=0}";
        Result settled = fish("M=0.01", slow, "long_run.simulations=1").advise(NO_SIMULATIONS);
        for (String name : List.of("Fmsy", "MSY", "Bmsy", "B0")) {
            assertEquals(1, value(settled, "long." + name) / value(settled, name), 3e-3, name);
        }
        assertTrue(settled.warnings().stream().noneMatch(warning -> warning.contains("settled")));
        Result cut = fish("M=0.01", slow, "long_run={simulations=1, years=200}").advise(NO_SIMULATIONS);
        assertTrue(value(cut, "long.B0") < 0.9 * value(cut, "B0"));
        assertWarns(cut, "has not settled", "long.B0");
    }
}
