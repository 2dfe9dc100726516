package org.rorqual.internal.bench.stress;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The first few stocks of `bench/run stress`, and some that once failed. */
class StressTest {
    private static final Verdict CLEAN = new Verdict(List.of(), List.of(), List.of());

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 3, 4, 30})
    void aHuntedStockMatchesBruteForce(int seed) {
        assertEquals(CLEAN, BaleenStress.run(seed));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 6, 43, 49})
    void anAgedStockMatchesColdStarts(int seed) {
        assertEquals(CLEAN, VpaStress.run(seed));
    }
}
