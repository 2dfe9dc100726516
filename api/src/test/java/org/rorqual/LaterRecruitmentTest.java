package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.model;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The 1999 paper's Fig. 2: the recruitment after the fitted years, beside BALEEN II's prediction. */
class LaterRecruitmentTest {
    private static List<Object> column(List<Map<String, Object>> rows, String name) {
        return rows.stream().map(row -> row.get(name)).toList();
    }

    @Test
    void thePredictionIsTheTrajectoryAndFallsLessThanTheEstimates() {
        Result fit = fit(model("baleen-area-iv"));
        var later = fit.table("later-recruitment");
        assertEquals(9, later.size());
        assertEquals(18825, ((Number) later.getFirst().get("observed")).doubleValue());
        var in1983 = later.get(4);
        assertEquals(
                fit.table("trajectories").stream()
                        .filter(row -> row.get("quantity").equals("recruits")
                                && row.get("at").equals(in1983.get("year")))
                        .map(row -> row.get("value"))
                        .toList(),
                List.of(in1983.get("predicted")));
        assertTrue((Double) in1983.get("residual") < -2);
    }

    @Test
    void yearsBeyondTheProjectionHaveNoPredictionAndFittedYearsAreNotListed() {
        assertEquals(
                Double.NaN,
                fit(model("baleen-area-iv", "end_year=1995"))
                        .table("later-recruitment")
                        .getLast()
                        .get("predicted"));
        assertFalse(fit(model("baleen-area-iv", "last_year=1995")).tableNames().contains("later-recruitment"));
    }

    @Test
    void aChainedModelTakesThemFromItsSource() {
        var later = fit(model("baleen-chain-area-iv")).table("later-recruitment");
        var fitted = fit(model("baleen-chain-area-iv", "last_year=1974")).table("recruitment-series");
        assertEquals(
                column(fitted, "year").subList(9, 11), column(later, "year").subList(0, 2));
        assertEquals(
                (Double) fitted.getLast().get("observed"), (Double) later.get(1).get("observed"), 1e-8);
    }
}
