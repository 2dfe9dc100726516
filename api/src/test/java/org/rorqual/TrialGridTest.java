package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Scenarios as an axis of a grid, and the bundled robustness trials. */
class TrialGridTest {
    private static final Options FEW = DEFAULTS.withSimulations(5);

    private static Assessment.Builder single(String... settings) {
        return Minke.with(Assessment.fromFile(Minke.ROOT.resolve("data/trials/single-stock.toml")), settings)
                .set("projection.last_year", "29");
    }

    private static Options over(String... axes) {
        return FEW.withGrid(List.of(axes));
    }

    @Test
    void eachTrialOfTheSetIsWhatItsScenarioGivesAlone(@TempDir Path folder) throws IOException {
        Result all = single().build().trial(over("scenario=ours-*").withFolder(folder));
        List<Map<String, Object>> rows = all.table("robustness");
        assertEquals(20, rows.size());
        assertEquals(
                19,
                rows.stream()
                        .map(row -> List.of(row.get("mean_catch_mean"), row.get("final_mean")))
                        .distinct()
                        .count(),
                "only PBR's two depleted trials agree, since it ignores past catches");
        Result alone = single().scenario("ours-drift").build().trial(FEW);
        Map<String, Object> row = rows.get(5);
        assertEquals(List.of("ours-drift", "pbr"), List.of(row.get("scenario"), row.get("option")));
        assertEquals(value(alone, "pbr.total_catch.p50"), row.get("total_catch_p50"));
        assertEquals(value(alone, "pbr.lowest.p5"), row.get("lowest_p5"));
        assertEquals(
                value(alone, "cla.catch[9].p95"),
                all.number("scenarios", "2", "estimates", "cla.catch[9].p95", "value"));
        for (String name : List.of("projection", "risk", "numbers-at-age", "sample-paths")) {
            assertEquals(
                    alone.table(name).stream().map(TrialGridTest::unlabelled).toList(),
                    all.table(name).stream()
                            .filter(each -> each.get("option").toString().endsWith("ours-drift"))
                            .map(TrialGridTest::unlabelled)
                            .toList());
        }
        String page = Files.readString(folder.resolve("report.html"));
        assertTrue(page.contains("and not the IWC") && page.contains("The bias of surveys grows"), page);
        assertTrue(page.contains("Figure 1. Catch against lowest depletion") && !page.contains("Figure 3."));
        assertEquals(all.json(), Files.readString(folder.resolve("result.json")));
    }

    private static List<Object> unlabelled(Map<String, Object> row) {
        return row.values().stream().skip(1).toList();
    }

    @Test
    void scenariosCombineWithKeysAndMayHaveOtherOptions(@TempDir Path folder) throws IOException {
        Result result = single().build()
                .trial(over("scenario=base,ours-bias", "msyr=0.02,0.04").withFolder(folder));
        assertEquals(
                List.of("base, msyr=0.02", "base, msyr=0.04", "ours-bias, msyr=0.02", "ours-bias, msyr=0.04"),
                result.table("robustness").stream()
                        .map(row -> row.get("scenario"))
                        .distinct()
                        .toList());
        assertEquals(6, result.table("options").size());
        assertTrue(Files.readString(folder.resolve("report.html")).contains("pbr: catch"));
    }

    @Test
    void aComparisonTakesThemToo() {
        Assessment fish = Assessment.fromFile(Minke.ROOT.resolve("data/simulated/fish.toml"))
                .set("starts", "0")
                .build();
        Result rows = fish.compare(DEFAULTS.withGrid(List.of("scenario=base,m-*")));
        Result keyed = fish.compare(DEFAULTS.withGrid(List.of("M=0.2,0.3")));
        assertEquals("m-03", rows.table("comparison").get(1).get("scenario"));
        assertEquals(
                keyed.table("comparison").get(1).get("objective"),
                rows.table("comparison").get(1).get("objective"));
    }

    @Test
    void whatCannotBeOneGridIsRefused() {
        assertRefused(
                () -> single().build().trial(over("scenario=theirs-*")), "no scenario 'theirs-*'; there are T1-D1");
        assertRefused(() -> single().scenario("T1-R1").build().trial(over("scenario=ours-*")), "cannot be given too");
        assertRefused(
                () -> single("scenarios.T1-R1.projection.percentiles=[10,90]")
                        .build()
                        .trial(over("scenario=T1-*")),
                "percentiles, which all its cells share, as T1-R1 does");
    }
}
