package org.rorqual.internal.bench.stress;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.Options;
import org.rorqual.Result;

/** The first few stocks of `bench/run stress`, some that once failed, and those that are known to be missed. */
class StressTest {
    private static final Verdict CLEAN = new Verdict(List.of(), List.of(), List.of());

    @Test
    void theFirstStockOfEachKindIsRight() {
        assertEquals(CLEAN, BaleenStress.run(0));
        assertEquals(CLEAN, VpaStress.run(0));
    }

    @ParameterizedTest
    @Tag("long")
    @ValueSource(ints = {1, 2, 3, 4, 30, BaleenStress.FIRST_DEPLETED})
    void aHuntedStockMatchesBruteForce(int seed) {
        assertEquals(CLEAN, BaleenStress.run(seed));
    }

    @ParameterizedTest
    @Tag("long")
    @ValueSource(ints = {1, 2, 3, 6, 43, 49})
    void anAgedStockMatchesColdStarts(int seed) {
        assertEquals(CLEAN, VpaStress.run(seed));
    }

    /** The limit, which brute force confirms, lies on a branch with K2 at zero and hardly any productivity. */
    @Test
    void aLimitInACornerOfTheParametersIsFound() {
        Result profile = BaleenStress.stock(143)
                .builder()
                .build()
                .profile(List.of("total[last]"), Options.defaults().withPoints(3));
        assertEquals(12_487.3, profile.number("interval", "lower"), 0.5);
    }

    /** Brute force disputes the first three fits, and the last one's lower limit of its first total. */
    @ParameterizedTest
    @Tag("long")
    @ValueSource(ints = {252, 264, 267, 286})
    void aNearlyChaoticStockWarnsThatItMayBeMissed(int seed) {
        assertWarnsOfAMiss(BaleenStress.stock(seed).builder().build().fit(Options.defaults()));
    }

    @ParameterizedTest
    @Tag("long")
    @CsvSource({"1004, total[last]", "1009, total[1800]"})
    void soDoesTheProfileOfARuggedDepletedStart(int seed, String quantity) {
        assertWarnsOfAMiss(BaleenStress.stock(seed)
                .builder()
                .build()
                .profile(List.of(quantity), Options.defaults().withPoints(3)));
    }

    @Test
    void soDoesTheProfileWhoseLimitIsMissed() {
        assertWarnsOfAMiss(BaleenStress.stock(286)
                .builder()
                .build()
                .profile(List.of("total[1800]"), Options.defaults().withPoints(3)));
    }

    private static void assertWarnsOfAMiss(Result result) {
        assertTrue(
                result.warnings().stream().anyMatch(warning -> warning.contains("may have been missed")),
                result.warnings()::toString);
    }

    /** Its admitted optima lie over 30 above the one on the floor. */
    @Test
    @Tag("long")
    void anAgedStockThatFitsOnlyOnTheRecruitmentFloorSaysSo() {
        List<String> warnings = new VpaStress(206).fit().warnings();
        assertTrue(
                warnings.stream().anyMatch(warning -> warning.contains("Every optimum found has a fault")),
                warnings::toString);
        assertEquals(CLEAN, VpaStress.run(206));
    }
}
