package org.rorqual.internal.bench.stress;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rorqual.Result;
import org.rorqual.internal.result.Json;

/**
 * What one stock showed.
 *
 * @param misses wrong optima and limits that came without a word
 * @param flags answers that rorqual itself withheld or doubted
 * @param higher replicates and points of a table that are local optima, for which rorqual runs less than its whole search
 */
public record Verdict(List<String> misses, List<String> flags, List<String> higher) {
    /** Objectives that differ by less than this agree. */
    static final double TOLERANCE = 0.005;

    Verdict() {
        this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    /** Records a miss unless the condition holds. */
    void require(boolean condition, String what, double ours, double reference) {
        if (!condition) {
            misses.add(what + ": " + ours + " against " + reference);
        }
    }

    void compare(String what, double ours, double lowest) {
        if (ours > lowest + TOLERANCE) {
            higher.add(what + " is " + (float) (ours - lowest) + " above the lowest");
        }
    }

    /** Records any doubt that a result has of its own optimum, and returns whether it has none. */
    boolean trusts(List<String> warnings) {
        List<String> doubts = warnings.stream()
                .filter(warning -> warning.startsWith("The fit did not converge")
                        || warning.contains("not the lowest point")
                        || warning.contains("another optimum is lower")
                        || warning.contains("Some rises are negative"))
                .toList();
        flags.addAll(doubts);
        return doubts.isEmpty();
    }

    /** How one side of a profile ends, which is flagged if it failed. */
    String end(Result profile, String name, String side) {
        Map<String, Object> interval =
                Json.asObject(Json.read(profile.json(), "the result").get("interval"));
        String end = String.valueOf(interval.get(side + "_end"));
        if (end.equals("failed")) {
            flags.add(name + ", " + side + ": " + interval.get(side + "_reason"));
        }
        return end;
    }
}
