package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.model;
import static org.rorqual.Minke.value;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A limit that is printed allows for all that the fit knows of. */
class CalibratedLimitsTest {
    private static final double Z = 1.959964;
    private static final double T6 = 2.446912;

    private static Assessment.Builder simulated(String name, String... settings) {
        return Minke.with(Assessment.fromFile(Minke.ROOT.resolve("data/simulated/" + name + ".toml")), settings);
    }

    private static double limit(Result fit, String name, String side) {
        return fit.number("estimates", name, side);
    }

    /** How many standard errors the upper limit of a quantity on the natural scale lies from it. */
    private static double errors(Result fit, String name) {
        return (limit(fit, name, "upper") - value(fit, name)) / fit.number("estimates", name, "se");
    }

    private static double logErrors(Result fit, String name) {
        return Math.log(limit(fit, name, "upper") / value(fit, name)) / fit.number("estimates", name, "cv");
    }

    private static Map<String, Object> row(Result fit, String name) {
        return fit.table("estimates").stream()
                .filter(row -> name.equals(row.get("name")))
                .findFirst()
                .orElseThrow();
    }

    private static Map<String, Object> element(Result fit, String table, String series, int year) {
        return fit.table(table).stream()
                .filter(row -> series.equals(row.get("quantity"))
                        && Integer.valueOf(year).equals(row.get("at")))
                .findFirst()
                .orElseThrow();
    }

    private static double number(Map<String, Object> row, String column) {
        return (double) row.getOrDefault(column, Double.NaN);
    }

    private static Result profile(Assessment.Builder model, String name) {
        return model.build().profile(List.of(name), DEFAULTS.withPoints(3));
    }

    @Test
    void noLimitLiesBelowWhatItsQuantityCanBe() {
        Result fit = fit(simulated("depleted-whale", "cv_add=1.5", "starts=1"));
        Result textbook = fit(simulated("depleted-whale", "cv_add=1.5", "starts=1", "calibrate=false"));
        for (String name : List.of("MSYR_mature", "A")) {
            assertTrue(limit(textbook, name, "lower") < 0, name);
            assertEquals(0, limit(fit, name, "lower"), name);
        }
    }

    @Test
    void aSigmaFromNineValuesAndThreeParametersTakesStudentsT() {
        Result fit = fit(model("baleen-area-iv"));
        Result textbook = fit(model("baleen-area-iv", "calibrate=false"));
        assertEquals(T6 * Math.sqrt(9 / 6.0), errors(fit, "MSYR_mature"), 1e-5);
        assertEquals(Z, errors(textbook, "MSYR_mature"), 1e-5);
        assertEquals(textbook.number("estimates", "K1", "se"), fit.number("estimates", "K1", "se"));
        // The 2.5% point of chi-square on 6 degrees of freedom.
        assertEquals(Math.sqrt(9 / 1.237344), limit(fit, "sigma", "upper") / value(fit, "sigma"), 1e-4);

        double rise = 4.5 * Math.log(1 + T6 * T6 / 6);
        Result profile = profile(model("baleen-area-iv"), "MSYR_mature");
        Result atLimit =
                fit(model("baleen-area-iv", "calibrate=false").fix("MSYR_mature", profile.number("interval", "lower")));
        assertEquals(rise, profile.number("rise"), 1e-5);
        assertEquals(rise, atLimit.number("objective") - fit.number("objective"), 1e-4);
    }

    /** The survey has 125 values, five q's and five F's. The other file has four sigmas from 25 values each. */
    @Test
    void fishIndicesLoseADegreeOfFreedomForEachQAndF() {
        Result fit = fit(simulated("fish-lowestoft"));
        assertEquals(1.980808 * Math.sqrt(125 / 115.0), logErrors(fit, "Fmax"), 1e-5);
        assertEquals(2.068658 * Math.sqrt(25 / 23.0), logErrors(fit(simulated("fish")), "Fmax"), 1e-5);
    }

    @Test
    void surveysThatStrayWidenTheLimitsOfFitsProfilesComparisonsAndBands() {
        Assessment.Builder model = model("area-iv", "starts=0");
        Result fit = fit(model);
        double sdsr = value(fit, "sdsr");
        assertEquals(2.11, sdsr, 0.005);
        assertEquals(Z * sdsr, errors(fit, "M"), 1e-5);
        assertEquals(1.920729 * sdsr * sdsr, profile(model, "M").number("rise"), 1e-4);
        assertEquals(limit(fit, "total[last]", "upper"), number(element(fit, "trajectories", "total", 2003), "upper"));
        assertEquals(
                limit(fit, "M", "lower"),
                model("area-iv", "starts=0")
                        .scenario("q-estimated")
                        .build()
                        .compare(DEFAULTS)
                        .number("scenarios", "0", "estimates", "M", "lower"),
                1e-9);

        Result narrower = model.build().fit(DEFAULTS.withLevel(0.8));
        assertEquals(1.281552 * sdsr, errors(narrower, "M"), 1e-5);
        assertEquals(
                limit(narrower, "total[last]", "upper"),
                number(element(narrower, "trajectories-at-level", "total", 2003), "upper"));
        assertEquals(fit.table("trajectories"), narrower.table("trajectories"));
    }

