package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertWarns;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.model.Parameter;

/** Posteriors with several modes. The whales' figures are from grids on a separate program's dynamics. */
class ModesTest {
    private static final Options BRIEF = DEFAULTS.withChains(2).withWarmup(150);

    /** Two normals, 20 SDs apart in the first parameter. The second has a quarter of the mass, and is narrower in all. */
    private static Assessment.Builder twoNormals(int size) {
        List<Parameter> parameters = IntStream.range(0, size)
                .mapToObj(i -> i == 0
                        ? Parameter.real("x0", 0).within(-10, 30).searchedOver(-5, 25)
                        : Parameter.real("x" + i, 0).within(-10, 10))
                .toList();
        double narrow = 0.9;
        return Assessment.fromModel(new SampleTest.Target("two normals", parameters, (x, gradient) -> {
            boolean second = x[0] > 10;
            double sd = second ? narrow : 1;
            double sum = size * Math.log(sd) - Math.log(second ? 0.25 : 0.75);
            for (int i = 0; i < size; i++) {
                double z = (x[i] - (second && i == 0 ? 20 : 0)) / sd;
                gradient[i] = z / sd;
                sum += z * z / 2;
            }
            return sum;
        }));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 20})
    void distantModesGetTheirSharesInFewDimensionsAndInMany(int size) {
        Result result = twoNormals(size).build().sample(BRIEF.withDraws(2000));
        assertTrue(result.usable(), result.warnings()::toString);
        assertEquals(5, result.number("summary", "x0", "mean"), 0.5);
        Map<String, Object> lesser = result.table("optima").stream()
                .filter(optimum -> (double) optimum.get("share") < 0.5)
                .findFirst()
                .orElseThrow();
        assertEquals(0.25, (double) lesser.get("share"), 0.025);
        assertEquals(0.25, (double) lesser.get("expected_share"), 0.05);
        assertTrue(result.number("diagnostics", "crossings") > 500);
    }

    @Test
    void chainsThatSeldomCrossHaveNotConverged() {
        Result result = twoNormals(2).build().sample(BRIEF.withChains(1).withDraws(20));
        assertFalse(result.usable());
        assertWarns(result, "seldom or never cross", "has not converged", "was expected");
    }

    /** These values are of the whole prior on MSYR, whose top the default births_max would cut off. */
    private static void assertBothModes(Result result) {
        assertTrue(result.usable(), result.warnings()::toString);
        assertEquals(0.118, result.number("summary", "MSYR_mature", "mean"), 0.003);
        assertTrue(result.number("summary", "MSYR_mature", "lower") < 0.02);
        assertEquals(7540, result.number("summary", "K1", "upper"), 400);
        assertTrue(result.warnings().stream().noneMatch(warning -> warning.contains("seldom matter")));
    }

    @Test
    @Tag("long")
    void aWhaleStockKeepsItsLesserMode() {
        assertBothModes(
                Faults.model("sample-misses-mode", "births_max=false").build().sample(BRIEF));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    @Tag("long")
    void andDoesSoForEverySeed(int seed) {
        assertBothModes(
                Faults.model("sample-misses-mode", "births_max=false").build().sample(DEFAULTS.withSeed(seed)));
    }

    @Test
    void aBackwardsPriorOnAStockThatOvershootsTakesShortTrajectories() {
        Result result = Faults.model("backwards-prior-crawls").build().sample(BRIEF);
        assertTrue(result.usable(), result.warnings()::toString);
        assertEquals(0.0177, result.number("summary", "MSYR_mature", "mean"), 0.002);
        assertEquals(8190, result.number("summary", "K1", "mean"), 100);
        assertEquals(1060, result.number("summary", "K1", "sd"), 150);
        assertTrue(result.number("diagnostics", "gradients") < 30 * result.number("diagnostics", "draws"));
    }

    @Test
    void trajectoriesThatKeepReachingTheDepthAreToldOfOnceAndEarly() {
        List<String> stages = new ArrayList<>();
        twoNormals(2)
                .build()
                .sample(BRIEF.withWarmup(500)
                        .withDraws(100)
                        .withTreeDepth(1)
                        .withProgress((stage, _, _) -> stages.add(stage)));
        List<String> notices = stages.stream()
                .filter(stage -> stage.matches(".*greatest depth.*another \\d+ min \\d+ s.*"))
                .toList();
        assertEquals(1, notices.size());
        assertTrue(stages.indexOf(notices.getFirst()) < stages.indexOf("Warming up"));
    }

    /** The first year's total must bear all the catches, so it cannot be so small. */
    @Test
    void aBackwardsPriorThatNoStockCanMeetGivesNoDraws() {
        Assessment stock = Faults.model(
                        "backwards-prior-crawls", "starts=0", "priors.'total[1900]'={ uniform = [10, 20] }")
                .build();
        String message = assertThrows(
                        RuntimeException.class,
                        () -> stock.sample(BRIEF.withWarmup(10).withDraws(10)))
                .getMessage();
        assertTrue(message.contains("widen"), message);
    }

    /** With so low an M and this MSYL, z is over 20 at a high MSYR, and the stock never settles at K. */
    @Test
    void aBackwardsPriorThatIsFoldedOverIsWarnedOf() {
        Result result = Faults.model(
                        "sample-misses-mode",
                        "starts=0",
                        "M=0.02",
                        "msyl=0.5",
                        "density_dependence='1+'",
                        "priors.'total[2002]'={ log_uniform = [1000, 100000] }")
                .build()
                .sample(BRIEF.withWarmup(20).withDraws(20));
        assertWarns(result, "total[2002] falls as K1 rises", "prior on K1");
    }

    @Test
    void optimaThatLeadToOneModeAreListedWithNoExpectedShare() {
        Result result =
                twoNormals(20).set("priors.x0", "{ uniform = [-5, 5] }").build().sample(BRIEF.withDraws(100));
        List<Map<String, Object>> optima = result.table("optima");
        // The narrower normal has the lower optimum, and the prior leaves only the other.
        assertEquals(2, optima.size());
        assertTrue((double) optima.getLast().get("share") > 0.95);
        assertTrue(optima.stream().allMatch(row -> Double.isNaN((double) row.get("expected_share"))));
    }

    /** Far fewer draws than dimensions can defeat the solver of the metric's eigenvalues. */
    @Test
    @Tag("long")
    void aVeryShortWarmUpStillDealsEveryDrawToAnOptimum() {
        Result result = Minke.model("i-stock")
                .scenario("marginal")
                .build()
                .sample(DEFAULTS.withChains(1).withWarmup(30).withDraws(20));
        List<Map<String, Object>> optima = result.table("optima");
        assertTrue(optima.size() > 2);
        assertEquals(
                1, optima.stream().mapToDouble(row -> (double) row.get("share")).sum(), 1e-12);
    }
}
