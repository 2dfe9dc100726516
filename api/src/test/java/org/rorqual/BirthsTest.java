package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.value;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** BALEEN II's bound on births, in a stock that matures too late to recover as fast as its surveys say. */
class BirthsTest {
    private static Assessment.Builder stock(String... settings) {
        Assessment.Builder late = Minke.with(
                Assessment.fromFile(Minke.ROOT.resolve("data/simulated/depleted-whale.toml")),
                "maturity.age50=22",
                "maturity.age95=26",
                "plus_group=40",
                "M=0.02",
                "calibrate=false");
        return Minke.with(late, settings);
    }

    private static double most(Result result, String table) {
        return result.table(table).stream()
                .mapToDouble(row -> (Double) row.get("most_births"))
                .filter(Double::isFinite)
                .max()
                .orElseThrow();
    }

    @Test
    void aFitStopsAtOneCalfAYearUnlessTheBoundIsLifted() {
        Result lifted = fit(stock("births_max=false"));
        // The birth curve has 1.198 calves per female at a depletion of 0.01.
        assertEquals(
                1.198 * (1 + value(lifted, "A")) / (1 + value(lifted, "A") * (1 - Math.pow(0.01, value(lifted, "z")))),
                value(lifted, "most_births"),
                1e-3);
        Result fit = fit(stock());
        assertEquals(1, value(fit, "most_births"), 1e-4);
        assertWarns(fit, "births_max");
        assertEquals(
                fit(stock("births_max=false").fix("MSYR_1plus", value(fit, "MSYR_1plus")))
                        .number("objective"),
                fit.number("objective"),
                1e-6);
        assertEquals(0.5, value(fit(stock("births_max=0.5")), "most_births"), 1e-4);
    }

    @ParameterizedTest
    @Tag("long")
    @ValueSource(strings = {"M=0.02", "M=estimate"})
    void soDoReplicatesAndProfiles(String mortality) {
        Assessment stock = stock(mortality, "births_max=0.6").build();
        assertEquals(0.6, value(stock.fit(DEFAULTS), "most_births"), 1e-4);
        Result bootstrap = stock.bootstrap(20, DEFAULTS);
        assertEquals(0, bootstrap.number("replicates", "failed"));
        assertEquals(0.6, most(bootstrap, "replicates"), 1e-4);
        assertTrue(most(stock.profile(List.of("most_births"), DEFAULTS.withPoints(3)), "profile") <= 0.6 + 1e-6);
    }

    @ParameterizedTest
    @Tag("long")
    @ValueSource(strings = {"M=0.02", "M=estimate"})
    void andAPosteriorWhosePriorReachesFurther(String mortality) {
        double most = most(
                stock(mortality)
                        .build()
                        .sample(DEFAULTS.withChains(2).withDraws(150).withWarmup(150)),
                "draws");
        assertTrue(most > 0.95 && most <= 1, () -> "" + most);
    }

    @Test
    @Tag("long")
    void aChainsBoundMovesWithTheMOfEachReplicate() {
        Result bootstrap =
                Minke.model("baleen-chain-area-iv", "births_max=0.6").build().bootstrap(20, DEFAULTS);
        assertEquals(0, bootstrap.number("replicates", "failed"));
        assertEquals(0.6, most(bootstrap, "replicates"), 1e-4);
    }

    @Test
    void aFixAboveTheBoundNamesTheKeyThatSetsIt() {
        assertRefused(() -> stock().fix("MSYR_1plus", 0.04).build(), "0.0328", "births_max");
        assertRefused(() -> stock("msyr_max=0.02").fix("MSYR_1plus", 0.03).build(), "msyr_max");
    }

    @Test
    void aGivenMsyrIsRefusedOrBoundsM() {
        assertRefused(() -> stock("msyr=0.035").build(), "msyr", "births_max");
        assertRefused(() -> stock("M=0.2").build(), "even at an MSYR of 0", "births_max");
        assertTrue(value(fit(stock("msyr=0.035", "M=estimate")), "most_births") <= 1);
    }
}
