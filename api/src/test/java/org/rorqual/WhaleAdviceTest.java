package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Projections and trials of the bundled whale stocks. */
class WhaleAdviceTest {
    private static final Options EXACT = DEFAULTS.withSimulations(0);

    private static Assessment.Builder model(String name, String... settings) {
        String folder =
                Map.of("depleted-whale", "simulated", "single-stock", "trials").getOrDefault(name, "minke");
        return Minke.with(Assessment.fromFile(Minke.ROOT.resolve("data/" + folder + "/" + name + ".toml")), settings);
    }

    private static Assessment depleted(String... settings) {
        return model("depleted-whale", settings).build();
    }

    @Test
    void futureCatchesNeverChangeTheFit() {
        Result plain = depleted("options=false", "cla=false").fit(DEFAULTS);
        Result hunted = depleted("options.steady.catches.whaling=1e6", "projection.advice_year=2000")
                .fit(DEFAULTS);
        assertEquals(plain.table("estimates"), hunted.table("estimates"));
    }

    @Test
    void blocksHoldFromTheirYearsAndAFleetKeepsItsScale() {
        Result advice = depleted(
                        "options.a.catches.whaling={2030=100,2040=0}",
                        "options.b.catches=50",
                        "fleets.whaling.scale=1.2")
                .advise(EXACT);
        Map.of(2029, 0.0, 2030, 120.0, 2039, 120.0, 2040, 0.0)
                .forEach((year, whales) -> assertEquals(whales, value(advice, "a.catch[" + year + "]"), 1e-9));
        assertEquals(60, value(advice, "b.catch[2076]"), 1e-9);
        assertTrue(Double.isNaN(value(advice, "a.first_shortfall")));
    }

    @Test
    void theBundledOptionsAreCalledIllustrationsAboveTheirResults(@TempDir Path work) throws IOException {
        depleted().advise(EXACT.withFolder(work.resolve("advice")));
        depleted("projection.note='<b>Draft'").trial(EXACT.withFolder(work.resolve("trial")));
        assertTrue(Files.readString(work.resolve("advice/report.html")).contains("illustrations, and not advice"));
        assertTrue(Files.readString(work.resolve("trial/report.html")).contains("&lt;b&gt;Draft"));
    }

    @Test
    void aShortfallIsReported() {
        Result advice = depleted("options.steady.catches.whaling=5000").advise(DEFAULTS.withSimulations(8));
        int year = (int) value(advice, "steady.first_shortfall");
        assertEquals(5000, value(advice, "steady.catch[" + (year - 1) + "]"), 1e-6);
        assertEquals(
                0.95 * value(advice, "steady.total[" + year + "]"), value(advice, "steady.catch[" + year + "]"), 1e-6);
        assertWarns(advice, "steady", "cannot give the whole catch", "first in " + year, "8 of 8");
    }

    @Test
    void eachSimulationIsItsOwnBootstrapReplicateOnAnyThreads() {
        Assessment stock = depleted(
                "projection.start=bootstrap",
                "projection.advice_year=2020",
                "projection.last_year=2030",
                "report=['total[2020]']");
        Result advice = stock.advise(DEFAULTS.withSimulations(40).withThreads(1));
        double mean = stock.bootstrap(40, DEFAULTS).number("summary", "total[2020]", "mean");
        assertEquals(mean, value(advice, "none.total[2020].mean"), 1e-6 * mean);
        assertEquals(
                advice.json(),
                stock.advise(DEFAULTS.withSimulations(40).withThreads(3)).json());
    }

    @Test
    void baleenGetsTheLimitsOfItsFleetsAndSurveys(@TempDir Path folder) throws IOException {
        String tables = Minke.ROOT.resolve("data/simulated/whale-").toString();
        Result alone = Assessment.fromFile(Files.writeString(
                        folder.resolve("model.toml"),
                        "model = 'catch-limit'\nfleets.a.catches = '" + tables + "catch.csv'\nsurveys.file = '" + tables
                                + "surveys.csv'"))
                .build()
                .advise(DEFAULTS);
        assertEquals(alone.table("reference-points"), depleted().advise(EXACT).table("reference-points"));
    }

    @Test
    void withoutEstimatesTheLimitsAreWithheld() {
        Result advice = model("baleen-area-iv", "cla.slope=3").build().advise(EXACT);
        assertTrue(Double.isNaN(value(advice, "cla.nominal_limit")));
        assertTrue(advice.json().matches("(?s).*\"no catch limits\".*need an absolute estimate.*"));
    }

