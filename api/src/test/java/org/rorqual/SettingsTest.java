package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Settings that were once accepted and then ignored or misapplied. */
class SettingsTest {
    private static final Options DETERMINISTIC = DEFAULTS.withSimulations(0);

    @TempDir
    @SuppressWarnings("NullAway.Init")
    private static Path scratch;

    private static Assessment.Builder simulated(String name, String... settings) {
        return Minke.with(Assessment.fromFile(Minke.ROOT.resolve("data/simulated/" + name + ".toml")), settings);
    }

    private static Assessment whale(String... settings) {
        return simulated("depleted-whale", settings).build();
    }

    @Test
    void theClaSetsALimitEveryBlockWithOrWithoutASurvey() {
        Result trial = whale(
                        "trial.interval=14",
                        "projection.advice_year=2026",
                        "projection.last_year=2060",
                        "cla.phase_out=20",
                        "options.cla.block=3")
                .trial(DETERMINISTIC);
        for (int year = 2042; year <= 2060; year++) {
            assertEquals(
                    (year - 2026) % 3 == 0,
                    value(trial, "cla.advice[" + year + "]") != value(trial, "cla.advice[" + (year - 1) + "]"),
                    "in " + year);
        }
    }

    @Test
    @Tag("long")
    void aProjectionFollowsTheAdultAge() {
        Result advice = Minke.model("i-stock", "stock_recruitment.adult_age.2030=10")
                .scenario("adult-age-falling")
                .build()
                .advise(DETERMINISTIC);
        assertEquals(146_472, value(advice, "high.total[2055]"), 15);
        assertEquals(0.658, value(advice, "high.depletion[2055]"), 5e-4);
    }

    @Test
    void theBlocksOfTheOnlyFleetNeedNoName() {
        Result advice =
                whale("options.later.catches={ 2026 = 100, 2040 = 900 }").advise(DETERMINISTIC);
        assertEquals(900, value(advice, "later.catch[2040]"), 1e-9);
        assertEquals(value(advice, "rising.total[2060]"), value(advice, "later.total[2060]"));
        assertRefused(() -> whale("options.later.catches={ 2026 = 100, soon = 900 }"), "soon is not a year");
    }

    @Test
    void anOldEstimateIsToldOfWhateverTheClaAllows() {
        for (int year : List.of(2025, 2026, 2040)) {
            Result advice = Minke.with(
                            Assessment.fromText("model = 'catch-limit'\nsurveys.file = 's'\nfleets.a.catches = 'c'"),
                            "projection.advice_year=" + year,
                            "cla.phase_out=30")
                    .table("s", List.of("year", "estimate", "cv"), new double[][] {{2017, 20_500, 0.2}})
                    .table(
                            "c",
                            List.of("year", "catch"),
                            IntStream.range(2000, year)
                                    .mapToObj(y -> new double[] {y, 50})
                                    .toArray(double[][]::new))
                    .build()
                    .advise(DEFAULTS);
            assertEquals(
                    year > 2025,
                    advice.warnings().toString().contains((year - 2017) + " years old in " + year + ", and PBR"));
        }
    }

    private static Assessment.Builder fish(String... settings) {
        return simulated("fish", settings).set("starts", "0");
    }

    private static double ssb(Assessment.Builder model) {
        return value(Minke.fit(model), "SSB[last]");
    }

    @Test
    void aScenariosKeyCanBeSet() {
        assertEquals(ssb(fish("M=0.1")), ssb(fish("scenarios.m-03.M=0.1").scenario("m-03")));
        assertEquals(
                ssb(fish("M=0.1")), ssb(fish("M=0.4", "scenarios.m-03.M=0.1").scenario("m-03")));
        assertRefused(() -> ssb(fish("scenarios.m-03.M=0.1")), "no effect", "nothing runs the scenario 'm-03'");
        assertRefused(() -> ssb(fish("scenarios.m-04.M=0.1")), "unknown key");
        String compared = fish("scenarios.pope=false", "title=Other")
                .build()
                .compare(DEFAULTS)
                .json();
        assertFalse(compared.contains("Pope's") || compared.contains("A simulated fish"), compared);
    }

    @Test
    void aSettingOfTheChosenScenarioSaysWhatItReplaces() {
        Result fit = Minke.fit(fish("M=0.15").scenario("m-03"));
        assertEquals(ssb(fish("M=0.15")), value(fit, "SSB[last]"));
        assertTrue(fit.assumed().toString().contains("'m-03' gives up its own M = 0.3"), fit.assumed()::toString);
    }

    @Test
    void aScenarioBesideTheBaseCaseKeepsItsOwnKeys() {
        Assessment lower = fish("M=0.15").build();
        Result compared = lower.compare(DEFAULTS);
        assertEquals(ssb(fish("M=0.15")), compared.number("scenarios", "0", "estimates", "SSB[last]", "value"), 1);
        assertEquals(ssb(fish("M=0.3")), compared.number("scenarios", "2", "estimates", "SSB[last]", "value"), 1);
        assertTrue(compared.assumed().toString().contains("'m-03' keeps its own M = 0.3"));
        List<String> among = List.of("base", "m-03");
        assertEquals(
                edited("M = 0.2 ", "M = 0.15 ").crossTest(1, among, DEFAULTS).table("replicates"),
                lower.crossTest(1, among, DEFAULTS).table("replicates"));
    }

