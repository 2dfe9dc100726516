package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.report.Glossary;

/** What a summary leads with is in every table, whether or not the model file reports it. */
class MainResultsTest {
    private static Assessment bundled(String file) {
        return Assessment.fromFile(Minke.ROOT.resolve("data/" + file + ".toml"))
                .set("report", "[]")
                .set("starts", "0")
                .build();
    }

    private static double lastOf(Result result, String table, String series, String column) {
        return (double) result.table(table).stream()
                .filter(row -> row.get("quantity").equals(series))
                .toList()
                .getLast()
                .get(column);
    }

    @ParameterizedTest
    @CsvSource({
        "minke/area-iv, total",
        "minke/tanaka-i-stock, total",
        "simulated/depleted-whale, total",
        "simulated/depleted-whale, depletion",
        "simulated/fish, SSB"
    })
    void theEstimatesReplicatesAndSelfTestHaveEach(String file, String series) {
        Assessment stock = bundled(file);
        String name = series + "[last]";
        Result fit = stock.fit(DEFAULTS);
        assertEquals(lastOf(fit, "trajectories", series, "se"), fit.number("estimates", name, "se"));
        assertTrue(fit.table("covariance").getFirst().containsKey(name));
        Result bootstrap = stock.bootstrap(5, DEFAULTS);
        double mean = lastOf(bootstrap, "bands", series, "mean");
        assertEquals(mean, mean(bootstrap.table("replicates"), name), 1e-6 * mean);
        Result test = stock.selfTest(5, DEFAULTS.withInnerReplicates(0));
        assertEquals(mean, test.number("summary", name, "mean"), 1e-6 * mean);
        assertEquals(mean, mean(test.table("replicates"), name), 1e-6 * mean);
        assertEquals(0, mean(test.table("replicates"), "nested_failed"));
    }

    @Test
    void andSoDoTheDraws() {
        Result posterior = bundled("simulated/depleted-whale")
                .sample(DEFAULTS.withChains(2).withWarmup(50).withDraws(130));
        for (String series : List.of("total", "depletion")) {
            double mean = lastOf(posterior, "bands", series, "mean");
            assertEquals(mean, mean(posterior.table("draws"), series + "[last]"), 1e-6 * mean);
        }
    }

    private static double mean(List<Map<String, Object>> rows, String column) {
        return rows.stream()
                .mapToDouble(row -> (double) row.get(column))
                .average()
                .orElseThrow();
    }

    /** Fbar over the youngest ages is 58% of F0.1, which is on another scale. */
    @Test
    void currentFIsGivenOverEachReferencePointWhoseScaleIsNamed() {
        Result fit = Minke.fit(Faults.model("reference-points-scale", "fbar_ages=[1,3]"));
        assertEquals(1.57, Minke.value(fit, "Fcurrent/F0.1"), 0.01);
        Glossary glossary = Glossary.of("tuned-vpa");
        for (String point : List.of("Fmax", "F0.1", "F30%", "F40%", "Fmed")) {
            assertEquals(Minke.value(fit, "Fcurrent") / Minke.value(fit, point), Minke.value(fit, "Fcurrent/" + point));
            assertTrue(fit.number("estimates", "Fcurrent/" + point, "se") > 0);
            assertTrue(glossary.describe(point).startsWith("Highest F at age"));
        }
    }

    @Test
    void theLastYearsFAtAgeIsNotCalledCurrent() {
        Result fit = Minke.fit(Faults.model("reference-points-scale", "report=['F_at_age[3]', 'F3[last]']"));
        assertEquals(Minke.value(fit, "F3[last]"), Minke.value(fit, "F_at_age[3]"));
        assertEquals("F in the last year (per year)", Glossary.of("tuned-vpa").describe("F_at_age"));
    }
}
