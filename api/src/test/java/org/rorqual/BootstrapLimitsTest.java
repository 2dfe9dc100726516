package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.model;

import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.rorqual.internal.math.Spread;

/** The limits that a bootstrap prints. */
class BootstrapLimitsTest {
    private static Assessment fish(String... settings) {
        return Minke.with(Assessment.fromFile(Minke.ROOT.resolve("data/simulated/fish.toml")), settings)
                .build();
    }

    private static double summary(Result bootstrap, String name, String column) {
        return bootstrap.number("summary", name, column);
    }

    private static double[] replicates(Result bootstrap, String name) {
        return bootstrap.table("replicates").stream()
                .mapToDouble(row -> (Double) row.get(name))
                .toArray();
    }

    @Test
    void theTextbookLimitsArePercentiles() {
        Result bootstrap = fish("calibrate=false").bootstrap(200, DEFAULTS);
        var sample = new Spread(replicates(bootstrap, "SSB[last]"));
        assertEquals(sample.quantile(0.025), summary(bootstrap, "SSB[last]", "lower"), 1e-6);
        assertEquals(sample.quantile(0.975), summary(bootstrap, "SSB[last]", "upper"), 1e-6);
    }

    @Test
    void withoutALikelihoodTheyAreSymmetricAndAllowForFewValues() {
        Result bootstrap = fish("objective=least-squares").bootstrap(400, DEFAULTS);
        double estimate = summary(bootstrap, "SSB[last]", "estimate");
        double reach = Math.log(summary(bootstrap, "SSB[last]", "upper") / estimate);
        assertEquals(-reach, Math.log(summary(bootstrap, "SSB[last]", "lower") / estimate), 1e-9);
        double plain = new Spread(Arrays.stream(replicates(bootstrap, "SSB[last]"))
                        .map(value -> Math.abs(Math.log(value / estimate)))
                        .toArray())
                .quantile(0.95);
        assertTrue(reach > 1.03 * plain && reach < 1.2 * plain, () -> reach + " for " + plain);
    }

    @Test
    void surveysThatStrayWidenThem() {
        Result bootstrap = model("area-iv").build().bootstrap(100, DEFAULTS);
        double width = summary(bootstrap, "M", "upper") - summary(bootstrap, "M", "lower");
        assertTrue(width > 0.9 * summary(bootstrap, "sdsr", "estimate") * 3.92 * summary(bootstrap, "M", "sd"));
    }

    @Test
    @Tag("long")
    void theyHoldTheFitsOwnAndLeaveOutWhatNothingCovers() {
        Assessment stock = model("i-stock").build();
        Result fit = stock.fit(DEFAULTS);
        Result bootstrap = stock.bootstrap(100, DEFAULTS);
        // The replicates keep the cohorts as fitted, and their percentiles are 0.041 to 0.061.
        for (String name : new String[] {"MSYR_1plus", "K1", "mean_share.IV"}) {
            assertTrue(summary(bootstrap, name, "lower") <= fit.number("estimates", name, "lower"), name);
            assertTrue(summary(bootstrap, name, "upper") >= fit.number("estimates", name, "upper"), name);
        }
        assertTrue(summary(bootstrap, "MSYR_1plus", "lower") < 0.035);
        assertEquals(Double.NaN, summary(bootstrap, "share_cv", "lower"));
        assertEquals(Double.NaN, summary(bootstrap, "lambda.commercial", "lower"));
        assertTrue(bootstrap.json().contains("biases the areas' shares"));
    }
}
