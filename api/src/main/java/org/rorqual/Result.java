package org.rorqual;

import java.util.List;
import java.util.Map;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.result.Json;

/** The outcome of an analysis: a JSON object and some tables, as docs/results.md describes them. Safe to read from any thread. */
public final class Result {
    private final Job.Done done;

    Result(Job.Done done) {
        this.done = done;
    }

    /** False if the fit did not converge, or no replicate, peel or scenario did. */
    public boolean usable() {
        return done.findings().usable();
    }

    /** What a reader of these results must know: bounds, rival optima, failed replicates. */
    public List<String> warnings() {
        return done.findings().warnings();
    }

    /** The JSON object, as the command line prints it. */
    public String json() {
        return Json.write(done.tree());
    }

    /**
     * A number of the JSON object, as in {@code number("estimates", "M", "value")}; NaN where the object has null.
     *
     * @param path keys, with positions in lists as text, counting from "0"
     * @throws IllegalArgumentException if there is no number there
     */
    public double number(String... path) {
        Object value = done.tree();
        for (String key : path) {
            value = value instanceof List<?> list && key.matches("\\d{1,9}") && Integer.parseInt(key) < list.size()
                    ? list.get(Integer.parseInt(key))
                    : value instanceof Map<?, ?> map ? map.get(key) : null;
        }
        if (value instanceof Number number) {
            return number.doubleValue();
        }
        throw new InputException("the result has no number at " + String.join(" / ", path));
    }

    public List<String> tableNames() {
        return done.findings().tables().stream().map(Table::name).toList();
    }

    /**
     * The rows of a table, each a map from column to a string, boolean or number. NaN marks a missing number.
     *
     * @throws IllegalArgumentException if there is no such table
     */
    public List<Map<String, Object>> table(String name) {
        return done.findings().tables().stream()
                .filter(table -> table.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "the result has no table '" + name + "'; it has " + String.join(", ", tableNames())))
                .records();
    }
}
