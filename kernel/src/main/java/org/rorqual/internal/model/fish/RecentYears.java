package org.rorqual.internal.model.fish;

import org.rorqual.internal.fishery.Reference;
import org.rorqual.internal.model.Specification.Notes;
import org.rorqual.internal.stock.Span;

/** Binds the spans that count from the last catch, and so move along with the data, to a model with so many years up to it. */
public record RecentYears(int years, Notes notes) {
    public Reference of(Reference given) {
        return new Reference(
                of(given.current(), 0, "reference_points", "current_years"),
                of(given.biology(), 0, "reference_points", "biology_years"),
                given.ownYears(),
                given.byFbar(),
                given.baranov(),
                given.yieldsLandings(),
                given.percents());
    }

    /** Takes how many years before the last they must end. */
    public Span of(Span fromLast, int before, String... keys) {
        int latest = years - 1 - before;
        if (fromLast.equals(Reference.LATEST)) {
            return new Span(Math.max(0, latest - 2), latest);
        }
        if (years - 1 + fromLast.first() < 0) {
            notes.problem(notes.place(keys) + " would start before the first catch, once moved back with this peel");
        }
        return new Span(years - 1 + fromLast.first(), years - 1 + fromLast.last());
    }
}
