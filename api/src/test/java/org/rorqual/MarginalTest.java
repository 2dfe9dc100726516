package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.value;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.model.Evaluator;
import org.rorqual.model.Parameter;

class MarginalTest {
    private static Assessment.Builder marginal(String model, String... settings) {
        return Minke.model(model, settings).scenario("marginal");
    }

    private static Map<String, Map<String, Object>> ranks(Assessment.Builder model) {
        return model.build().compare(DEFAULTS.withRanking(true)).table("comparison").stream()
                .collect(Collectors.toMap(row -> (String) row.get("scenario"), row -> row));
    }

    @Test
    void theProfileOfMHasTmbsLimits() {
        Result profile = marginal("areas-iv-v", "starts=0").build().profile(List.of("M"), DEFAULTS.withPoints(3));
        assertEquals(0.050337, profile.number("interval", "lower"), 2e-6);
        assertEquals(0.087622, profile.number("interval", "upper"), 2e-6);
    }

    /** The joint density's optima have M2 at zero. Starts on the marginal likelihood itself find 181.20 and not 181.49. */
    @Test
    @Tag("long")
    void theSearchBringsBackARateThatThePenalisedLikelihoodSendsToZero() {
        Result fit = Minke.model("i-stock", "likelihood=marginal", "concentration=estimate")
                .scenario("m-piecewise")
                .build()
                .fit(DEFAULTS);
        assertEquals(181.20, fit.number("objective"), 0.01);
        assertEquals(0.0485, fit.number("estimates", "M2", "value"), 0.001);
    }

    /** One cohort hardly moves with the fixed effects, so its spread is nearly all its own. */
    @Test
    void aProfileAndAStandardErrorAgreeOnTheRandomEffectsVariance() {
        String name = "recruits[1990]";
        Result profile = marginal(
                        "area-iv", "starts=0", "calibrate=false", "mortality.M=0.09", "report=['recruits[1990]']")
                .build()
                .profile(List.of(name), DEFAULTS.withPoints(3));
        double cv = profile.number("estimates", name, "cv");
        assertTrue(cv > 0.15);
        assertEquals(
                2 * 1.96 * cv,
                Math.log(profile.number("interval", "upper") / profile.number("interval", "lower")),
                0.05 * cv);
    }

    @Test
    void theEvaluatorCoversTheFixedEffectsAndItsDerivativesMatchDifferences() {
        Assessment stock = marginal("areas-iv-v", "starts=0").build();
        assertEquals(
                List.of("M", "S1-21.commercial", "S1-6.scientific", "concentration", "u.V"),
                stock.parameters().stream().map(Parameter::name).toList());
        Evaluator evaluator = stock.evaluator();
        double[] x = stock.optimum();
        double[] gradient = new double[5];
        double[] hessian = new double[25];
        Result fit = stock.fit(DEFAULTS);
        assertEquals(fit.number("objective"), evaluator.objective(x, gradient), 1e-8);
        assertArrayEquals(new double[5], gradient, 1e-3);
        evaluator.hessian(x, hessian);
        double variance = MatrixUtils.inverse(MatrixUtils.createRealMatrix(IntStream.range(0, 5)
                        .mapToObj(i -> Arrays.copyOfRange(hessian, 5 * i, 5 * i + 5))
                        .toArray(double[][]::new)))
                .getEntry(0, 0);
        assertEquals(fit.number("estimates", "M", "se"), Math.sqrt(variance), 1e-6);
        Arrays.setAll(x, i -> x[i] - 0.02);
        evaluator.objective(x, gradient);
        for (int i = 0; i < 5; i++) {
            double[] up = x.clone();
            double[] down = x.clone();
            up[i] += 2e-5;
            down[i] -= 2e-5;
            double difference = evaluator.objective(up, new double[5]) - evaluator.objective(down, new double[5]);
            assertEquals(difference / 4e-5, gradient[i], 1e-4 + 1e-6 * Math.abs(gradient[i]));
        }
    }

    @Test
    void anSdThatRunsToZeroEndsOnItsBoundAndSaysWhatThatMeans() {
        Result fit = Minke.fit(marginal("i-stock", "starts=0", "cv_add=estimate", "concentration=1"));
        assertEquals(0.001, value(fit, "cv_add"), 1e-12);
        assertWarns(fit, "cv_add has run to zero", "their own CVs");
    }

    @Test
    void soDoesAConcentrationThatRunsToInfinity() {
        Result fit = Minke.fit(marginal("areas-iv-v", "starts=0", "cv_add=0.8"));
        assertEquals(1e4, value(fit, "concentration"), 1e-6);
        assertWarns(fit, "concentration has run to infinity", "\"constant\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "concentration",
                "cv_add",
                "recruitment_walk_sd",
                "stock_recruitment.sampled_sd",
                "stock_recruitment.capacity_sd"
            })
    void thePenalisedLikelihoodEstimatesNoSpread(String key) {
        assertRefused(() -> Minke.model("i-stock", key + "=estimate").build(), key, "likelihood = \"marginal\"");
    }

    @Test
    void replicatesEstimateTheConcentrationAgainWithTheSameBitsOnAnyThreads() {
        Assessment stock = marginal("areas-iv-v", "starts=0").build();
        Result one = stock.bootstrap(12, DEFAULTS.withThreads(1));
        assertEquals(0, one.number("replicates", "failed"));
        assertTrue(one.number("summary", "concentration", "cv") > 0.2);
        assertEquals(one.json(), stock.bootstrap(12, DEFAULTS.withThreads(3)).json());
    }

    @Test
    void areaIvIsRankedAsByTmb() {
        var ranks = ranks(Minke.model("area-iv", "starts=0"));
        assertEquals(-10.388, (double) ranks.get("q-estimated").get("delta_aic"), 0.001);
        assertEquals(-21.982, (double) ranks.get("cv-add").get("delta_aic"), 0.001);
        assertEquals(0, (double) ranks.get("marginal").get("delta_aic"), 1e-6);
        assertEquals(
                List.of(3L, 4L, 4L),
                Stream.of("base", "q-estimated", "cv-add-solved")
                        .map(name -> ranks.get(name).get("parameters"))
                        .toList());
        assertEquals(
                ranks.get("base").get("lambda.commercial"), ranks.get("cv-add").get("lambda.commercial"));
        assertEquals(
                "it is fitted to other survey estimates",
                ranks.get("omit-idcr-1998").get("not_ranked"));
        assertEquals(Double.NaN, ranks.get("fit-age-45").get("delta_aic"));
    }

    @Test
    void baleensAicCountsSigma() {
        Map<String, Object> base =
                ranks(Minke.model("baleen-area-iv").scenario("msyl-050")).get("base");
        assertEquals(4L, base.get("parameters"));
        assertEquals(2 * (double) base.get("objective") + 8, (double) base.get("aic"), 1e-9);
    }
}
