package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.ScenarioFits;
import org.rorqual.internal.analysis.fit.ScenarioFits.Outcome;

/** The findings of a comparison of scenarios. */
public final class CompareFindings {
    private CompareFindings() {}

    /**
     * Sets the scenarios side by side.
     *
     * @param outcomes the base case first
     * @param report the statistics that the model file asks for
     */
    public static Findings of(List<Outcome> outcomes, Map<String, String> descriptions, List<String> report) {
        var variants = new VariantFindings("scenario");
        List<Fit> founders = new ArrayList<>();
        for (Outcome outcome : outcomes) {
            Map<String, Object> description = Json.object(
                    "scenario", outcome.name(), "description", descriptions.getOrDefault(outcome.name(), ""));
            Fit fitted = outcome.fitted();
            if (fitted != null && outcome.failure().isEmpty()) {
                if (founders.stream().noneMatch(founder -> ScenarioFits.comparable(founder, fitted))) {
                    founders.add(fitted);
                }
                description.put(
                        "comparable_group",
                        1
                                + (int) founders.stream()
                                        .takeWhile(founder -> !ScenarioFits.comparable(founder, fitted))
                                        .count());
            }
            variants.add(outcome, description);
        }
        List<String> warnings = new ArrayList<>();
        if (founders.size() > 1) {
            warnings.add(
                    "Objectives are not comparable between groups: their data, weights or penalties differ. Compare them only within one comparable_group.");
        }
        warnings.addAll(variants.warnings);
        // Besides what the file asks for, show the estimates that only some scenarios have.
        Set<String> ofBase =
                Json.asObject(variants.fits.getFirst().get("estimates")).keySet();
        List<String> headline = variants.union("estimates", report).stream()
                .filter(name -> report.isEmpty() || report.contains(name) || !ofBase.contains(name))
                .toList();
        return new Findings(
                Json.object("headline", headline, "scenarios", variants.fits),
                List.of(
                        variants.table("comparison", List.of("scenario", "description", "comparable_group"), report),
                        variants.trajectories),
                warnings,
                !founders.isEmpty());
    }
}
