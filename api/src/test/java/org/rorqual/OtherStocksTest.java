package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.value;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Analyses of small stocks whose data are thinner than the minke's, or in other units. */
class OtherStocksTest {
    @Test
    void aStockInThousandsHasTheFitOfOneInAnimals() {
        Result fit = fit(Faults.model("floor-depends-on-units"));
        assertEquals(0.059238, value(fit, "MSYR_1plus"), 1e-6);
        assertEquals(0.145835, value(fit, "M"), 1e-6);
        assertTrue(fit.warnings().stream().noneMatch(warning -> warning.contains("floor")));
    }

    @Test
    void aPeelThatLosesTheAbsoluteSeriesIsLeftOutOfRho() {
        Result retro = Faults.model("retro-relative-turns-absolute").build().retrospective(3, DEFAULTS);
        assertEquals(0.009, retro.number("mohns_rho", "total", "rho"), 0.0005);
        assertEquals(-0.092, retro.number("mohns_rho", "M", "rho"), 0.0005);
        assertEquals(retro.number("mohns_rho", "q", "terms", "0", "term"), retro.number("mohns_rho", "q", "rho"));
        assertWarns(retro, "peel '2007' failed", "air, the only series in use");
    }

    @Test
    void whatOneSurveyCannotDetermineHasNoBootstrapInterval() {
        Assessment stock = Faults.model("bootstrap-of-undetermined", "report=['total[1995]']")
                .build();
        Result bootstrap = stock.bootstrap(30, DEFAULTS);
        assertEquals(Double.NaN, bootstrap.number("summary", "MSYR_mature", "lower"));
        assertTrue(bootstrap.number("summary", "total[1995]", "lower") < 9400);
        assertWarns(bootstrap, "do not determine MSYR_mature", "starting point");
        assertWarns(stock.selfTest(2, DEFAULTS.withInnerReplicates(0)), "do not determine MSYR_mature");
    }

    @ParameterizedTest
    @CsvSource({"catch-looks-like-year, 1193", "yearly-catch-read-sideways, 465"})
    void aYearlyCatchIsReadWhateverItsNumbers(String fault, String females) {
        assertTrue(Faults.model(fault).build().check(DEFAULTS).json().contains(females + " females"));
    }

    @Test
    void aQCanBeClearedEvenOfASeriesThatIsGone() {
        String fault = "retro-relative-turns-absolute";
        assertEquals(
                fit(Faults.model(fault, "surveys.q.air=1")).number("objective"),
                fit(Faults.model(fault, "surveys.q.air=false", "surveys.q.gone=false"))
                        .number("objective"));
    }

    /** A cohort is used up at the fit, but has survivors again at the upper limit. */
    @Test
    void aProfileGivesSurvivorsBackToAnExhaustedCohort() {
        Assessment stock = Faults.model("exhausted-cohort").build();
        Result profile = stock.profile(List.of("total[last]"), DEFAULTS);
        assertWarns(profile, "The catches take all of the cohorts");
        double upper = profile.number("interval", "upper");
        assertTrue(upper > 75_000, () -> "exhausted survivors gave 73,221; this is " + upper);
        assertEquals(
                profile.number("objective") + profile.number("rise"),
                fit(Faults.model("exhausted-cohort").fix("total[last]", upper)).number("objective"),
                1e-4);
    }
}
