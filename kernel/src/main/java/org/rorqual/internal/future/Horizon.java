package org.rorqual.internal.future;

import java.util.List;

/**
 * The table {@code [projection]}, as far as all stocks share it.
 *
 * @param start where each simulation takes its stock from: "fit", "normal", "bootstrap", "posterior" or "given"
 * @param percentiles from 0 to 100
 * @param note what the user wants said above the results; may be empty
 */
public record Horizon(
        int adviceYear,
        int lastYear,
        int simulations,
        String start,
        List<Double> percentiles,
        Amount limit,
        Amount target,
        String note) {
    public static final String FIT = "fit";
    public static final String NORMAL = "normal";
    public static final String BOOTSTRAP = "bootstrap";

    /** The iterations or the error that come with an assessment made elsewhere. */
    public static final String GIVEN = "given";

    public static final int MOST_SIMULATIONS = 10_000_000;

    public Horizon {
        percentiles = List.copyOf(percentiles);
    }

    public Horizon withLimit(Amount other) {
        return new Horizon(adviceYear, lastYear, simulations, start, percentiles, other, target, note);
    }
}
