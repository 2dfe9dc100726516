package org.rorqual.internal.model.survey;

import java.util.List;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.stock.Abundance;
import org.rorqual.internal.stock.Survey;

/** What ADAPT-VPA and BALEEN II both ask of abundance estimates. */
public final class SurveyChecks {
    private SurveyChecks() {}

    /** The estimates, for a model that has no school sizes. */
    public static List<Survey> whole(List<Abundance> estimates, Specification.Notes notes) {
        estimates.stream()
                .filter(each -> !each.school().isEmpty())
                .findFirst()
                .ifPresent(each ->
                        notes.problem(each.place() + ": this model takes whole estimates, not ones by school size"));
        return estimates.stream().map(Abundance::survey).toList();
    }

    public static void requireYears(List<Abundance> estimates, int first, int last, Specification.Notes notes) {
        for (Abundance each : estimates) {
            if (each.year() < first || each.year() > last) {
                notes.problem(each.place() + ": the survey of " + each.year() + " is "
                        + (each.year() < first
                                ? "before the model's first year, " + first
                                : "after the model's last year, " + last));
            }
        }
    }
}
