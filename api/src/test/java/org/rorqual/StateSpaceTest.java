package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.value;
import static org.rorqual.TextbookStateSpace.AGES;
import static org.rorqual.TextbookStateSpace.WIDTH;
import static org.rorqual.TextbookStateSpace.YEARS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.math.Spread;
import org.rorqual.internal.result.Json;

/** The analyses of the bundled stock with noisy catches. */
class StateSpaceTest {
    private static final Path FILE = Minke.ROOT.resolve("data/simulated/noisy-fish.toml");
    private static final String REDRAWN = "simulate=states";
    private static final List<String> MAIN = List.of("SSB[last]", "Fbar[last]", "recruits[last]");
    private static final Result FIT = stock().build().fit(DEFAULTS);

    @TempDir
    Path work;

    private static Assessment.Builder stock(String... settings) {
        return Minke.with(Assessment.fromFile(FILE).set("starts", "0"), settings);
    }

    private static double number(Map<String, Object> row, String column) {
        return ((Number) Objects.requireNonNull(row.get(column))).doubleValue();
    }

    private static double[] series(Result fit, String name) {
        return fit.table("trajectories").stream()
                .filter(row -> name.equals(row.get("quantity")))
                .mapToDouble(row -> number(row, "value"))
                .toArray();
    }

    /** The SD of a column's logarithm, over the standard error that the fit gives it. */
    private static double spreadOverError(List<Map<String, Object>> rows, String name) {
        return new Spread(rows.stream()
                                .mapToDouble(row -> Math.log(number(row, name)))
                                .toArray())
                        .sd()
                * value(FIT, name)
                / FIT.number("estimates", name, "se");
    }

    @Test
    void theFitIsTheOptimumOfATextbookVersion() throws IOException {
        Result fit = stock("M_scale=estimate").build().fit(DEFAULTS);
        Map<String, Double> fixed = new HashMap<>();
        fit.table("estimates").stream()
                .filter(row -> String.valueOf(row.get("name")).matches("(sd|q|rho|distance|M_).*"))
                .forEach(row -> fixed.put(String.valueOf(row.get("name")), number(row, "value")));
        assertEquals(fixed.size(), fit.number("likelihood", "parameters"));
        double[] u = new double[YEARS * WIDTH];
        Arrays.setAll(
                u,
                i -> 0.03 * Math.sin(i)
                        + Math.log(number(
                                fit.table(i % WIDTH < AGES ? "numbers-at-age" : "f-at-age")
                                        .get(i / WIDTH),
                                "age" + (i % WIDTH % AGES + 1))));
        Path folder = FILE.resolveSibling("noisy");
        double best = new TextbookStateSpace(folder, fixed).objective(u);
        assertEquals(best, fit.number("objective"), 1e-4);
        double[] ssb = series(fit, "SSB");
        double[] fbar = series(fit, "Fbar");
        for (int y = 0; y < YEARS; y++) {
            assertEquals(1, ssb[y] / TextbookStateSpace.ssb(u, y), 1e-5);
            assertEquals(1, fbar[y] / TextbookStateSpace.fbar(u, y), 1e-5);
        }
        // A move of every fixed effect at once raises it alike on both sides.
        double[] rises = new double[2];
        for (int side = 0; side < 2; side++) {
            Map<String, Double> moved = new HashMap<>(fixed);
            double size = side == 0 ? 0.005 : -0.005;
            moved.replaceAll((name, value) -> value * Math.exp(size * Math.sin(name.hashCode())));
            rises[side] = new TextbookStateSpace(folder, moved).objective(u.clone()) - best;
        }
        assertTrue(rises[0] > 1e-3, () -> Arrays.toString(rises));
        assertEquals(rises[0], rises[1], rises[0] / 20);
    }

    @Test
    void theLimitsHoldTheSimulatedTruthAndACorrelationsStayUnderOne() {
        Map.of(
                        "SSB[last]",
                        97_198.0,
                        "Fbar[last]",
                        0.318,
                        "recruits[last]",
                        54_238.0,
                        "sd.catch.1",
                        0.45,
                        "q.spring.3",
                        0.01)
                .forEach((name, truth) -> assertTrue(
                        FIT.number("estimates", name, "lower") < truth
                                && truth < FIT.number("estimates", name, "upper"),
                        name));
        assertTrue(value(FIT, "rho_F") + 1.96 * FIT.number("estimates", "rho_F", "se") > 1);
        assertEquals(0.89, FIT.number("estimates", "rho_F", "upper"), 0.02);
    }

    @Test
    void theEvaluatorIsTheMarginalLikelihood() {
        Assessment model = stock().build();
        var evaluator = model.evaluator();
        double[] x = model.optimum();
        double[] gradient = new double[x.length];
        assertEquals(14, x.length);
        assertEquals(FIT.number("objective"), evaluator.objective(x, gradient), 1e-7);
        assertArrayEquals(new double[x.length], gradient, 1e-3);
        x[2] += 0.2;
        double above = evaluator.objective(x, gradient);
        x[2] -= 1e-5;
        assertEquals(gradient[2], (above - evaluator.objective(x, new double[x.length])) / 1e-5, 1e-3);
    }

    @ParameterizedTest
    @CsvSource({"M_scale", "SSB[last]"})
    void aFitHeldAtAProfilesLimitHasItsRise(String name) {
        Assessment model = stock("M_scale=estimate").build();
        double limit = model.profile(List.of(name), DEFAULTS.withPoints(3)).number("interval", "upper");
        Assessment.Builder held = name.equals("M_scale")
                ? stock("M_scale=" + limit)
                : model.revised().fix(name, limit);
        assertEquals(
                1.92, Minke.fit(held).number("objective") - model.fit(DEFAULTS).number("objective"), 0.01);
    }