    @Test
    void aFixOrATableSwitchedOffMeetsAScenarioInTheOpen() {
        Result compared = simulated("depleted-whale", "scenarios.struck-and-lost.M=0.06", "starts=0")
                .fix("M", 0.05)
                .build()
                .check(DEFAULTS);
        assertTrue(compared.assumed().toString().contains("keeps its own M = 0.06"), compared.assumed()::toString);
        Result off = fish("last_f=false").build().check(DEFAULTS);
        assertTrue(off.assumed().toString().contains("'update' gives up its own last_f.rule"), off.assumed()::toString);
    }

    /** The fish stock, with some of its file's text replaced. */
    private static Assessment edited(String from, String to, String... settings) {
        try {
            Path folder = Minke.ROOT.resolve("data/simulated");
            byte[] text = Files.readString(folder.resolve("fish.toml"))
                    .replace("\"fish-", "\"" + folder + "/fish-")
                    .replace(from, to)
                    .getBytes(StandardCharsets.UTF_8);
            return Minke.with(Assessment.fromFile(Files.write(scratch.resolve("fish.toml"), text)), settings)
                    .set("starts", "0")
                    .build();
        } catch (IOException failed) {
            throw new UncheckedIOException(failed);
        }
    }

    @Test
    @Tag("long")
    void aGridChangesTheTruthOrTheEstimatorAsItsKeySays() {
        String[] few = {
            "options={none=false, current=false, quota=false}", "projection.last_year=2029", "trial.estimator=m-03"
        };
        Result truths = fish(few).build().trial(DETERMINISTIC.withGrid(List.of("M=0.15,0.2")));
        assertEquals(
                value(edited("M = 0.2 ", "M = 0.15 ", few).trial(DETERMINISTIC), "rule.final"),
                truths.number("scenarios", "0", "estimates", "rule.final", "value"));
        Options assessors = DETERMINISTIC.withGrid(List.of("scenarios.m-03.M=0.1,0.4"));
        assertEquals(
                value(edited("\nM = 0.3", "\nM = 0.4", few).trial(DETERMINISTIC), "rule.final"),
                fish(few).build().trial(assessors).number("scenarios", "1", "estimates", "rule.final", "value"));
        assertRefused(() -> fish().build().trial(assessors), "--vary scenarios.m-03.M", "no effect");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        report=["MSYR_1plsu"] | did you mean 'MSYR_1plus'
        report=["totl[1961]"] | did you mean 'total[1961]'
        report=["total[1800]"] | lies outside
        admit.K2=[1, inf] | admit.K2 has no effect
        beta=2 | K is constant
        format=2 | must be 1
        """)
    void aSettingWithoutEffectIsRefused(String setting, String cause) {
        assertRefused(() -> whale(setting).check(DEFAULTS), cause);
        assertRefused(() -> whale(setting).fit(DEFAULTS), cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        f_ratio_most=3 | M=0.2 | no f_ratio is estimated
        ridge.k=2 | M=0.2 | ridge.lambda is 0
        last_f.reference_years=[2020, 2022] | M=0.2 | last_f.rule is "free"
        indices.cpue.sigma=0.2 | objective=least-squares | has no sigma
        projection.intermediate.catch=1000 | projection.advice_year=2025 | no year lies between
        long_run.f_rho=0.4 | M=0.2 | f_sigma is 0
        objective=least-squares | last_f.rule=untuned | fitted to no data
        ridge.lambda=0.1 | last_f.rule=untuned | fitted to no data
        bootstrap=parametric | last_f.rule=untuned | fitted to no data
        selectivity_link={ years = 3, sd = 0.5 } | last_f.rule=untuned | fitted to no data
        last_f.runaway=keep | last_f.rule=untuned | estimates no F
        last_f.unseen=free | last_f.rule=update | leaves no cohort free
        tables.sheet=catch | M=0.2 | is in a workbook
        tables.columns.school=pod | M=0.2 | under that heading
        tables.ignore=["struck"] | M=0.2 | ignore's "struck"
        catches={ file = "fish-catch.csv", sheet = "catch" } | M=0.2 | is in a workbook
        catches={ file = "fish-catch.csv", columns.cv = "year" } | M=0.2 | under that heading
        catches=[{ file = "fish-catch.csv", ignore = ["struck"] }] | M=0.2 | to leave out
        """)
    void aKeyThatTheFishModelsFormLeavesIdleIsRefused(String setting, String form, String cause) {
        assertRefused(() -> fish(setting, form).build().fit(DEFAULTS), "has no effect", cause);
    }

    @Test
    void anAddedCvNeedsSurveys() {
        assertRefused(
                () -> Minke.model("baleen-area-iv", "cv_add=0.2").build().check(DEFAULTS), "cv_add has no effect");
    }

