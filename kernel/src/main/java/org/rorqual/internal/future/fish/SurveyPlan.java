package org.rorqual.internal.future.fish;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.rorqual.internal.fishery.Schedule;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.capability.Reassessment.Running;

/**
 * {@code trial.interval}, and with it which indices go on in a trial, and when.
 *
 * @param interval of every index that is still running; 0 for each one's usual gap
 * @param intervals of single indices or surveys, which go on even if they had ended
 * @param place where that was written
 */
public record SurveyPlan(int interval, Map<String, Integer> intervals, String place) {
    /** Takes the indices that the truth fits, and its last year. Says what becomes of each. */
    List<Running> going(List<Running> fitted, int lastYear, Preparation found) {
        List<String> able = fitted.stream()
                .filter(survey -> !survey.byPartialCatches())
                .map(Running::name)
                .toList();
        intervals
                .keySet()
                .forEach(name -> InputException.require(
                        able.contains(name)
                                || fitted.stream()
                                        .anyMatch(own -> own.survey().equals(name) && !own.byPartialCatches()),
                        place + " names '" + name + "', but the indices that can go on are "
                                + (able.isEmpty() ? "none" : Text.some(able))));
        List<Running> going = new ArrayList<>();
        List<String> stopped = new ArrayList<>();
        for (Running survey : fitted) {
            Schedule usual = survey.schedule();
            Integer own = intervals.getOrDefault(survey.name(), intervals.get(survey.survey()));
            if (!usual.isRunningIn(lastYear) && own == null) {
                stopped.add(survey.name() + " (ended in " + usual.latest() + ")");
            } else if (survey.byPartialCatches()) {
                stopped.add(survey.name() + " (from partial catches)");
                found.warnings.add(
                        "Index " + survey.name() + " stops in the trial, since its partial catches are not simulated.");
            } else {
                going.add(survey.every(own != null ? own : interval > 0 ? interval : usual.interval()));
            }
        }
        found.assumptions.put("indices that go on", going.isEmpty() ? "none" : words(going, lastYear));
        if (!stopped.isEmpty()) {
            found.assumptions.put("indices that stop", Text.some(stopped));
        }
        if (going.isEmpty()) {
            found.warnings.add(
                    "No index goes on past the data, so the trial's assessments learn of the stock from its catches alone.");
        }
        return going;
    }

    private static String words(List<Running> going, int lastYear) {
        return going.stream()
                .collect(Collectors.groupingBy(
                        survey -> survey.schedule().words(lastYear),
                        LinkedHashMap::new,
                        Collectors.mapping(Running::name, Collectors.toList())))
                .entrySet()
                .stream()
                .map(alike -> alike.getKey() + ": " + Text.some(alike.getValue()))
                .collect(Collectors.joining("; "));
    }
}
