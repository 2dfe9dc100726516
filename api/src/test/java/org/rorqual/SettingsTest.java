package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.value;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Settings that were once accepted and then ignored or misapplied. */
class SettingsTest {
    private static final Options DETERMINISTIC = DEFAULTS.withSimulations(0);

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
}
