package org.rorqual.internal.report;

import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.result.Preamble;

/**
 * What a model's series leave out or lump together.
 *
 * @param completeFrom the first year whose total has every fitted age, or NaN if all do
 * @param step the years, and ages, in a step of the model
 */
public record ScopeNotes(double completeFrom, int step) {
    public static ScopeNotes of(Preamble.Scope scope) {
        return new ScopeNotes(
                scope.totalsFrom().map(Integer::doubleValue).orElse(Double.NaN),
                scope.step().orElse(1));
    }

    public static ScopeNotes of(Outcome result) {
        return of(result.preamble().scope());
    }

    private boolean cuts(String series) {
        return !Double.isNaN(completeFrom) && (series.equals("total") || series.startsWith("total."));
    }

    /** A series without the years in which it would only seem to rise. */
    public Rows complete(String series, Rows rows) {
        return cuts(series) ? rows.where("at", year -> year >= completeFrom) : rows;
    }

    /** What a caption must add. */
    public String note(String series) {
        return cuts(series)
                ? " Totals before " + (int) completeFrom + " lack the older cohorts and are not drawn."
                : step > 1 && series.equals("recruits") ? " Recruits are the first " + step + " ages together." : "";
    }
}
