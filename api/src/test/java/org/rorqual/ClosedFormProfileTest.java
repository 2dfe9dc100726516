package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A q or b in closed form is profiled as the parameter that it is: a model file that gives it the limit's value is on the level. */
class ClosedFormProfileTest {
    private static Assessment.Builder fish(String... settings) {
        return Minke.with(
                Assessment.fromFile(Minke.ROOT.resolve("data/simulated/fish.toml"))
                        .set("starts", "0"),
                settings);
    }

    private static void assertLimits(
            Supplier<Assessment.Builder> model, String name, DoubleFunction<Assessment.Builder> given) {
        Result profile = model.get().build().profile(List.of(name), DEFAULTS.withPoints(3));
        assertEquals(fit(model.get()).warnings(), profile.warnings(), "the profile adds no warning to the fit's");
        double level = profile.number("objective") + profile.number("rise");
        for (String side : List.of("lower", "upper")) {
            double limit = profile.number("interval", side);
            assertEquals(level, fit(given.apply(limit)).number("objective"), 2e-4);
            assertEquals(level, fit(model.get().fix(name, limit)).number("objective"), 2e-4);
        }
    }

    private static Assessment.Builder whales(String q) {
        return Faults.model("backwards-prior-crawls", "surveys.q.index=" + q, "starts=2")
                .table(
                        "surveys.csv",
                        List.of("year", "survey", "estimate", "cv"),
                        List.of(
                                List.of(1950, "census", 5000, 0.2),
                                List.of(1967, "census", 8000, 0.2),
                                List.of(1955, "index", 2100, 0.25),
                                List.of(1960, "index", 2700, 0.25)));
    }

    @Test
    void inBaleen() {
        assertLimits(() -> whales("'estimate'"), "q", q -> whales(Double.toString(q)));
    }

    @Test
    void inATunedVpa() {
        assertLimits(() -> fish("indices.cpue.b='estimate'"), "b.cpue", b -> fish("indices.cpue.b=" + b));
    }

    /** Lambda moves with a fit, so the two fits are compared and not the profile. */
    @Test
    void inAdaptVpa() {
        Result given = fit(Minke.model("area-iv", "starts=0", "surveys.q.JARPA=1.3"));
        Result held = fit(
                Minke.model("area-iv", "starts=0", "surveys.q.JARPA='estimate'").fix("q", 1.3));
        assertEquals(given.number("objective"), held.number("objective"), 1e-5);
        assertEquals(given.number("estimates", "M", "se"), held.number("estimates", "M", "se"), 1e-7);
    }

    /** The profile of b is then nearly a parabola, so it checks the standard error. */
    @Test
    void aHeldQLeavesItsPowerToBeSolvedAndDifferentiated() {
        Supplier<Assessment.Builder> model =
                () -> fish("indices.cpue.b='estimate'").fix("q.cpue", 2e-5);
        Result held = fit(model.get());
        Result profile = model.get().build().profile(List.of("b.cpue"), DEFAULTS.withPoints(3));
        double half = (profile.number("interval", "upper") - profile.number("interval", "lower")) / 2;
        assertEquals(2e-5, value(held, "q.cpue"), 1e-15);
        assertEquals(half, 1.96 * held.number("estimates", "b.cpue", "se"), 0.1 * half);
    }

    @Test
    void aStoredProfileThatWasTooNarrowIsSolvedAgain(@TempDir Path folder) throws IOException {
        for (String file : List.of("checkpoint.bin", "run.json")) {
            Files.copy(Faults.FOLDER.resolve("stored-profile-of-q").resolve(file), folder.resolve(file));
        }
        Result again = Faults.model("reference-points-scale")
                .build()
                .profile(List.of("q.cpue"), DEFAULTS.withPoints(3).withFolder(folder));
        Minke.assertWarns(again, "sampling error", "solved again");
        assertTrue(again.number("interval", "lower") < 0.98e-5);
    }
}
