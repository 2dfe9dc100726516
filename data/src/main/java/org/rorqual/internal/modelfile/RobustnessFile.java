package org.rorqual.internal.modelfile;

import java.util.NavigableMap;
import org.rorqual.internal.future.whale.Robustness;
import org.rorqual.internal.future.whale.Sightings;
import org.rorqual.internal.math.Polyline;

/** Reads the keys of a whale stock's {@code [trial]} that say what goes wrong. Each is a number, or a table of years. */
record RobustnessFile(Section trial, int adviceYear) {
    /** Years this far from the advice year are counted in another way: from 0, say, for a stock with calendar years. */
    private static final int FAR = 1000;

    /** Takes the usual CV, and the share of the true one that the rule is told unless the file says otherwise. */
    Sightings.Errors errors(double usualCv, double toldShare) {
        Polyline cv = line(trial, "survey_cv", usualCv, 1e-3, 5);
        return new Sightings.Errors(
                line(trial, "survey_bias", 1, 0.01, 100),
                cv,
                trial.has("told_cv") ? line(trial, "told_cv", usualCv, 1e-3, 5) : cv.times(toldShare));
    }

    Robustness read() {
        Section catastrophe = trial.section("catastrophe");
        if (trial.has("catastrophe")) {
            catastrophe.require("chance", "that of a catastrophe in each year, such as 0.02");
            catastrophe.require("survival", "the share of the stock that one leaves, such as 0.5");
        }
        return new Robustness(
                adviceYear,
                line(trial, "capacity", 1, 0.01, 100),
                line(trial, "productivity", 1, 0, 100),
                line(catastrophe, "chance", 0, 0, 1),
                line(catastrophe, "survival", 1, 0.01, 1),
                line(trial, "unreported", 0, -0.99, 100),
                line(trial, "unreported_past", 0, -0.99, 100));
    }

    private Polyline line(Section section, String key, double neutral, double least, double most) {
        if (!section.has(key)) {
            return Polyline.constant(neutral);
        }
        NavigableMap<Integer, Double> knots =
                section.byYear(key, neutral, (table, name) -> table.number(name, neutral, least, most));
        if (knots.size() > 1 && (knots.lastKey() < adviceYear - FAR || knots.firstKey() > adviceYear + FAR)) {
            section.problem(
                    key,
                    "changes from " + knots.firstKey() + " to " + knots.lastKey()
                            + ", but the trial starts in the year " + adviceYear + "; count its years in the same way");
        }
        return Polyline.of(knots);
    }
}