    @Test
    void withRedrawnStatesEachReplicateIsSetAgainstItsOwnStock() {
        Assessment model = stock(REDRAWN).build();
        Result whole = model.bootstrap(80, DEFAULTS.withThreads(1));
        // The stocks themselves differ about tenfold.
        MAIN.forEach(name -> assertEquals(1, spreadOverError(whole.table("replicates"), name), 0.35, name));
        for (int shard = 1; shard <= 2; shard++) {
            model.bootstrap(6, DEFAULTS.withThreads(2).withShard(shard, 2).withFolder(work.resolve("s" + shard)));
        }
        assertEquals(
                whole.table("replicates").subList(0, 6),
                Assessment.merge(List.of(work.resolve("s1"), work.resolve("s2")), DEFAULTS)
                        .table("replicates"));
        assertRefused(() -> stock(REDRAWN, "projection.start=bootstrap").build().advise(DEFAULTS), "are other stocks");
    }

    @Test
    @Tag("long")
    void theSelfTestAndTheCrossTestJudgeLimitsByTheRedrawnStock() {
        Assessment model = stock(REDRAWN, "indices.spring.last_year=2024", "first_year=2006")
                .build();
        Result self = model.selfTest(8, DEFAULTS.withInnerReplicates(20));
        for (String method : List.of("hessian", "profile", "bootstrap")) {
            assertTrue(self.number("summary", "SSB[last]", method + "_coverage") >= 0.75, method);
        }
        List<Map<String, Object>> pairs =
                model.crossTest(40, List.of("base", "vpa"), DEFAULTS).table("summary").stream()
                        .filter(row -> "SSB[last]".equals(row.get("name")))
                        .toList();
        assertEquals(4, pairs.size());
        assertTrue(number(pairs.getFirst(), "hessian_coverage") > 0.85, pairs::toString);
        pairs.forEach(
                pair -> assertTrue(Math.abs(number(pair, "bias")) < 0.25 * number(pair, "true_value"), pair::toString));
        // The catches that the VPA fills in are of the recorded stock.
        String gap = stock(REDRAWN)
                .build()
                .crossTest(1, List.of("base", "vpa"), DEFAULTS)
                .json();
        assertTrue(gap.contains("in 2004, which the truth does not simulate"));
    }

    @Test
    @Tag("long")
    void drawsHaveTheStatesOwnSpreadAndResumeToTheBit() {
        Assessment model = stock().build();
        Options options = DEFAULTS.withChains(2).withWarmup(80);
        List<Map<String, Object>> draws =
                model.sample(options.withDraws(150).withThreads(1)).table("draws");
        MAIN.forEach(name -> assertEquals(1, spreadOverError(draws, name), 0.2, name));
        assertEquals(1, spreadOverError(draws, "q.spring.3"), 0.25);
        Options kept = options.withThreads(2).withFolder(work.resolve("draws"));
        model.sample(kept.withDraws(50));
        assertEquals(draws, stock().build().sample(kept.withDraws(150)).table("draws"));
        assertRefused(() -> stock().fix("lnN.1[2000]", 12).build().sample(options), "integrates the states out");
    }

    @Test
    @Tag("long")
    void drawsAreOfTheTiedModelWhereTheFitIs() {
        Result draws = stock("ageing_cv=0.2", "first_year=2010")
                .build()
                .sample(DEFAULTS.withChains(1).withWarmup(20).withDraws(10).withTreeDepth(3));
        assertWarns(draws, "tied loosely");
        assertEquals(10, draws.table("draws").size());
    }

    @Test
    void aPeelIsTheFitOfItsOwnYears() {
        Result retro = stock().build().retrospective(1, DEFAULTS);
        double peeled = value(Minke.fit(stock("last_year=2023", "indices.autumn.last_year=2023")), "SSB[last]");
        assertEquals(peeled / series(FIT, "SSB")[YEARS - 2] - 1, retro.number("mohns_rho", "SSB", "rho"), 1e-4);
        assertFalse(Json.asObject(Json.read(retro.json(), "the result").get("mohns_rho"))
                .containsKey("Fcurrent/Fmax"));
    }

    @Test
    void aFitWhoseFRunsToZeroIsNotToBeReliedOn() {
        Result fit = Minke.fit(stock(
                "indices.spring.use=false",
                "indices.autumn.first_year=2015",
                "M_scale=estimate",
                "process.recruits=ricker"));
        assertWarns(fit, "F has run to zero");
    }

    @Test
    void aScaleOfTheCatchAndALevelOfRecruitsNeedNoPrior() {
        Result draws = stock("fleets.catch.scale_years=[2015]", "process.recruits=periods", "first_year=2012")
                .build()
                .sample(DEFAULTS.withChains(1).withWarmup(20).withDraws(10).withTreeDepth(2));
        assertTrue(draws.table("draws").stream().allMatch(row -> number(row, "catch_scale.2015.1") > 0));
    }

    @Test
    void aFitWithoutAnySurveySaysWhatItRestsOn() {
        assertEquals(List.of(), FIT.warnings());
        assertWarns(
                stock("indices.spring.use=false", "indices.autumn.use=false")
                        .build()
                        .fit(DEFAULTS),
                "No survey");
    }
}
