package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.model;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.stock.AgeingError;

/** The formulations and diagnostics, on the minke data. */
class FormulationTest {
    private static Assessment.Builder iStock(String... settings) {
        return model("i-stock", settings).set("concentration", "12");
    }

    @Test
    void theIStockListsItsThreeOptimaAndWarnsOfRivals() {
        Result fit = fit(iStock());
        assertArrayEquals(
                new double[] {84.904, 85.596, 85.649},
                fit.table("optima").stream()
                        .mapToDouble(row -> (Double) row.get("objective"))
                        .toArray(),
                0.001);
        assertWarns(fit, "Rival optima", "85.596");
        assertWarns(fit, "set aside", "K2/K1");
    }

    @Test
    @Tag("long")
    void thePStockSaysThatLowerOptimaWereSetAside() {
        assertWarns(fit(model("p-stock", "concentration=20")), "lower than this fit's", "set aside");
        assertEquals(
                fit(model("p-stock", "concentration=20")).number("objective"),
                fit(model("p-stock", "concentration=20").scenario("any-resilience"))
                        .number("objective"));
    }

    /** Table 4 of the 2006 paper. */
    @Test
    void underALineAStepMayExceedOne() {
        Result fit = fit(model("i-stock").scenario("slope-140"));
        assertTrue(value(fit, "S1-21.commercial") > 1);
        assertEquals(0.032, value(fit, "MSYR_1plus"), 0.0005);
        assertEquals(1.36, value(fit, "K[1960]/K[1930]"), 0.01);
    }

    @ParameterizedTest
    @CsvSource({"area-iv, 0.0957", "area-v, 0.0497"})
    void blocks(String area, double mortality) {
        assertEquals(mortality, value(fit(model(area).scenario("blocks")), "M"), 0.00005);
    }

    @Test
    void aSingularHessianStillGivesTheEstimatesAndNamesTheFlatParameter() {
        // The first optimum has the oldest not dying at all.
        Result fit = fit(iStock().scenario("m-piecewise")
                .set("mortality.ages", "[3, 10, 40, 45]")
                .set("starts", "0"));
        assertWarns(fit, "singular", "M2");
        assertEquals(Double.NaN, fit.number("estimates", "M2", "se"));
        assertTrue(fit.number("estimates", "M1", "se") > 0);
    }

    @Test
    void theSearchFindsTheLowerOptimumOfPiecewiseMortality() {
        Result fit = fit(iStock().scenario("m-piecewise"));
        assertEquals(84.246, fit.number("objective"), 0.001);
        assertWarns(fit, "take all of the cohorts recruited in 1937");
    }

    @Test
    void weightsAreSolvedForTheirTargets() {
        assertEquals(1, value(fit(model("i-stock")), "sdsr"), 1e-5);
        assertEquals(0.2, value(fit(model("areas-iv-v")), "share_cv"), 1e-5);
        Result added = fit(model("area-iv").scenario("cv-add-solved"));
        assertEquals(1, value(added, "sdsr"), 1e-5);
        assertEquals(0.34, value(added, "cv_add"), 0.01);
    }

    @Test
    void aTargetOutOfReachIsExplained() {
        Assessment assessment =
                model("area-v", "last_year=1995", "cv_add=sdsr = 1").build();
        String message = assertThrows(IllegalStateException.class, () -> assessment.fit(DEFAULTS))
                .getMessage();
        assertTrue(message.contains("no value of cv_add gives sdsr = 1"), message);
    }

    @Test
    void theUsersAgeingMatrixEqualsTheCvThatMadeIt() {
        double[][] matrix = AgeingError.matrix(0.066, 45);
        double[][] rows = IntStream.range(0, 45)
                .mapToObj(read -> DoubleStream.concat(DoubleStream.of(read + 1), Arrays.stream(matrix[read]))
                        .toArray())
                .toArray(double[][]::new);
        List<String> heading = IntStream.rangeClosed(0, 45)
                .mapToObj(age -> age == 0 ? "read" : "" + age)
                .toList();
        assertEquals(
                fit(model("area-iv", "ageing_cv=0.066")).number("objective"),
                fit(model("area-iv", "ageing_matrix=e.csv").table("e.csv", heading, rows))
                        .number("objective"),
                1e-9);
    }

    @Test
    void expectedCatchesAreTheFleetsTotalTimesItsPredictedShares() {
        Result fit = fit(model("area-iv", "expected_catches=true"));
        List<Map<String, Object>> numbers = fit.table("numbers-at-age");
        BiFunction<Integer, Integer, Double> at =
                (year, age) -> (Double) numbers.get(year - 1942).get("age" + age);
        DoubleUnaryOperator removed =
                age -> at.apply(1971, (int) age) - at.apply(1972, (int) age + 1) * Math.exp(value(fit, "M"));
        assertEquals(
                319 + 284 + 235 + 146 + 95,
                IntStream.rangeClosed(16, 30).asDoubleStream().map(removed).sum(),
                1e-3);
        assertEquals(
                removed.applyAsDouble(22) / at.apply(1971, 22), removed.applyAsDouble(30) / at.apply(1971, 30), 1e-7);
        assertEquals(352 / 3.0, removed.applyAsDouble(15), 1e-6);
    }

    @Test
    void theAdjustedTotalStartsAtEquilibriumAndJoinsTheTotal() {
        Result fit = fit(
                model(
                        "area-iv",
                        "report=[\"adjusted_total[1930]\", \"adjusted_total[1931]/adjusted_total[1930]\", \"adjusted_total[1975]/total[1975]\", \"adjusted_total[1986]/total[1986]\"]"));
        assertEquals(1, value(fit, "adjusted_total[1931]/adjusted_total[1930]"), 0.005);
        assertTrue(value(fit, "adjusted_total[1975]/total[1975]") > 1.005);
        assertEquals(1, value(fit, "adjusted_total[1986]/total[1986]"), 1e-12);
    }

