package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.FishAdviceTest.NO_SIMULATIONS;
import static org.rorqual.FishAdviceTest.fish;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.math.Spread;

class IcesConventionsTest {
    private static final String SHORT = "long_run={years=30, keep=10, simulations=40}";

    private static List<Object> options(Result advice) {
        return advice.table("options").stream().map(row -> row.get("option")).toList();
    }

    @Test
    void oneKeyGivesTheReferencePointsAndTheUsualTable() {
        Assessment fish = fish(
                "conventions=ices", "recruitment=false", "projection.limit=false", SHORT, "projection.last_advice=2e5");
        Result advice = fish.advise(DEFAULTS.withSimulations(20));
        assertEquals(List.of("msy", "Blim", "Bpa"), options(advice));
        double limit = value(advice, "recruitment.b");
        assertEquals(limit, value(advice, "ices.Blim"));
        assertEquals(limit * Math.exp(1.645 * 0.2), value(advice, "ices.Btrigger"), 1e-6);
        assertEquals(limit, value(advice, "Blim.SSB[2027]"), 1e-3);
        assertEquals(value(advice, "ices.Bpa"), value(advice, "Bpa.SSB[2027]"), 1e-3);
        assertEquals(Math.min(value(advice, "long.Fmsy"), value(advice, "long.Fp05")), value(advice, "msy.F[2026]"));
        Map<String, Object> row = advice.table("options").getFirst();
        assertEquals(100 * (value(advice, "msy.catch[2026]") / 2e5 - 1), (Double) row.get("advice_change%"), 1e-9);
        assertEquals(value(advice, "msy.catch[2025]"), row.get("catch_before"));
        assertEquals(value(advice, "msy.SSB[2026]"), row.get("SSB_advice_year"));
        assertTrue(advice.json().matches("(?s).*\"risk\": ?\"highest_risk\".*"));
    }

    @Test
    void withOneRecentYearTheyAreTheKeysWrittenOutAndAHighLimitCutsFmsy() {
        String[] both = {SHORT, "reference_points.current_years=2024", "projection.limit=7e5"};
        Result ices = fish(Stream.concat(Stream.of(both), Stream.of("conventions=ices", "catch_equation=pope"))
                        .toArray(String[]::new))
                .advise(NO_SIMULATIONS);
        Result written = fish(Stream.concat(
                                Stream.of(both),
                                Stream.of(
                                        "catch_equation=pope",
                                        "reference_points={f_unit='fbar', yield='baranov'}",
                                        "recruitment={rho='estimate', bias_correction=false}",
                                        "long_run={years=30, keep=10, simulations=40, statistic='median', f_sigma=0.212, f_rho=0.423, trigger="
                                                + value(ices, "ices.Bpa") + "}"))
                        .toArray(String[]::new))
                .advise(NO_SIMULATIONS);
        for (String name : List.of("long.Fmsy", "long.MSY", "long.Fp05", "Fmsy", "recruitment.rho")) {
            assertEquals(1, value(ices, name) / value(written, name), 1e-6, name);
        }
        assertTrue(value(ices, "long.Fp05") < value(ices, "long.Fmsy"));
        assertEquals(value(ices, "long.Fp05"), value(ices, "ices.Fmsy"));
    }

    @Test
    void anUncertainSsbWidensTheBuffer() {
        Assessment fish = fish("conventions=ices", "long_run=false", "index_defaults.sigma=1.2", "report=SSB[2024]");
        Result fit = fish.fit(DEFAULTS);
        double error = fit.number("estimates", "SSB[2024]", "se") / value(fit, "SSB[2024]");
        assertTrue(error > 0.25);
        assertEquals(350000 * Math.exp(1.645 * error), value(fish.advise(NO_SIMULATIONS), "ices.Bpa"), 1e-3);
    }

    /** With a lag of 2 the first year's parents are known, and without a sigma its recruits are the curve's. */
    @Test
    void eachSimulationTakesTheCurveThatBestFitsItsOwnResample() {
        Assessment fish = fish(
                "recruitment={curve=['ricker', 'mean'], lag=2, sigma=0}",
                "options.a.f=0.2",
                "projection.last_year=2026");
        var textbook = new TextbookFish(fish.fit(DEFAULTS), true, 0, false);
        Result advice = fish.advise(DEFAULTS.withSimulations(30).withSeed(3).withPaths(true));
        var streams = new Streams(3, 8, 2025, 2026);
        int n = 28;
        Set<Boolean> chosen = new HashSet<>();
        for (int simulation = 0; simulation < 30; simulation++) {
            streams.moveTo(simulation);
            RandomGenerator random = streams.of(0, 2025, Streams.Purpose.CURVE);
            int[] years = IntStream.generate(() -> 1997 + (int) (n * random.nextDouble()))
                    .limit(n)
                    .toArray();
            var line = new SimpleRegression();
            IntStream.of(years)
                    .forEach(year -> line.addData(
                            textbook.ssb.get(year - 2),
                            Math.log(textbook.recruits.get(year) / textbook.ssb.get(year - 2))));
            double b = Math.max(
                    -line.getSlope(),
                    0.001
                            / IntStream.of(years)
                                    .mapToDouble(year -> textbook.ssb.get(year - 2))
                                    .max()
                                    .orElseThrow());
            var slopes = new Spread(IntStream.of(years)
                    .mapToDouble(year -> Math.log(
                            textbook.recruits.get(year) / TextbookFish.curve("ricker", b, textbook.ssb.get(year - 2))))
                    .toArray());
            var logs = new Spread(IntStream.of(years)
                    .mapToDouble(year -> Math.log(textbook.recruits.get(year)))
                    .toArray());
            boolean ricker = 2 * n * Math.log(slopes.sd()) + 6 + 24.0 / (n - 4)
                    < 2 * n * Math.log(logs.sd()) + 4 + 12.0 / (n - 3);
            chosen.add(ricker);
            double parents = textbook.ssb.get(2023);
            assertEquals(
                    ricker ? Math.log(parents) + slopes.mean() - b * parents : logs.mean(),
                    Math.log((Double) advice.table("paths").get(2 * simulation).get("recruits")),
                    1e-9);
        }
        assertEquals(2, chosen.size());
    }

