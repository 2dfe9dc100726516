package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Widening;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.command.Uncertainty;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.math.Spread;
import org.rorqual.internal.modelfile.ModelFile.Choices;

/** The start "normal", and the risks that each model's default start gives. */
class NormalDrawsTest {
    private static final String FISH = "simulated/fish";
    private static final String WHALE = "simulated/depleted-whale";
    private static final RunControl RUN = RunControl.quiet(1);

    private static Path file(String model) {
        return Minke.ROOT.resolve("data/" + model + ".toml");
    }

    private static Assessment stock(String model, String... settings) {
        return Minke.with(Assessment.fromFile(file(model)), settings).build();
    }

    private static Fit fit(String model, Map<String, String> settings, Map<String, Double> fixes) {
        return Subject.open(file(model), new Choices("", settings, fixes)).fitted(RUN);
    }

    private static Ensemble.Cursor cursor(Fit fitted, int size) {
        return Uncertainty.NORMAL.members(fitted, size, 1, RUN).ensemble().cursor();
    }

    private static Spread draws(Fit fitted, String name, int size) {
        NamedQuantity quantity = fitted.formulation().catalog().find(name);
        Ensemble.Cursor cursor = cursor(fitted, size);
        return new Spread(IntStream.range(0, size)
                .mapToDouble(member -> {
                    assertEquals("", cursor.moveTo(member));
                    return cursor.value(quantity);
                })
                .toArray());
    }

    @Test
    void drawsSpreadAsTheCalibratedStandardErrorsDo() {
        for (String calibrate : new String[] {"false", "true"}) {
            Fit fitted = fit(FISH, Map.of("calibrate", calibrate), Map.of());
            Fit.Estimate f = fitted.estimate(fitted.formulation().catalog().find("F_last.3"), fitted.refitter());
            Spread drawn = draws(fitted, "F_last.3", 20_000);
            double expected = Widening.of(fitted.refitter()).errors(0.9) * f.se() / f.value();
            assertEquals(expected, Math.log(drawn.quantile(0.95) / drawn.quantile(0.05)) / 2, 0.02 * expected);
        }
    }

    /** On a knife edge, with MSYR inside its bounds and on one; and with an F on its bound. */
    @ParameterizedTest
    @CsvSource({
        WHALE + ", msyr_max, 0.07, total[last], 0.1",
        WHALE + ", msyr_max, 0.03, MSYR_1plus, 0.1",
        WHALE + ", msyr_max, 0.07, total[last], 0.9",
        FISH + ", last_f.most, 0.2, F_last.4, 0.1"
    })
    void drawsReachTheLimitsOfTheProfile(String model, String key, String value, String name, double tail) {
        Spread drawn = draws(fit(model, Map.of(key, value), Map.of()), name, model.equals(FISH) ? 10_000 : 400);
        Result profile =
                stock(model, key + "=" + value).profile(List.of(name), DEFAULTS.withLevel(Math.abs(1 - 2 * tail)));
        double estimate = profile.number("interval", "estimate");
        double limit = profile.number("interval", tail < 0.5 ? "lower" : "upper");
        assertEquals(limit, drawn.quantile(tail), 0.2 * Math.abs(estimate - limit));
    }

    @ParameterizedTest
    @CsvSource({
        FISH + ", SSB[last], 700000, F_last.2",
        FISH + ", F_last.2, 0.1, SSB[last]",
        FISH + ", q.cpue, 0.0001, SSB[last]",
        WHALE + ", total[last], 16000, MSYR_1plus"
    })
    void aFixHoldsInEveryDrawAndTheRestVaries(String model, String fixed, double value, String other) {
        Fit fitted = fit(model, Map.of(), Map.of(fixed, value));
        Spread held = draws(fitted, fixed, 20);
        assertEquals(value, held.quantile(0), 1e-3 * value);
        assertEquals(value, held.quantile(1), 1e-3 * value);
        Spread free = draws(fitted, other, 20);
        assertTrue(free.sd() > 0.01 * free.mean());
    }

    @ParameterizedTest
    @CsvSource({FISH, WHALE, "minke/baleen-area-iv"})
    void aMemberDependsOnItsNumberAlone(String model) {
        Fit fitted = fit(model, Map.of(), Map.of());
        Ensemble.Cursor rising = cursor(fitted, 12);
        double[][] first = new double[12][];
        Arrays.setAll(
                first,
                member -> rising.moveTo(member).isEmpty() ? rising.parameters().clone() : new double[0]);
        Ensemble.Cursor falling = cursor(fitted, 500);
        for (int member = 11; member >= 0; member--) {
            assertEquals("", falling.moveTo(member));
            assertArrayEquals(first[member], falling.parameters());
        }
    }

    @Test
    @Tag("long")
    void aMarginalFitsDrawsVaryTheCohortsToo() {
        Fit fitted = Subject.open(file("minke/area-v"), new Choices("marginal", Map.of(), Map.of()))
                .fitted(RUN);
        for (String name : new String[] {"M", "recruits[1980]"}) {
            double se = Widening.of(fitted.refitter()).scale()
                    * fitted.estimate(fitted.formulation().catalog().find(name), fitted.refitter())
                            .se();
            Spread drawn = draws(fitted, name, 1000);
            assertEquals(se, (drawn.quantile(0.84) - drawn.quantile(0.16)) / 2, 0.15 * se, name);
        }
    }

    @Test
    void aFishsDefaultRiskIncludesTheUncertaintyOfTheFit() {
        Assessment fish = stock(FISH, "projection.limit=600000");
        Result advice = fish.advise(DEFAULTS);
        // From one stock both are 0; from the bootstrap, 0.066 and 0.101.
        assertEquals(0.08, Minke.value(advice, "quota.below_limit[2027]"), 0.04);
        assertEquals(0.12, Minke.value(advice, "current.below_limit[2027]"), 0.05);
    }

    @Test
    void withoutALikelihoodTheDefaultIsTheBootstrap() {
        String squares = "objective=least-squares";
        assertEquals(
                stock(FISH, squares, "projection.start=bootstrap")
                        .advise(DEFAULTS.withSimulations(8))
                        .table("options"),
                stock(FISH, squares).advise(DEFAULTS.withSimulations(8)).table("options"));
        assertRefused(
                () -> stock(FISH, squares, "projection.start=normal").advise(DEFAULTS),
                "projection.start",
                "not a likelihood");
    }

    @Test
    @Tag("long")
    void theIStocksDefaultRiskIsNearThePosteriors() {
        // The posterior gives 0.39, and the bootstrap 0.11.
        assertEquals(0.36, Minke.value(stock("minke/i-stock").advise(DEFAULTS), "high.ever_below_limit"), 0.09);
    }
}
