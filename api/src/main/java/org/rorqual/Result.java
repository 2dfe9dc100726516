package org.rorqual;

import java.util.List;
import java.util.Map;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** The outcome of an analysis: a JSON object and some tables, as docs/results.md describes them. Safe to read from any thread. */
public final class Result {
    private final Outcome outcome;

    Result(Outcome outcome) {
        this.outcome = outcome;
    }

    /** False if the fit did not converge, or no replicate, peel or scenario did. */
    public boolean usable() {
        return outcome.usable();
    }

    /** What a reader of these results must know: bounds, rival optima, failed replicates. */
    public List<String> warnings() {
        return outcome.warnings();
    }

    /** How the data or the field's convention settled each doubt about the input. */
    public List<String> assumed() {
        return Json.asList(outcome.tree().get("assumed")).stream()
                .map(each -> outcome.voice().say(each.toString()))
                .toList();
    }

    /** The JSON object, as the command line prints it. */
    public String json() {
        return outcome.json();
    }

    /**
     * A number of the JSON object, as in {@code number("estimates", "M", "value")}; NaN where the object has null.
     *
     * @param path keys, with positions in lists as text, counting from "0"
     * @throws IllegalArgumentException if there is no number there
     */
    public double number(String... path) {
        return outcome.number(path);
    }

    public List<String> tableNames() {
        return outcome.tableNames();
    }

    /**
     * The rows of a table, each a map from column to a string, boolean or number. NaN marks a missing number.
     *
     * @throws IllegalArgumentException if there is no such table
     */
    public List<Map<String, Object>> table(String name) {
        return outcome.table(name);
    }
}
