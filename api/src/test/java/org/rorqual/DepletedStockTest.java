package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A stock whose best K1 lies within 1% of the least that survives. The answers are from a dense scan over K1. */
class DepletedStockTest {
    private static Assessment.Builder stock(String... settings) {
        return Faults.model("profile-limit-short", settings);
    }

    @ParameterizedTest
    @CsvSource({"0.1, 2.7634, 0.0001", "0.09056708, 2.068, 0.001", "0.12, 4.735, 0.001"})
    void aFixedMsyrFindsTheOptimumBesideTheEdge(double msyr, double objective, double digits) {
        assertEquals(objective, fit(stock().fix("MSYR_mature", msyr)).number("objective"), digits);
        assertEquals(objective, fit(stock("starts=0").fix("MSYR_mature", msyr)).number("objective"), digits);
    }

    @Test
    void aStockTooSmallForItsCatchesSaysSoAndHasNoNumbers() {
        Result fit = stock().fix("K1", 1000).build().fit(DEFAULTS);
        assertFalse(fit.usable());
        assertEquals(1, fit.warnings().size());
        assertWarns(fit, "the catches exceed the stock", "1909");
        for (String name : List.of("MSYR_mature", "A", "sdsr")) {
            assertEquals(Double.NaN, value(fit, name), name);
        }
        assertEquals(Double.NaN, fit.number("components", "surveys"));
        assertWarns(stock().fix("total[1960]", 3).build().fit(DEFAULTS), "the catches exceed the stock");
    }

    @Test
    void anMsyrThatNoZAllowsSaysSo() {
        assertWarns(
                stock("density_dependence=1+", "msyl=0.8", "msyr=0.5").build().fit(DEFAULTS), "no z gives");
    }

    @Test
    void anOptimumOnTheWallConvergesAndNamesTheYear() {
        Assessment low = stock("report=['females[1964]']")
                .table("surveys.csv", List.of("year", "estimate", "cv"), new double[][] {
                    {1966, 100, 0.2}, {1970, 120, 0.2}, {1980, 150, 0.2}, {1990, 200, 0.2}
                })
                .build();
        Result fit = low.fit(DEFAULTS);
        assertTrue(fit.usable());
        assertWarns(fit, "lies on a wall", "the catch of 1964 takes all of the mature");
        assertEquals(50, value(fit, "females[1964]"), 1e-4);
        Result bootstrap = low.bootstrap(20, DEFAULTS);
        assertEquals(0, bootstrap.number("replicates", "failed"));
        assertTrue(bootstrap.number("replicates", "bounds", "the catch of 1964") > 0);
    }

    /** A replicate is first fitted without the years after the data. A search always fits them all. */
    @Test
    @Tag("long")
    void aCatchAfterTheDataStillStopsTheReplicatesThatCannotBearIt() throws IOException {
        Path folder = Minke.ROOT.resolve("data/simulated");
        double[][] catches = Files.readAllLines(folder.resolve("whale-catch.csv")).stream()
                .skip(1)
                .map(line -> Arrays.stream(line.split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
        assertEquals(2025, catches[catches.length - 1][0]);
        catches[catches.length - 1][1] = 4500;
        Assessment stock = Assessment.fromFile(folder.resolve("depleted-whale.toml"))
                .table("whale-catch.csv", List.of("year", "catch"), catches)
                .table("whale-surveys.csv", List.of("year", "estimate", "cv"), new double[][] {
                    {1985, 2363, 0.3}, {1990, 3218, 0.3}, {1995, 3728, 0.3}, {2000, 4775, 0.3}
                })
                .build();
        Result quick = stock.bootstrap(60, DEFAULTS);
        Result searched = stock.bootstrap(60, DEFAULTS.withSearch(true));
        assertEquals(0, quick.number("replicates", "failed"));
        double stopped = quick.number("replicates", "bounds", "the catch of 2025");
        assertTrue(stopped > 0 && stopped < 30, quick.json());
        assertEquals(searched.number("replicates", "bounds", "the catch of 2025"), stopped);
        for (int i = 0; i < 60; i++) {
            assertEquals(
                    (Double) searched.table("replicates").get(i).get("objective"),
                    (Double) quick.table("replicates").get(i).get("objective"),
                    1e-4);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "starts=16, 0.95, 0.09456",
        "starts=16, 0.99, 0.11220",
        "births=standard, 0.95, 0.08670",
        "starts=0, 0.95, 0.09456"
    })
    void aLimitIsTheOutermostCrossing(String setting, double level, double upper) {
        Result profile = stock(setting).build().profile(List.of("MSYR_mature"), DEFAULTS.withLevel(level));
        assertEquals(upper, profile.number("interval", "upper"), 1e-5);
    }

    @Test
    void aDerivedMsyrIsTabulatedOnlyWhereItCanBe() {
        Result profile = stock("surveys.scale=0.2", "cv_add=0.6").build().profile(List.of("MSYR_1plus"), DEFAULTS);
        assertTrue(profile.table("profile").stream()
                .allMatch(point -> (Double) point.get("MSYR_1plus") > -1e-7
                        && point.get("converged").equals(true)));
        assertEquals(0, profile.number("interval", "lower_reached"), 1e-7);
        assertTrue(profile.json().contains("\"lower_end\": \"bound\""));
    }

    /** A stock that has long recovered and one that never grows both fit level estimates, and equally well. */
    @Test
    @Tag("long")
    void aPlateauAsHighAsAnotherOptimumIsStillPartOfTheInterval() {
        Result profile = Faults.model("equal-plateaus").build().profile(List.of("MSYR_mature"), DEFAULTS.withPoints(5));
        assertEquals(Double.NaN, profile.number("interval", "lower"));
        assertEquals(0, profile.number("interval", "lower_reached"));
    }

    /** The dispersed starts alone end at 4.7106. Brute force reaches 4.6992. */
    @Test
    void closeOptimaLeadToTheLowerOneBetweenThem() {
        assertEquals(4.6991, Minke.fit(Faults.model("rough-valley")).number("objective"), 2e-4);
    }
}
