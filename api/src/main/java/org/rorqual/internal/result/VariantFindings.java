package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.ScenarioFits.Outcome;
import org.rorqual.internal.model.Table;

/** Several fits side by side: the common part of a comparison and a retrospective. */
final class VariantFindings {
    final List<Map<String, Object>> fits = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    final Table trajectories;
    private final String label;

    /** Takes the name of the column that tells the fits apart. */
    VariantFindings(String label) {
        this.label = label;
        trajectories = Table.of("trajectories", label, "quantity", "at", "value");
    }

    /** Adds a fit, or a failure, after the keys that describe it. */
    void add(Outcome outcome, Map<String, Object> description) {
        Fit fitted = outcome.fitted();
        Map<String, Object> fit = new LinkedHashMap<>(description);
        fit.putAll(Json.object(
                "converged",
                false,
                "failure",
                outcome.failure(),
                "warnings",
                fitted == null ? List.of() : fitted.warnings()));
        if (!outcome.failure().isEmpty()) {
            warnings.add("The " + label + " '" + outcome.name() + "' failed: "
                    + outcome.failure().replace("\n", "; "));
        } else if (fitted != null) {
            Refitter at = fitted.refitter();
            fit.putAll(FitFindings.summary(fitted, at));
            fit.putAll(FitFindings.coverage(fitted.formulation().model()));
            FitFindings.addTrajectories(trajectories, outcome.name(), fitted, at);
            fitted.warnings().forEach(warning -> warnings.add(outcome.name() + ": " + warning));
        }
        fits.add(fit);
    }

    /** One row per fit: its own keys, the objective by component, then each estimate with its CV. */
    Table table(String name, List<String> keys, List<String> firstEstimates) {
        List<String> components = union("components", List.of());
        List<String> estimates = union("estimates", firstEstimates);
        List<String> columns = new ArrayList<>(keys);
        columns.addAll(List.of("converged", "failure", "objective"));
        components.forEach(component -> columns.add("objective." + component));
        estimates.forEach(estimate -> columns.addAll(List.of(estimate, estimate + ".cv")));
        Table table = Table.of(name, columns);
        for (Map<String, Object> fit : fits) {
            List<Object> cells = new ArrayList<>(columns.subList(0, keys.size() + 3).stream()
                    .map(key -> fit.getOrDefault(key, Double.NaN))
                    .toList());
            components.forEach(component ->
                    cells.add(Json.asNumber(Json.asObject(fit.get("components")).get(component))));
            Map<String, Object> own = Json.asObject(fit.get("estimates"));
            for (String estimate : estimates) {
                cells.add(Json.asNumber(Json.asObject(own.get(estimate)).get("value")));
                cells.add(Json.asNumber(Json.asObject(own.get(estimate)).get("cv")));
            }
            table.add(cells.toArray());
        }
        return table;
    }

    /** The keys that any fit has in one of its objects, those listed first. */
    List<String> union(String key, List<String> first) {
        List<String> all = fits.stream()
                .flatMap(fit -> Json.asObject(fit.get(key)).keySet().stream())
                .distinct()
                .toList();
        return Stream.concat(first.stream().filter(all::contains), all.stream())
                .distinct()
                .toList();
    }
}