    @Test
    void theDefaultIntermediateYearMayBeWrittenWhereThereIsNone() {
        assertTrue(fish("projection.intermediate.f=Fcurrent", "projection.advice_year=2025")
                .build()
                .advise(DETERMINISTIC)
                .usable());
    }

    @Test
    void aKeyOfTheFileMustServeSomeCase() {
        assertRefused(() -> Minke.model("area-iv", "recruitment.from_model=x").build(), "unknown key 'recruitment'");
        assertRefused(
                () -> edited("M = 0.2 ", "report = ['SBB[2000]']\nM = 0.2 ").fit(DEFAULTS),
                "line 8: report's \"SBB[2000]\" has no effect in the base case or any scenario");
        assertTrue(edited("M = 0.2 ", "report = ['b.cpue']\nM = 0.2 ")
                .fit(DEFAULTS)
                .usable());
        assertRefused(
                () -> Minke.model("i-stock", "stock_recruitment.adult_age={45=11, 70=7}")
                        .build()
                        .fit(DEFAULTS),
                "stops changing in 70");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        fish | projection.limit=Fmsy | which is not a biomass
        fish | options.rule.trigger=Fmsy | which is not a biomass
        fish | projection.target=recruits[last] | not a biomass
        fish | options.none.f=Bmsy | which is not a fishing mortality
        fish | projection.intermediate.f=Fcurrent/Fmax | not a fishing mortality
        fish | options.quota.catch=Fmsy | which is not a catch
        fish | projection.limit=0.2 | looks like a share of the stock
        fish | options.rule.trigger=0.4 | looks like a share of the stock
        depleted-whale | projection.limit=total[1961] | not a depletion
        depleted-whale | projection.target=MSYR_1plus | not a depletion
        depleted-whale | projection.target=total[1900]/total[1961] | must be at most 10
        """)
    void aValueMustBeOfItsKeysKindAndInItsRange(String stock, String setting, String cause) {
        assertRefused(
                () -> simulated(stock, setting, "starts=0").build().advise(DETERMINISTIC),
                setting.substring(0, setting.indexOf('=')),
                cause);
    }

    @Test
    void aNameOfTheRightKindIsTaken() {
        Result advice = fish(
                        "options.quota.catch=MSY",
                        "options.none.f=F0.1",
                        "projection.limit=recruitment.b",
                        "projection.target=SSB[last]")
                .build()
                .advise(DETERMINISTIC);
        assertEquals(value(advice, "MSY"), value(advice, "quota.catch[2027]"), 1e-3);
        assertEquals(value(advice, "recruitment.b"), advice.number("judged_by", "limit"));
    }

    @Test
    void aWholeSurveyIsLeftOutToo() throws IOException {
        String indices = Files.readString(Minke.ROOT.resolve("data/simulated/fish-indices.csv"));
        Path byAge = Files.writeString(
                scratch.resolve("indices.csv"),
                indices.replace("recruit-survey", "spring-1").replace("young-survey", "spring-2"));
        Result rows = edited(
                        "recruit-survey = { ages = [1, 1] }\nyoung-survey",
                        "spring-1 = { ages = [1, 1] }\nspring-2",
                        "index_values=" + byAge)
                .compare(DEFAULTS.withLeaveOneOut(true));
        assertEquals(
                List.of("", "spring-1", "spring-2", "adult-survey", "cpue", "spring"),
                rows.table("comparison").stream()
                        .map(row -> row.get("left_out"))
                        .toList());
        double without = ssb(fish("indices.recruit-survey.use=false", "indices.young-survey.use=false"));
        assertEquals(without, rows.number("scenarios", "5", "estimates", "SSB[last]", "value"), 1e-3 * without);
    }

    @Test
    @Tag("long")
    void aWarningOfEveryFitIsGivenOnce() {
        Assessment bounded =
                simulated("depleted-whale", "starts=0", "msyr_max=0.01").build();
        String warning = bounded.fit(DEFAULTS).warnings().stream()
                .filter(text -> text.contains("bound"))
                .findFirst()
                .orElseThrow();
        for (Result result : List.of(bounded.compare(DEFAULTS), bounded.retrospective(1, DEFAULTS))) {
            assertEquals(
                    List.of(warning),
                    result.warnings().stream()
                            .filter(text -> text.endsWith(warning))
                            .toList());
        }
    }

    @Test
    void aGridThatCannotFitIsRefusedAtOnce() {
        assertRefused(
                () -> fish().build().trial(DEFAULTS.withSimulations(2).withGrid(List.of("M=0.1:0.3:100000"))),
                "100000 cells of the grid need about");
    }

    @Test
    @Tag("long")
    void aCellIsTheSameWhereverItStandsInItsGrid() {
        Assessment stock = fish("options={none=false, current=false, quota=false}", "projection.last_year=2028")
                .build();
        Result many = stock.trial(DEFAULTS.withSimulations(2).withGrid(List.of("M=0.11:0.2:10")));
        assertEquals(
                value(stock.trial(DEFAULTS.withSimulations(2)), "rule.final.mean"),
                many.number("scenarios", "9", "estimates", "rule.final.mean", "value"));
    }
}