    @Test
    void aLoneSeriesCannotBeRelative() {
        Minke.assertRefused(
                () -> model("area-v", "surveys.leave_out=IDCR")
                        .scenario("q-estimated")
                        .build(),
                "JARPA, the only series");
    }

    @Test
    void fixingADerivedQuantityHoldsItAndShrinksOtherErrors() {
        Result fixed = fit(iStock().fix("MSYR_1plus", 0.06));
        assertEquals(0.06, value(fixed, "MSYR_1plus"), 1e-7);
        assertTrue(fixed.number("estimates", "M", "se") < 0.008);
    }

    @Test
    void aFixedImageOfAParameterGivesThatParametersFit() {
        Result direct = fit(model("baleen-area-iv").fix("MSYR_mature", 0.12));
        Result derived = fit(model("baleen-area-iv").fix("MSYR_1plus", value(direct, "MSYR_1plus")));
        assertEquals(direct.number("objective"), derived.number("objective"), 1e-4);
        assertEquals(direct.number("estimates", "K1", "se"), derived.number("estimates", "K1", "se"), 0.01);
    }

    @Test
    void aFixOutOfReachIsAFitThatDidNotConverge() {
        Result fit = model("baleen-area-iv", "starts=2")
                .fix("MSYR_1plus", 0.2)
                .build()
                .fit(DEFAULTS);
        assertFalse(fit.usable());
        assertWarns(fit, "did not converge");
    }

    /** Published M with its CV, from Table 3b of the 2005 paper and Table 4 of the 2006 paper. */
    @ParameterizedTest
    @CsvSource({
        "area-iv, base .090 .115 fit-age-45 .081 .128 retro-2001 .095 .115 retro-1998 .141 .091 retro-1995 .115 .145",
        "area-v, base .051 .202 fit-age-45 .054 .191 retro-2001 .065 .196 retro-1998 .087 .209 retro-1995 .092 .227",
        "areas-iv-v, base .068 .12",
        "i-stock, base .056 .162 fit-age-45 .052 .184 ageing-error .057 .155 retro-2001 .062 .135 retro-1998 .067 .132 retro-1995 .057 .205"
    })
    @Tag("long")
    void everyScenarioFitsAndMIsWithinOnePublishedStandardError(String name, String published) {
        Result comparison = model(name).build().compare(DEFAULTS);
        Map<Object, Map<String, Object>> rows = comparison.table("comparison").stream()
                .collect(Collectors.toMap(row -> row.get("scenario"), row -> row));
        rows.values().forEach(row -> assertEquals("", row.get("failure")));
        List<String> words = List.of(published.split(" "));
        for (int i = 0; i < words.size(); i += 3) {
            double mortality = Double.parseDouble(words.get(i + 1));
            assertEquals(
                    mortality,
                    (Double) rows.get(words.get(i)).get("M"),
                    mortality * Double.parseDouble(words.get(i + 2)),
                    words.get(i));
        }
        assertWarns(comparison, "not comparable");
    }

    @Test
    @Tag("long")
    void baleenScenariosOnTheSameSeriesAreComparable() {
        List<Map<String, Object>> rows =
                model("baleen-area-iv").build().compare(DEFAULTS).table("comparison");
        rows.forEach(row -> assertEquals("", row.get("failure")));
        assertEquals(
                List.of(1, 1, 2),
                Stream.of(0, 9, 10)
                        .map(i -> rows.get(i).get("comparable_group"))
                        .toList());
    }

    @Test
    void oneFailedScenarioDoesNotStopTheRest() throws IOException {
        String table = Minke.FOLDER.resolve("2005/catch-V.csv").toString();
        Path file = Files.createTempFile("scenarios", ".toml");
        Files.writeString(
                file,
                Files.readString(Minke.FOLDER.resolve("area-v.toml"))
                        .replace("2005/", table.replace("catch-V.csv", ""))
                        .replace("fit_age = 45", "fit_age = 44"));
        Result comparison = Assessment.fromFile(file).build().compare(DEFAULTS);
        Files.delete(file);
        assertWarns(comparison, "'fit-age-45' failed", "cuts through");
        assertEquals(
                1,
                comparison.table("comparison").stream()
                        .filter(row -> row.get("converged").equals(false))
                        .count());
    }

    @Test
    void mohnsRhoIsTheMeanRelativeDifferenceOfSeparateFits() {
        String report = "report=[\"total[2002]\", \"total[2001]\"]";
        Result base = fit(model("area-iv", report));
        double expected = Stream.of(2002, 2001)
                .mapToDouble(year -> value(
                                        fit(model("area-iv", "report=['total[" + year + "]']", "last_year=" + year)),
                                        "total[" + year + "]")
                                / value(base, "total[" + year + "]")
                        - 1)
                .average()
                .orElseThrow();
        Result retro = model("area-iv").build().retrospective(2, DEFAULTS);
        assertEquals(expected, retro.number("mohns_rho", "total", "rho"), 1e-5);
        assertEquals(2001, retro.number("mohns_rho", "M", "terms", "1", "last_year"));
    }

    @ParameterizedTest
    @CsvSource({"baleen-area-iv, 1965", "tanaka-i-stock, 2002"})
    void otherModelsArePeeledAtTheirOwnSpacing(String name, int year) {
        assertEquals(year, model(name).build().retrospective(1, DEFAULTS).number("peels", "1", "last_year"));
    }
}
