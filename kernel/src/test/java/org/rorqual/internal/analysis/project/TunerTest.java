package org.rorqual.internal.analysis.project;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TunerTest {
    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 0.02, 0.49, 0.93, 4e5})
    void itFindsASettingFarEitherSideOfItsStart(double root) {
        assertEquals(root, new Tuner(x -> Math.log(x / root), 0).solve(0.5), 1e-3 * root);
        assertEquals(root, new Tuner(x -> 1 / (1 + x / root), 0.5).solve(0.5), 1e-3 * root);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.9, 0.99, 1, 1.04, 1.2})
    void aPilotSparesRunsAndLeavesTheAnswer(double bias) {
        var led = new Tuner(Math::sqrt, 1.5);
        assertEquals(2.25, led.solve(0.5, x -> Math.sqrt(bias * x)), 1e-3);
        assertTrue(led.tried.size() <= 4, led.tried::toString);
        assertEquals(1 / 3.0, led.slope(), 0.1);
    }

    @Test
    void aPilotThatMisleadsCostsOnlyTime() {
        assertEquals(2.25, new Tuner(Math::sqrt, 1.5).solve(0.5, _ -> 0), 1e-3);
        assertEquals(2.25, new Tuner(Math::sqrt, 1.5).solve(0.5, x -> 1 / x), 1e-3);
        assertEquals(0.95, new Tuner(x -> x > 1 ? Double.NaN : Math.max(0, x - 0.9), 0.05).solve(0.3, x -> x), 1e-3);
        assertEquals(Double.NaN, new Tuner(x -> x > 1 ? Double.NaN : x, 2).solve(0.3, x -> 4 * x));
    }

    @Test
    void itLeavesAFlatStartAndKeepsToWhatIsAllowed() {
        assertEquals(0.95, new Tuner(x -> x > 1 ? Double.NaN : Math.max(0, x - 0.9), 0.05).solve(0.3), 1e-3);
        assertEquals(Double.NaN, new Tuner(x -> x > 1 ? Double.NaN : x, 2).solve(0.3));
    }
}