    /** The profile's limits are 3,330 and 55,100, where the best optimum alone gives 17,400 and 57,400. */
    @Test
    void rivalOptimaAreTakenIn() {
        Result solved = fit(model("i-stock"));
        assertTrue(limit(solved, "K1", "lower") < 3330 && limit(solved, "K1", "upper") > 55_100);
        // A concentration that is given costs no degrees of freedom.
        Result fit = fit(model("i-stock", "concentration=" + Minke.value(solved, "concentration")));
        assertEquals("optima", row(fit, "K1").get("limits"));
        assertEquals(3330, limit(fit, "K1", "lower"), 100);
        assertEquals(55_100, limit(fit, "K1", "upper"), 2500);
        assertEquals(limit(fit, "K1", "lower"), number(element(fit, "trajectories", "K", 1930), "lower"), 1);
    }

    /** One relative series lets the best fit lie on the wall, where the standard error gives 62 to 224. */
    @Test
    void anOptimumOnAWallGetsTheProfilesLimits() {
        double[] index = {1181.5, 1609, 1864, 1887.5, 3030.5, 4377.5, 5766, 6195, 8751.5};
        Assessment.Builder model = simulated("depleted-whale", "report=[]", "surveys.q.survey='estimate'")
                .table(
                        "whale-surveys.csv",
                        List.of("year", "estimate", "cv"),
                        IntStream.range(0, index.length)
                                .mapToObj(i -> new double[] {1985 + 5 * i, index[i], 0.18})
                                .toArray(double[][]::new));
        Result fit = fit(model);
        assertWarns(fit, "on a wall", "from profiles");
        assertEquals("profile", row(fit, "total[last]").get("limits"));
        assertEquals(61.4, limit(fit, "total[last]", "lower"), 0.1);
        assertEquals(24_550, limit(fit, "total[last]", "upper"), 10);

        Map<String, Object> band = element(fit, "trajectories", "total", 1990);
        Result profile = profile(model, "total[1990]");
        for (String side : List.of("lower", "upper")) {
            assertEquals(1, number(band, side) / profile.number("interval", side + "_reached"), 0.05, side);
        }
    }

    @Test
    void aProductivityOnItsBoundIsNotHeldThereForTheLimits() {
        Assessment.Builder model = simulated("depleted-whale", "report=[]", "msyr_max=0.035");
        Result fit = fit(model);
        assertEquals("on_bound", row(fit, "MSYR_1plus").get("status"));
        assertEquals(0.035, limit(fit, "MSYR_1plus", "upper"), 1e-9);
        assertEquals(profile(model, "K1").number("interval", "upper"), limit(fit, "K1", "upper"), 0.1);
    }

    /** The penalised estimate is 0.183, with a Hessian interval that only just holds the marginal likelihood's 0.210. */
    @Test
    void aMeanSharesLimitsAreThoseOfTheSurveysAndTheRestAreWithheld() {
        Assessment.Builder model = model("areas-iv-v", "starts=0");
        Result fit = fit(model);
        Result marginal = fit(model("areas-iv-v", "starts=0", "calibrate=false").scenario("marginal"));
        for (String side : List.of("lower", "upper")) {
            assertEquals(limit(marginal, "mean_share.IV", side), limit(fit, "mean_share.IV", side), 0.02, side);
        }
        assertEquals(1, limit(fit, "mean_share.IV", "lower") + limit(fit, "mean_share.V", "upper"), 1e-9);
        assertEquals("withheld", row(fit, "u.V").get("limits"));
        assertEquals(Double.NaN, limit(fit, "u.V", "lower"));
        Result profile = profile(model, "mean_share.IV");
        assertEquals(Double.NaN, profile.number("interval", "lower"));
        assertWarns(profile, "withheld", "marginal");
    }

    @Test
    void aChainWithholdsLimitsThatLeaveOutItsSourcesError() {
        Result fit = fit(model("baleen-chain-area-iv"));
        assertEquals(Double.NaN, limit(fit, "MSYR_1plus", "lower"));
        assertTrue(fit.number("estimates", "MSYR_1plus", "se") > 0);
        assertTrue(fit.json().contains("error of the source model; run bootstrap"));
    }

    private static double coverage(Assessment.Builder model, int simulations, String name, String method) {
        return model.build()
                .selfTest(simulations, DEFAULTS.withInnerReplicates(0))
                .number("summary", name, method + "_coverage");
    }

    @Test
    @Tag("long")
    void aSelfTestFindsThatTheLimitsCover() {
        for (String method : List.of("hessian", "profile")) {
            assertEquals(
                    0.95, coverage(model("baleen-area-iv", "starts=0", "report=[]"), 150, "MSYR_mature", method), 0.04);
        }
        assertEquals(
                0.95, coverage(model("areas-iv-v", "starts=0", "report=[]"), 100, "mean_share.IV", "hessian"), 0.05);
    }
}