    @Test
    void theFitAndTheClaBothUseCorrelations(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("r.csv"), "year1,year2,correlation\n2020,2025,0.7\n");
        Assessment stock = depleted("surveys.correlations=" + file, "options=false");
        assertNotEquals(value(depleted("options=false").fit(DEFAULTS), "K1"), value(stock.fit(DEFAULTS), "K1"), 1e-3);
        assertNotEquals(
                value(depleted("options=false").advise(EXACT), "cla.protected"),
                value(stock.advise(EXACT), "cla.protected"));
    }

    @Test
    void aTrialOfFixedCatchesGivesThePathsOfAdviceAndARuleOfOnesOwnSeesTheSurveys() {
        Assessment stock = depleted("options.cla=false", "trial.survey_bias=1.5", "projection.last_year=2040");
        Options options = DEFAULTS.withSimulations(12);
        double share = 0.01 / Math.exp(0.842 * Math.sqrt(Math.log(1 + 0.25 * 0.25)));
        Result trial = stock.trial(options.withRule("own", now -> now.catchAt(share)));
        Result advice = stock.advise(options);
        for (String name : new String[] {"rising.total[2040].mean", "steady.depletion[2035].p5"}) {
            assertEquals(value(advice, name), value(trial, name));
        }
        assertEquals(value(trial, "pbr.mean_catch"), value(trial, "own.mean_catch"), 1e-9);
        assertEquals(1.5 * share * value(trial, "own.total[2031]"), value(trial, "own.catch[2037]"), 1e-9);
    }

    @Test
    void aRulesLimitIsOfAllRemovalsWhateverTheFleetsScale() {
        Result trial = depleted("fleets.whaling.scale=1.2").trial(EXACT.withRule("own", _ -> 100));
        for (String rule : List.of("pbr", "cla", "own")) {
            assertTrue(value(trial, rule + ".advice[2070]") > 50);
            assertEquals(value(trial, rule + ".advice[2070]"), value(trial, rule + ".catch[2070]"), 1e-9);
        }
    }

    /** Wade's (1998) equation 3, on the draws that the other rules' surveys have about their median. */
    @Test
    void pbrsSurveysHaveAnUnbiasedMean() {
        Result trial = depleted(
                        "options={none=false, steady=false, rising=false, cla=false}",
                        "projection={start='fit', last_year=2026}",
                        "trial.survey_cv=0.8")
                .trial(DEFAULTS.withSimulations(3001).withRule("seen", now -> now.stock() / 1000));
        double s = Math.sqrt(Math.log(1.64));
        double total = 1000 * value(trial, "seen.advice[2026]");
        double limit = 0.01 * total * Math.exp(-0.842 * s);
        assertEquals(
                limit,
                value(trial, "pbr.advice[2026].mean"),
                3 * trial.number("estimates", "pbr.advice[2026].mean", "error"));
        double z = Math.log(1000 * value(trial, "seen.advice[2026].p95") / total) / 0.8;
        assertEquals(limit * Math.exp(s * z - s * s / 2), value(trial, "pbr.advice[2026].p95"), 1e-6);
    }

    /** The I-stock's three areas were all surveyed in 1978-1980 and in 1985-1988, and never again within three years. */
    @Test
    void theLimitsSeeTheSumsOfTheAreasEstimates() {
        String[] quick = {"concentration=12", "starts=0", "cla.phase_out=30", "projection.last_year=2005"};
        Assessment stock = model("i-stock", quick).build();
        Result advice = stock.advise(EXACT);
        List<Map<String, Object>> seen = advice.table("limit-estimates");
        assertEquals(
                List.of(1979, 1987), seen.stream().map(row -> row.get("year")).toList());
        assertEquals(130333.0 + 80551 + 78093, seen.getFirst().get("estimate"));
        double sd = Math.hypot(Math.hypot(0.426 * 37428, 0.288 * 84815), 0.249 * 77194);
        assertEquals(sd / (37428 + 84815 + 77194), (Double) seen.getLast().get("cv"), 1e-12);
        assertTrue(value(advice, "cla.limit[2005]") > 0);

        Result trial = stock.trial(EXACT);
        Result blind =
                model("i-stock", quick).set("trial.combine_years", "1").build().trial(EXACT);
        assertTrue(trial.json().contains("VW 1985 + IIIE 1987 + IV 1988 for 1987"));
        assertTrue(blind.json().contains("see no recorded estimate"));
        assertEquals(416, value(blind, "cla.advice[2005]"), 20);
        assertNotEquals(value(blind, "cla.advice[2005]"), value(trial, "cla.advice[2005]"), 20);
    }

    @Test
    void catchesRecordedAfterTheFitOfAVpaAreTaken() {
        Result advice = model(
                        "i-stock",
                        "concentration=12",
                        "starts=0",
                        "last_year=2001",
                        "projection.advice_year=2006",
                        "options.a.catches.commercial=100")
                .build()
                .advise(EXACT);
        assertTrue(value(advice, "none.catch[2003]") > 300);
        assertTrue(advice.json().contains("no catch in 2005"));
        assertWarns(advice, "'commercial' was fitted from age 16");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        depleted-whale | options.a.catches.whalers=5        | names the fleet 'whalers', which this model lacks; the fleets are whaling
        depleted-whale | options.a.catch.whaling=5          | did you mean 'catches'
        depleted-whale | options.a.catches.whaling=-5       | must be a number from 0
        depleted-whale | options.a.catches.whaling={soon=5} | is not a year
        depleted-whale | options.a.female_share.whaling=70  | must be a number from 0 to 1
        depleted-whale | options.cla.catches.whaling=5      | cannot stand beside rule
        depleted-whale | options.cla.recovery=1             | goes with rule = "pbr"
        depleted-whale | options.none.fleet=whaling         | goes with a rule
        depleted-whale | options.a.rule=rmp                 | must be "cla" or "pbr"
        depleted-whale | projection.advice_year=1900        | after first_year
        depleted-whale | projection.limit=Blim              | projection.limit
        depleted-whale | trial.combine_years=2              | a stock with one area
        baleen-area-iv | options.a.catches=5                | must name its fleet
        baleen-area-iv | options.a.rule=pbr                 | fleet is missing
        i-stock        | options.a.female_share.scientific=1 | does not tell the sexes apart
        i-stock        | projection.advice_year=2004        | after the data, so 2005 or later
        area-iv        | projection.last_year=2050          | stock_recruitment is missing
        single-stock   | depletion=0.01                     | cannot leave without exhausting
        single-stock   | projection.start=bootstrap         | given and not fitted
        """)
    void badInputIsRefused(String name, String setting, String message) {
        assertRefused(() -> model(name, setting).build().advise(EXACT), message);
    }

    @Test
    void checkWarnsOfWhatWouldStopAdvice() {
        assertWarns(depleted("options.a.catches.whalers=5").check(DEFAULTS), "'whalers'", "stops 'advise'");
        assertEquals(List.of(), depleted().check(DEFAULTS).warnings());
    }

    @Test
    void aFleetWithoutAgesCannotBeProjected() {
        assertRefused(
                () -> model("i-stock", "concentration=12", "starts=0", "options.a.catches.ussr=5")
                        .build()
                        .advise(EXACT),
                "'ussr' has no fitted ages");
    }

    @ParameterizedTest
    @CsvSource({"mature", "1+"})
    void theTrialStockStartsAtItsDepletionAndReturnsToK(String part) {
        Result advice = model(
                        "single-stock", "msy_on=" + part, "depletion=0.4", "msyr=0.04", "projection.last_year=600")
                .build()
                .advise(EXACT);
        assertEquals(0.4, value(advice, "no-catch.depletion[0]"), 1e-9);
        assertEquals(1, value(advice, "no-catch.depletion[600]"), 1e-9);
    }

    /** A constant catch has an equilibrium up to MSY, which on ages 1+ is MSYR times MSYL of their capacity. */
    @Test
    void onAgesOneAndOverTheTrialStockHasAboutItsMsy() {
        String[] settings = {"msy_on=1+", "msyr=0.04", "projection.last_year=1500"};
        double capacity = value(model("single-stock", settings).build().advise(EXACT), "no-catch.total[1500]");
        Result advice = model("single-stock", settings)
                .set("options.low.catches", Double.toString(0.8 * 0.024 * capacity))
                .set("options.high.catches", Double.toString(1.05 * 0.024 * capacity))
                .build()
                .advise(EXACT);
        assertTrue(value(advice, "low.total[1500]") > 0.6 * capacity);
        assertTrue(value(advice, "high.first_shortfall") < 1500);
    }

    /** Johnson and Punt (2015) give 0.723 (0.608, 0.805), from 400 replicates. */
    @Test
    @Tag("long")
    void theTuningLeavesItsDepletionAndTuningFindsItsPercentile() {
        Assessment trials = model("single-stock").build();
        Result trial = trials.trial(DEFAULTS.withSimulations(1000));
        assertEquals(0.72, value(trial, "cla.final.p50"), 0.01);
        assertEquals(0.608, value(trial, "cla.final.p5"), 0.034);
        assertEquals(0.805, value(trial, "cla.final.p95"), 0.024);
        assertEquals(
                0.402,
                value(trials.trial(DEFAULTS.withTuning("cla.percentile", "cla.final.p50", 0.72)), "cla.percentile"),
                0.015);
    }
}
