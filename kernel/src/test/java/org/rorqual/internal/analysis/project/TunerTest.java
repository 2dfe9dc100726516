package org.rorqual.internal.analysis.project;

import static org.junit.jupiter.api.Assertions.assertEquals;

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

    @Test
    void itLeavesAFlatStartAndKeepsToWhatIsAllowed() {
        assertEquals(0.95, new Tuner(x -> x > 1 ? Double.NaN : Math.max(0, x - 0.9), 0.05).solve(0.3), 1e-3);
        assertEquals(Double.NaN, new Tuner(x -> x > 1 ? Double.NaN : x, 2).solve(0.3));
    }
}
