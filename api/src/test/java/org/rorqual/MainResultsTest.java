package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
}
