package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.fit;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** An interval that is known to be too narrow is widened, withheld or warned of. */
class NarrowIntervalsTest {
    private static Assessment.Builder fish(String... settings) {
        return Minke.with(Assessment.fromFile(Minke.ROOT.resolve("data/simulated/fish.toml")), settings);
    }

    private static boolean mentions(Result result, String words) {
        return result.warnings().stream().anyMatch(warning -> warning.contains(words));
    }

    @Test
    void surveysThatStrayAreWarnedOfInEveryModelAndTheRemedyWorks() {
        Result strays = fit(Faults.model("no-sdsr-warning-vpa"));
        assertWarns(strays, "sdsr is 4.589", "too narrow", "cv_add = \"sdsr = 1\"");
        assertTrue(Double.isNaN(strays.number("estimates", "sdsr", "lower")));
        assertFalse(mentions(fit(Faults.model("no-sdsr-warning-vpa", "cv_add='sdsr = 1'")), "too narrow"));
        assertWarns(fit(Minke.model("area-iv", "starts=0").scenario("marginal")), "sdsr", "cv_add = \"estimate\"");
        assertWarns(fit(fish("indices.cpue.sigma=0.02")), "sdsr", "given sigma");
        assertFalse(mentions(fit(fish()), "sdsr"));
    }

    @Test
    void aQuantityThatMovesOnlyFarAlongAFlatDirectionHasNoStandardError() {
        Result flat = fit(Faults.model("se-despite-flat-age", "zero_catch=1", "last_f.unseen=free"));
        assertWarns(flat, "flat along F_last.2");
        assertTrue(Double.isNaN(flat.number("estimates", "SSB[last]", "se")));
        assertTrue(flat.number("estimates", "F_last.3", "se") > 0);
        Result earlier = fit(Faults.model("se-despite-flat-age", "zero_catch=1", "report=['SSB[last-1]']"));
        assertTrue(earlier.number("estimates", "SSB[last-1]", "se") > 0);
    }

    @Test
    void aLimitThatAFitWouldSetAsideSaysWhy() {
        Result profile =
                fish("admit.'F_last.2'=[0, 0.13]").build().profile(List.of("F_last.2"), DEFAULTS.withPoints(3));
        assertWarns(profile, "upper limit of F_last.2", "set aside, because its F_last.2 is");
    }

    /** The catches are those of an equilibrium at F = 0.01, which six ages sum to 0.06. */
    @Test
    void fishingTooLightForThePastToConvergeIsWarnedOf() {
        double[] catches = IntStream.rangeClosed(1, 7)
                .mapToDouble(age -> 1000 * Math.exp(-0.21 * age) / (age == 7 ? 1 - Math.exp(-0.21) : 1))
                .toArray();
        Assessment.Builder light = fish().table(
                        "fish-catch.csv",
                        List.of("year", "1", "2", "3", "4", "5", "6", "7"),
                        IntStream.rangeClosed(1995, 2024)
                                .mapToObj(year -> DoubleStream.concat(DoubleStream.of(year), DoubleStream.of(catches))
                                        .toArray())
                                .toArray(double[][]::new));
        List.of(1, 2, 3, 4).forEach(age -> light.fix("F_last." + age, 0.01));
        assertWarns(fit(light), "very light", "only 0.06", "does not converge", "too narrow");
        assertFalse(mentions(fit(fish()), "very light"));
    }
}
