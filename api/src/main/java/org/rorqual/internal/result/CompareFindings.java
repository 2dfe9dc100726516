package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Ranking.Rank;
import org.rorqual.internal.analysis.fit.ScenarioFits;
import org.rorqual.internal.analysis.fit.ScenarioFits.Outcome;
import org.rorqual.internal.model.Text;

/** The findings of a comparison of scenarios. */
public final class CompareFindings {
    private static final List<String> KEYS = List.of("scenario", "description", "comparable_group");
    private static final List<String> RANK_KEYS = List.of("aic", "delta_aic", "parameters", "not_ranked");

    private CompareFindings() {}

    /**
     * Sets the scenarios side by side.
     *
     * @param outcomes the base case first
     * @param ranks one for each outcome, or none if they were not ranked
     * @param report the statistics that the model file asks for
     */
    public static Findings of(
            List<Outcome> outcomes, List<Rank> ranks, Map<String, String> descriptions, List<String> report) {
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
            if (!ranks.isEmpty()) {
                description.putAll(rank(ranks.get(variants.fits.size()), ranks.getFirst()));
            }
            variants.add(outcome, description);
        }
        List<String> warnings = new ArrayList<>();
        List<String> unranked = ranks.stream()
                .filter(rank -> !rank.whyNot().isEmpty())
                .map(rank -> rank.outcome().name())
                .toList();
        if (!unranked.isEmpty()) {
            warnings.add("These cannot be ranked, and are fitted as the model file has them: " + Text.some(unranked)
                    + ". Their objectives say nothing about which is better; not_ranked gives each one's reason.");
        }
        if (ranks.isEmpty() && founders.size() > 1) {
            warnings.add(
                    "Objectives are not comparable between groups: their data, weights or penalties differ. Compare them only within one comparable_group, or use --rank.");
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
                        variants.table(
                                "comparison",
                                ranks.isEmpty()
                                        ? KEYS
                                        : Stream.concat(KEYS.stream(), RANK_KEYS.stream())
                                                .toList(),
                                report),
                        variants.trajectories),
                warnings,
                !founders.isEmpty());
    }

    private static Map<String, Object> rank(Rank rank, Rank base) {
        return Json.object(
                "aic",
                rank.aic(),
                "delta_aic",
                rank.aic() - base.aic(),
                "parameters",
                rank.whyNot().isEmpty() ? (Object) rank.parameters() : (Object) Double.NaN,
                "not_ranked",
                rank.whyNot());
    }
}
