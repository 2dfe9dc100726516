package org.rorqual.internal.report;

import java.util.List;
import java.util.Map;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.result.Outcome;

/** How one result is shown. It works from the findings and the tables, so it needs no model. */
public interface View {
    /** Adds the lines and tables of the summary, the main table first. */
    void summarise(Digest digest);

    /** The figures of a usable result. */
    List<Figure> figures();

    /** What the command assumed, beyond the doubts about its input. */
    default Digest.Block assumptions() {
        return Digest.Block.pairs("Assumed", Map.of());
    }

    /** Tables that are too long for a terminal, and follow the figures. */
    default List<Digest.Block> pageTables() {
        return List.of();
    }

    /**
     * A result within another.
     *
     * @param prefix what the names of its figures start with
     * @param leading whether the summary of the whole has its main table
     */
    record Chapter(String title, String prefix, boolean leading, Outcome result, View view) {}

    /** The results that follow its main table. */
    default List<Chapter> chapters() {
        return List.of();
    }

    /** Whether a result that is not usable gets its figures too. */
    default boolean drawsUnusable() {
        return false;
    }
}