    @Test
    void adviceIsTunedAsATrialIsAndAUsualOptionKeepsItsOtherKeys() {
        Options few = DEFAULTS.withSimulations(50);
        Result tuned = fish("conventions=ices", SHORT).advise(few.withTuning("msy.f", "msy.SSB[2030].p5", 4e5));
        assertEquals(4e5, value(tuned, "msy.SSB[2030].p5"), 100);
        Result again = fish(
                        "conventions=ices", SHORT, "options.own={trigger='ices.Bpa', f=" + value(tuned, "msy.f") + "}")
                .advise(few);
        assertEquals(value(tuned, "msy.SSB[2030].p5"), value(again, "own.SSB[2030].p5"));
        assertRefused(() -> fish().advise(few.withTuning("a.f", "a.SSB[2030]", 1)), "there is no option 'a'");
    }

    /** The bundled simulated stock, under the conventions and with these lines for its options. */
    private static Assessment.Builder written(Path folder, String lines) throws IOException {
        Path file = Files.writeString(folder.resolve("stock.toml"), """
                model = "state-space"
                lowestoft = '%s'
                conventions = "ices"
                starts = 0
                projection = { simulations = 20, last_year = 2028 }
                %s
                %s
                """.formatted(
                        Minke.ROOT.resolve("data/simulated/noisy").toAbsolutePath(), SHORT, lines));
        return Assessment.fromFile(file);
    }

    @Test
    void aScenarioChangesTheUsualOptionsAsASettingDoes(@TempDir Path folder) throws IOException {
        String low = "scenarios.low.options.msy.f = 0.1";
        Result scenario = written(folder, low).scenario("low").build().advise(NO_SIMULATIONS);
        Result set = written(folder, low).set("options.msy.f", "0.1").build().advise(NO_SIMULATIONS);
        assertEquals(List.of("msy", "none", "current", "Blim", "Bpa"), options(scenario));
        assertEquals(set.table("options"), scenario.table("options"));
    }

    @Test
    void tuningTheOnlyKeyOfTheFilesOptionAddsNoOthersAndMeetsATargetOfZero(@TempDir Path folder) throws IOException {
        Assessment stock = written(folder, "options.own.catch = 20000").build();
        Result level = stock.advise(NO_SIMULATIONS.withTuning("own.catch", "own.SSB_change%", 0));
        assertEquals(List.of("own"), options(level));
        assertEquals(0, value(level, "own.SSB_change%"), 0.01);
        assertTrue(level.warnings().stream().noneMatch(warning -> warning.contains("jumps")));
        Result median = stock.advise(DEFAULTS.withTuning("own.catch", "own.SSB.p50[2027]", 1.2e5));
        assertEquals(1.2e5, value(median, "own.SSB[2027].p50"), 100);
    }

    @Test
    @Tag("long")
    void aWholeAssessmentHasTheUsualTable(@TempDir Path folder) throws IOException {
        Result all = written(folder, "").build().assess(0, 0, DEFAULTS);
        assertEquals(5, all.table("advice-options").size());
    }

    @Test
    void tuningStartsFromTheUsualOptionsOwnValue() {
        // Every trigger meets this target, so the search ends where it starts.
        Result tuned = fish("conventions=ices", SHORT, "projection.limit=1e5")
                .advise(NO_SIMULATIONS.withTuning("msy.trigger", "msy.capped[2026]", 0));
        assertEquals(value(tuned, "ices.Btrigger"), value(tuned, "msy.trigger"));
    }

    @Test
    void aLimitInThousandsIsPointedOut() {
        for (int limit : new int[] {350, 350_000}) {
            List<String> warnings =
                    fish("projection.limit=" + limit).advise(NO_SIMULATIONS).warnings();
            assertEquals(limit == 350, warnings.stream().anyMatch(each -> each.contains("unit of the SSB")));
        }
    }

    @Test
    void whatCannotBeMeantIsRefused() {
        assertRefused(() -> fish("conventions=ices", "projection.limit=ices.Bpa"), "follows from it");
        assertRefused(() -> fish("options.a.f=ices.Fmsy").advise(NO_SIMULATIONS), "needs conventions");
        assertRefused(() -> fish("recruitment.curve=['ricker', 'flat']"), "must list some of");
        assertRefused(
                () -> fish("recruitment={curve=['ricker', 'hockey-stick'], b=1}"),
                "cannot be given for several curves");
    }
}
