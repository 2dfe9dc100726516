package org.rorqual.internal.report;

import java.util.Map;
import org.rorqual.internal.result.Json;

/**
 * What a model's series leave out or lump together.
 *
 * @param completeFrom the first year whose total has every fitted age, or NaN if all do
 * @param step the years, and ages, in a step of the model
 */
public record ScopeNotes(double completeFrom, int step) {
    /** From a result's JSON object, or from that of one of its fits. */
    public static ScopeNotes of(Map<String, Object> json) {
        return new ScopeNotes(
                Json.asNumber(json.get("totals_from")), (int) Json.asNumber(json.getOrDefault("step", 1)));
    }

    private boolean cuts(String series) {
        return !Double.isNaN(completeFrom) && (series.equals("total") || series.startsWith("total."));
    }

    /** A series without the years in which it would only seem to rise. */
    public Rows complete(String series, Rows rows) {
        return cuts(series)
                ? new Rows(rows.rows().stream()
                        .filter(row -> Json.asNumber(row.get("at")) >= completeFrom)
                        .toList())
                : rows;
    }

    /** What a caption must add. */
    public String note(String series) {
        return cuts(series)
                ? " Totals before " + (int) completeFrom + " lack the older cohorts and are not drawn."
                : step > 1 && series.equals("recruits") ? " Recruits are the first " + step + " ages together." : "";
    }
}
