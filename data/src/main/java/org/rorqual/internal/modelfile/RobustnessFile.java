package org.rorqual.internal.modelfile;

import org.rorqual.internal.future.whale.Robustness;
import org.rorqual.internal.future.whale.Sightings;
import org.rorqual.internal.math.Polyline;

/** Reads the keys of a whale stock's {@code [trial]} that say what goes wrong. Each is a number, or a table of years. */
record RobustnessFile(Section trial) {
    /** Takes the usual CV, and the share of the true one that the rule is told unless the file says otherwise. */
    Sightings.Errors errors(double usualCv, double toldShare) {
        Polyline cv = line(trial, "survey_cv", usualCv, 1e-3, 5);
        return new Sightings.Errors(
                line(trial, "survey_bias", 1, 0.01, 100),
                cv,
                trial.has("told_cv") ? line(trial, "told_cv", usualCv, 1e-3, 5) : cv.times(toldShare));
    }

    Robustness read(int adviceYear) {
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

    private static Polyline line(Section section, String key, double neutral, double least, double most) {
        return section.has(key)
                ? Polyline.of(section.byYear(key, neutral, (table, name) -> table.number(name, neutral, least, most)))
                : Polyline.constant(neutral);
    }
}
