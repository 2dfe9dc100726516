package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.modelfile.ModelFile.Choices;

/** A refit from an earlier fit must be the fit that a whole search gives. */
class RefitTest {
    private static final Path FISH = Minke.ROOT.resolve("data/simulated/fish.toml");
    private static final Options ONE = Options.defaults().withThreads(1);

    private static void assertColdFits(int stock, double sd, int surveyed, int sets) {
        Assessment base = new NoisyFish(stock, sd, surveyed).model("starts=24").build();
        // The last is another stock altogether.
        List<NoisyFish> data = IntStream.rangeClosed(0, sets)
                .mapToObj(
                        i -> new NoisyFish(i == sets ? -stock : stock, sd, surveyed).blurred(i, i % 2 == 0 ? 0.1 : 0.5))
                .toList();
        List<Map<String, Object>> rows = base.refit(
                        data.stream().map(each -> each.over(base.revised())).toList(), false, ONE)
                .table("refits");
        for (int i = 0; i < data.size(); i++) {
            double cold;
            try {
                cold = data.get(i).model("starts=24").build().fit(ONE).number("objective");
            } catch (IllegalArgumentException | IllegalStateException none) {
                cold = Double.NaN;
            }
            assertEquals(cold, (double) rows.get(i).get("objective"), 1e-6, "stock " + stock + ", set " + i);
        }
    }

    @Test
    void refitsAreTheColdFits() {
        assertColdFits(1, 0.3, 30, 3);
    }

    @Test
    @Tag("long")
    void soAreThoseOfPoorData() {
        IntStream.rangeClosed(2, Integer.getInteger("stocks", 9))
                .forEach(stock -> assertColdFits(stock, 0.3 * (1 + stock % 3), stock % 2 == 0 ? 8 : 30, 6));
    }

    @Test
    void onlyANearbyOptimumSparesTheSearch() {
        RunControl run = RunControl.quiet(1);
        Subject base = Subject.open(FISH, new Choices("", Map.of("starts", "8"), Map.of()));
        base.fitted(run);
        Subject near = base.revised(Map.of(), new Choices("", Map.of("starts", "8", "M", "0.21"), Map.of()));
        Subject far = base.revised(Map.of(), new Choices("", Map.of("starts", "8", "M", "2"), Map.of()));
        assertEquals(2, near.refitted(run).fitted(run).ends().size());
        assertEquals(8, far.refitted(run).fitted(run).formulation().starts());
        assertEquals(8, near.fitted(run).ends().size());

        // A search with something held says nothing of the optima without.
        Subject held = base.revised(Map.of(), new Choices("", Map.of("starts", "8"), Map.of("F_last.4", 0.25)));
        held.fitted(run);
        assertEquals(
                8,
                held.revised(Map.of(), base.choices())
                        .refitted(run)
                        .fitted(run)
                        .formulation()
                        .starts());
    }

    @Test
    void aTableThatIsNotParsedAgainIsJudgedAsAFreshOne(@TempDir Path folder) throws IOException {
        Path file = Files.copy(FISH, folder.resolve("fish.toml"));
        Files.copy(FISH.resolveSibling("fish-indices.csv"), folder.resolve("fish-indices.csv"));
        String catches =
                "Catches of 2 fleets\n" + Files.readString(FISH.resolveSibling("fish-catch.csv")) + "# 8,1,2,3\n";
        Files.writeString(folder.resolve("fish-catch.csv"), catches);
        Assessment earlier = Assessment.fromFile(file).set("first_year", "2005").build();
        for (List<String> set :
                List.of(List.of("max_age", "7"), List.of("last_year", "2020"), List.of("tables.unit", "2"))) {
            assertEquals(
                    Assessment.fromFile(file)
                            .set("first_year", "2000")
                            .set(set.get(0), set.get(1))
                            .build()
                            .check(ONE)
                            .json(),
                    earlier.revised()
                            .set("first_year", "2000")
                            .set(set.get(0), set.get(1))
                            .build()
                            .check(ONE)
                            .json());
        }
    }

    @Test
    void aBadSetFailsAloneAndLimitsAreThoseOfAFit() {
        Assessment base = Assessment.fromFile(FISH).set("starts", "4").build();
        List<Assessment.Builder> sets =
                List.of(base.revised().set("M", "-1"), base.revised().set("M", "0.25"));
        Result found = base.refit(sets, true, ONE.withLevel(0.8));
        Map<String, Object> failed = found.table("refits").getFirst();
        assertFalse((boolean) failed.get("converged"));
        assertTrue(failed.get("failure").toString().contains("M must be")
                && found.warnings().getFirst().startsWith("1 of 2"));
        Result cold = sets.getLast().build().fit(ONE.withLevel(0.8));
        Map<String, Object> row = found.table("estimates").getFirst();
        assertEquals(2, row.get("set"));
        assertEquals(cold.number("estimates", row.get("name").toString(), "lower"), (double) row.get("lower"), 1e-6);
        assertEquals(
                found.table("refits"),
                base.refit(sets, false, ONE.withThreads(2)).table("refits"));
        assertThrows(IllegalArgumentException.class, () -> base.refit(sets.subList(0, 1), false, ONE));
        assertThrows(
                IllegalArgumentException.class,
                () -> base.refit(List.of(base.revised().set("tables.sheet", "a")), false, ONE));
    }
}
