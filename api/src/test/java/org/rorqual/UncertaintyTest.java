package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.model;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Profiles, bootstraps and self-tests on the minke data. */
class UncertaintyTest {
    private static final Assessment I_STOCK =
            model("i-stock", "concentration=12").build();
    private static final Assessment BALEEN =
            model("baleen-area-iv", "calibrate=false").build();

    @Test
    void baleenHasThePublishedProfileWidthAndBootstrapCv() {
        Result profile = BALEEN.profile(List.of("MSYR_mature"), DEFAULTS);
        assertEquals(0.0206, profile.number("interval", "upper") - profile.number("interval", "lower"), 0.002);
        assertEquals(0.036, BALEEN.bootstrap(1000, DEFAULTS).number("summary", "MSYR_mature", "cv"), 0.004);
    }

    @ParameterizedTest
    @ValueSource(strings = {"lower", "upper"})
    @Tag("long")
    void theLimitsOfAnImageAreTheImagesOfTheLimits(String side) {
        Result atLimit = Minke.fit(model("baleen-area-iv")
                .fix(
                        "MSYR_mature",
                        BALEEN.profile(List.of("MSYR_mature"), DEFAULTS).number("interval", side)));
        assertEquals(BALEEN.fit(DEFAULTS).number("objective") + 1.920729, atLimit.number("objective"), 1e-5);
        assertEquals(
                Minke.value(atLimit, "MSYR_1plus"),
                BALEEN.profile(List.of("MSYR_1plus"), DEFAULTS).number("interval", side),
                1e-7);
    }

    @Test
    void aProfileFollowsTheRivalOptima() {
        Result profile = I_STOCK.profile(List.of("K1"), DEFAULTS.withPoints(15));
        assertTrue(profile.number("interval", "lower") < 7362, "the second optimum lies within the interval");
        assertEquals(15, profile.table("profile").size());
        for (Map<String, Object> point : profile.table("profile")) {
            double components = point.values().stream()
                    .skip(4)
                    .mapToDouble(Double.class::cast)
                    .sum();
            assertEquals((Double) point.get("objective"), components, 1e-9);
        }
    }

    @Test
    @Tag("long")
    void aSurfaceIsCompleteAndTheSameOnAnyThreads() {
        Result surface = I_STOCK.profile(
                List.of("M", "MSYR_1plus"), DEFAULTS.withPoints(7).withThreads(1));
        assertEquals(
                49,
                surface.table("profile").stream()
                        .filter(point -> point.get("converged").equals(true))
                        .count());
        assertEquals(
                surface.json(),
                I_STOCK.profile(
                                List.of("M", "MSYR_1plus"),
                                DEFAULTS.withPoints(7).withThreads(3))
                        .json());
    }

    @ParameterizedTest
    @CsvSource({
        "area-iv, lambda.commercial, weight",
        "baleen-area-iv, z, msyl",
        "tanaka-i-stock, M, outside the likelihood",
        "area-iv, total[1900], outside",
        "area-iv, F, no quantity 'F'; it has M",
        "area-iv, sdrs, did you mean 'sdsr'"
    })
    void whatCannotBeProfiledIsExplained(String name, String quantity, String reason) {
        Minke.assertRefused(() -> model(name).build().profile(List.of(quantity), DEFAULTS), reason);
    }

    @Test
    void theIStockBootstrapConvergesAndReportsItsBounds() {
        Result bootstrap = I_STOCK.bootstrap(1000, DEFAULTS);
        assertTrue(bootstrap.number("replicates", "failed") <= 1);
        assertEquals(0.13, bootstrap.number("replicates", "on_bound") / 1000, 0.05);
        assertEquals(0.0093, bootstrap.number("summary", "M", "sd"), 0.0025);
    }

    @Test
    @Tag("long")
    void searchingInEachReplicateFindsOtherOptima() {
        List<Map<String, Object>> plain = I_STOCK.bootstrap(50, DEFAULTS).table("replicates");
        List<Map<String, Object>> searched =
                I_STOCK.bootstrap(50, DEFAULTS.withSearch(true)).table("replicates");
        assertTrue(IntStream.range(0, 50)
                .anyMatch(i -> (Double) searched.get(i).get("K1")
                        < 0.6 * (Double) plain.get(i).get("K1")));
    }

    @Test
    void theChainTakesItsSeriesAndUncertaintyFromTheVpa() {
        Result vpa = Minke.fit(model("area-iv", "report=[\"age2[1943]\", \"age2[1944]\", \"age2[1945]\"]"));
        Assessment chain = model("baleen-chain-area-iv").build();
        assertEquals(
                Stream.of(1943, 1944, 1945)
                        .mapToDouble(year -> Minke.value(vpa, "age2[" + year + "]"))
                        .sum(),
                (Double) chain.fit(DEFAULTS)
                        .table("recruitment-series")
                        .getFirst()
                        .get("observed"),
                1e-6);
        Result bootstrap = chain.bootstrap(200, DEFAULTS);
        assertEquals(0, bootstrap.number("replicates", "failed"));
        assertEquals(
                model("area-iv").build().bootstrap(200, DEFAULTS).number("summary", "M", "sd"),
                bootstrap.number("summary", "M", "sd"),
                1e-12);
    }

    @Test
    void aChainsSelfTestClaimsNoBootstrapCoverage() {
        Result test = model("baleen-chain-area-iv").build().selfTest(2, DEFAULTS);
        Minke.assertWarns(test, "cannot be nested");
        assertEquals(Double.NaN, test.number("summary", "K1", "bootstrap_coverage"));
    }

    @Test
    void aSelfTestFindsNominalCoverageWhereTheModelIsNearlyLinear() {
        Result test = model("tanaka-i-stock", "trend={rate=\"estimate\", variance=\"none\"}", "variance_draws=10")
                .build()
                .selfTest(400, DEFAULTS);
        for (String method : List.of("hessian", "profile", "bootstrap")) {
            assertEquals(0.95, test.number("summary", "r", method + "_coverage"), 0.04, method);
        }
        assertEquals(0, test.number("summary", "r", "bias"), 3 * test.number("summary", "r", "bias_error"));
    }

    @Test
    void progressIsReportedAndCancellationStops() {
        var done = new AtomicInteger();
        Options options = DEFAULTS.withProgress((stage, count, _) -> done.set(stage.equals("Bootstrap") ? count : 0))
                .withCancellation(() -> done.get() >= 20);
        assertThrows(CancellationException.class, () -> BALEEN.bootstrap(100_000, options));
        assertTrue(done.get() >= 20 && done.get() < 1000);
    }

    @Test
    void anEvaluatorHasItsMinimumAtTheOptimum() {
        double[] x = I_STOCK.optimum();
        double[] gradient = new double[x.length];
        assertEquals(84.90431, I_STOCK.evaluator().objective(x, gradient), 1e-4);
        assertArrayEquals(new double[x.length], gradient, 1e-3);
    }
}
