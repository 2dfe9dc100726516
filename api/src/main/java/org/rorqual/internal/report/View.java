package org.rorqual.internal.report;

import java.util.List;
import java.util.Map;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.result.Outcome;

/** How one command's result is shown. It works from the JSON object and the tables, as a user's own front end would. */
public interface View {
    /** Adds the lines and tables of the summary, the main table first. */
    void summarise(Outcome result, Map<String, Object> json, Digest digest);

    /** The figures of a usable result. */
    List<Figure> figures(Outcome result, Map<String, Object> json);

    /** Tables that are too long for a terminal, and follow the figures. */
    default List<Digest.Block> pageTables(Outcome result) {
        return List.of();
    }

    /** Whether a result that is not usable gets its figures too. */
    default boolean drawsUnusable() {
        return false;
    }
}
