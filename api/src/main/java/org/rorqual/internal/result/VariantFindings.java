package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.fit.ScenarioFits.Outcome;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;

/** Several fits side by side: the common part of a comparison and a retrospective. */
final class VariantFindings {
    final List<Map<String, Object>> fits = new ArrayList<>();
    private final List<String> failures = new ArrayList<>();
    private final Map<String, List<String>> warned = new LinkedHashMap<>();
    final Table trajectories;
    private final String label;
    private final List<Map<String, Object>> tableCells = new ArrayList<>();

    /** Takes the name of the column that tells the fits apart. */
    VariantFindings(String label) {
        this.label = label;
        trajectories = Table.of("trajectories", label, "quantity", "at", "value");
    }

    /** Adds a fit, or a failure, after the keys that describe it. */
    void add(Outcome outcome, Map<String, Object> description) {
        add(outcome.name(), FitRecord.of(outcome, true), description, Map.of());
    }

    /** Also takes cells that the table has and the JSON object does not. */
    void add(String name, FitRecord record, Map<String, Object> description, Map<String, Object> cells) {
        Map<String, Object> fit = new LinkedHashMap<>(description);
        fit.putAll(record.json());
        if (record.failure().isEmpty()) {
            record.trajectories().forEach(point -> trajectories.add(name, point.quantity(), point.at(), point.value()));
            record.warnings()
                    .forEach(warning -> warned.computeIfAbsent(warning, _ -> new ArrayList<>())
                            .add(name));
        } else {
            failures.add("The " + label + " '" + name + "' failed: "
                    + record.failure().replace("\n", "; "));
        }
        fits.add(fit);
        tableCells.add(cells);
    }

    /** The failures, and then each warning once, after the fits that gave it unless all did. */
    List<String> warnings() {
        int fitted = fits.size() - failures.size();
        return Stream.concat(
                        failures.stream(),
                        warned.entrySet().stream()
                                .map(each -> (fitted > 1 && each.getValue().size() == fitted
                                                ? ""
                                                : Text.some(each.getValue()) + ": ")
                                        + each.getKey()))
                .toList();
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
        for (int i = 0; i < fits.size(); i++) {
            Map<String, Object> fit = new LinkedHashMap<>(fits.get(i));
            fit.putAll(tableCells.get(i));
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
