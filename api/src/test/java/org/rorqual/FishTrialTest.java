package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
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
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FishTrialTest {
    private static final String RULE = "options.a={f=0.4, trigger=600000}";
    private static final String SHORT = "projection.last_year=2030";
    private static final Path FOLDER = Minke.ROOT.resolve("data/simulated");

    @ParameterizedTest
    @ValueSource(strings = {"fit", "bootstrap"})
    void withThePerfectEstimatorAConstantCatchGivesTheProjectionsPaths(String start) {
        assertPathsOfTheProjection(
                fish("options.a.catch=220000", "trial.estimator=perfect", "projection.start=" + start));
    }

    static void assertPathsOfTheProjection(Assessment fish) {
        Options options = DEFAULTS.withSimulations(40).withPaths(true);
        List<Map<String, Object>> advised = fish.advise(options).table("paths");
        List<Map<String, Object>> tried = fish.trial(options).table("paths");
        assertEquals(40 * 12, tried.size());
        for (int i = 0; i < tried.size(); i++) {
            assertTrue(
                    tried.get(i).entrySet().containsAll(advised.get(i).entrySet()),
                    tried.get(i) + " " + advised.get(i));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"{f=0.4, trigger=9e5, ban=1e5, lag=1}", "{f=0.7, max_change=0.1}"})
    void withoutDeviationsThePerfectEstimatorFollowsTheRule(String option) {
        Assessment fish = fish("options.a=" + option, "trial.estimator=perfect", "recruitment.rho=0.5");
        Result advice = fish.advise(NO_SIMULATIONS);
        Result trial = fish.trial(NO_SIMULATIONS);
        assertEquals(1, value(trial, "a.catch[2036]") / value(advice, "a.catch[2036]"), 1e-8);
        assertEquals(0, value(trial, "a.SSB_error[2030]"));
    }

    /** The trial's data are made again by hand, given to a new assessment as tables, and advised on. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aYearsCatchIsWhatAFreshAssessmentOfItsDataAdvises(int interval) throws IOException {
        String schedule = "trial.interval.cpue=" + interval;
        Assessment fish = fish(RULE, SHORT, schedule, "trial={estimator='m-03', unreported=0.25}");
        Result trial = fish.trial(NO_SIMULATIONS);
        Result fit = fish.fit(DEFAULTS);
        var textbook = new TextbookFish(fit, true, 0, false);
        List<List<Object>> catches = new ArrayList<>();
        List<List<Object>> indices = new ArrayList<>();
        fit.table("catch-at-age").forEach(row -> catches.add(List.copyOf(row.values())));
        fit.table("indices")
                .forEach(row -> indices.add(List.of(row.get("series"), row.get("year"), row.get("estimate"))));
        for (int year = 2025; year <= 2028; year++) {
            double[] n = new double[7];
            double[] z = new double[7];
            List<Object> row = new ArrayList<>(List.of(year));
            for (int a = 0; a < 7; a++) {
                double f = value(trial, "a.F[" + year + "]") * textbook.selectivity[a];
                n[a] = (Double)
                        trial.table("numbers-at-age").get((year - 2025) * 7 + a).get("numbers");
                z[a] = f + TextbookFish.M;
                row.add(n[a] * textbook.caught(f) / (year < 2026 ? 1 : 1.25));
            }
            catches.add(row);
            Map<String, Double> measured = Map.of(
                    "recruit-survey", n[0],
                    "young-survey",
                            IntStream.of(1, 2)
                                    .mapToDouble(a -> n[a] * Math.exp(-z[a] / 4))
                                    .sum(),
                    "adult-survey",
                            IntStream.range(3, 7)
                                    .mapToDouble(a -> n[a] * Math.exp(-z[a] / 4))
                                    .sum(),
                    "cpue",
                            IntStream.range(1, 7)
                                    .mapToDouble(a -> n[a] * TextbookFish.WEIGHT[a] * Math.exp(-z[a] / 2))
                                    .sum());
            for (var index : measured.entrySet()) {
                if (year % interval == 0 || !index.getKey().equals("cpue")) {
                    indices.add(List.of(index.getKey(), year, value(fit, "q." + index.getKey()) * index.getValue()));
                }
            }
        }
        Assessment fresh = Assessment.fromText(Files.readString(FOLDER.resolve("fish.toml")))
                .scenario("m-03")
                .table(
                        "fish-catch.csv",
                        List.copyOf(fit.table("catch-at-age").getFirst().keySet()),
                        catches)
                .table("fish-indices.csv", List.of("index", "year", "value"), indices)
                .set("starts", "4")
                .set("options.a", RULE.substring(RULE.indexOf('=') + 1))
                .set("projection.intermediate.catch", Double.toString(value(trial, "a.advice[2029]")))
                .set("recruitment.given.2029", "1e5")
                .set("recruitment.given.2030", "1e5")
                .build();
        double assessed = value(fresh.fit(DEFAULTS), "SSB[last]");
        assertEquals(assessed / value(trial, "a.SSB[2028]") - 1, value(trial, "a.SSB_error[2028]"), 1e-3);
        assertTrue(value(trial, "a.SSB_error[2028]") > 0.03);
        Result given = fish(
                        RULE,
                        SHORT,
                        schedule,
                        "trial={estimator='m-03', unreported=0.25}",
                        "recruitment.given={2029=1e5, 2030=1e5}")
                .trial(NO_SIMULATIONS);
        assertEquals(1.25, value(given, "a.catch[2030]") / value(given, "a.advice[2030]"), 1e-9);
        assertEquals(value(fresh.advise(NO_SIMULATIONS), "a.catch[2030]") / value(given, "a.advice[2030]"), 1, 5e-3);
    }

    @Test
    void threadsShardsAndResumingGiveTheSameBits(@TempDir Path folder) throws IOException {
        Assessment fish = fish(RULE, SHORT, "projection.start=bootstrap");
        Options options = DEFAULTS.withSimulations(12).withSeed(8);
        String whole = fish.trial(options.withThreads(1)).json();
        for (int shard = 1; shard <= 2; shard++) {
            fish.trial(options.withShard(shard, 2).withFolder(folder.resolve("s" + shard)));
        }
        assertEquals(
                whole,
                Assessment.merge(List.of(folder.resolve("s1"), folder.resolve("s2")), DEFAULTS)
                        .json());
        fish.trial(options.withSimulations(5).withFolder(folder.resolve("all")));
        assertEquals(
                whole,
                fish.trial(options.withThreads(3).withFolder(folder.resolve("all")))
                        .json());
        assertTrue(Files.readString(folder.resolve("all/report.html")).contains("catch against its risk"));
    }

    @Test
    void aRuleOfOnesOwnMeetsTheSameFuture() {
        Options options = DEFAULTS.withSimulations(10)
                .withRule("own", now -> now.catchAt(0.4 * Math.min(1, now.stock() / 600000)));
        Result trial = fish(RULE, SHORT).trial(options);
        assertEquals(1, value(trial, "own.mean_catch.mean") / value(trial, "a.mean_catch.mean"), 1e-6);
        assertRefused(
                () -> fish(RULE).trial(options.withRule("bad", _ -> -1)),
                "the rule 'bad' gave a catch of -1.0 for 2026");
        assertRefused(() -> fish(RULE).trial(options.withRule("a", _ -> 1)), "has an option 'a' already");
    }

    @Test
    void aCellOfAGridIsItsOwnTrial() {
        Options options = DEFAULTS.withSimulations(6);
        Result grid = fish(RULE, SHORT).trial(options.withGrid(List.of("trial.unreported=0,0.3", "M=0.2,0.25")));
        Result own = fish(RULE, SHORT, "trial.unreported=0.3", "M=0.25").trial(options);
        assertEquals(value(own, "a.AAV.mean"), grid.number("scenarios", "3", "estimates", "a.AAV.mean", "value"));
        assertEquals(4, grid.table("options").size());
    }

    @Test
    void tuningMeetsItsTargetOrGivesTheRangeThatItFound() {
        Options options = DEFAULTS.withSimulations(100);
        Result tuned = fish(RULE, "trial.estimator=perfect").trial(options.withTuning("a.f", "a.final.p50", 450000));
        Result again = fish(RULE, "trial.estimator=perfect", "options.a.f=" + value(tuned, "a.f"))
                .trial(options);
        assertEquals(450000, value(again, "a.final.p50"), 100);
        assertEquals(value(again, "a.final.p50"), value(tuned, "a.final.p50"));
        Assessment fish = fish(RULE, SHORT, "trial.estimator=perfect");
        assertRefused(
                () -> fish.trial(NO_SIMULATIONS.withTuning("a.f", "a.final", 1e8)), "out of reach", "it ranged from");
        assertRefused(() -> fish.trial(NO_SIMULATIONS.withTuning("a.g", "a.final", 1e8)), "--tune a.g", "unknown key");
        assertRefused(() -> fish.trial(NO_SIMULATIONS.withTuning("a.f", "a.finale", 1)), "no quantity 'finale'");
    }

    @Test
    void aCollapseIsKeptAndItsFailedAssessmentsAreCounted() {
        Result trial = fish("options.a.catch=1e6", "reference_points.most_f=8")
                .trial(DEFAULTS.withSimulations(5).withPaths(true));
        assertEquals(5, trial.number("simulations", "run"));
        assertEquals(1, value(trial, "a.ever_below_limit"));
        assertTrue(value(trial, "a.failed") > 0);
        assertEquals(value(trial, "a.failed"), (double) trial.table("paths").stream()
                .filter(row -> row.get("failed").equals(1.0))
                .count());
        assertWarns(trial, "assessments", "repeated the last catch");
        assertWarns(trial, "cannot give the whole catch");
    }

    @Test
    void whatCannotBeTriedIsRefused(@TempDir Path folder) throws IOException {
        assertRefused(() -> fish().trial(NO_SIMULATIONS), "needs a table [options.NAME]");
        assertRefused(
                () -> fish(RULE, "trial.estimator=m03").trial(NO_SIMULATIONS), "trial.estimator", "no scenario 'm03'");
        for (String table : List.of("fish-catch.csv", "fish-indices.csv")) {
            Files.copy(FOLDER.resolve(table), folder.resolve(table));
        }
        Path model = Files.writeString(
                folder.resolve("old.toml"),
                Files.readString(FOLDER.resolve("fish.toml"))
                        + "[scenarios.old]\nlast_year = 2020\n[trial]\nestimator = 'old'\n");
        assertRefused(() -> Assessment.fromFile(model).build().trial(NO_SIMULATIONS), "trial.estimator", "last year");
    }
}
