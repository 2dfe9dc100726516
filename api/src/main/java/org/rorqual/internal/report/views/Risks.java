package org.rorqual.internal.report.views;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** ICES's three risks of each option, in advice or a trial. */
final class Risks {
    private static final List<String> NAMES = List.of("mean_risk", "ever_below_limit", "highest_risk");

    private Risks() {}

    /** It has no rows where there is no limit, or no simulation. */
    static Block of(Outcome result, Map<String, Object> json) {
        return Block.of(
                "Risk after " + json.get("advice_year") + " in %, as ICES's risks 1 to 3",
                result.table("options").stream()
                        .filter(option -> Double.isFinite(Json.asNumber(option.get("highest_risk"))))
                        .map(Risks::inPercent)
                        .toList(),
                "option=",
                "mean_risk=1: mean of the years",
                "ever_below_limit=2: in any year",
                "highest_risk=3: in the worst year");
    }

    private static Map<String, Object> inPercent(Map<String, Object> option) {
        Map<String, Object> row = new LinkedHashMap<>(option);
        NAMES.forEach(name -> row.put(
                name,
                AdviceView.withError(
                        100 * Json.asNumber(option.get(name)), 100 * Json.asNumber(option.get(name + "_error")))));
        return row;
    }
}
