package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;

/** Several fits side by side: the common part of a comparison and a retrospective. */
final class VariantFindings {
    private final List<Fitted> fits = new ArrayList<>();
    private final List<String> failures = new ArrayList<>();
    private final Map<String, List<String>> warned = new LinkedHashMap<>();
    final Table trajectories;
    private final String label;

    /** Takes the name of the column that tells the fits apart. */
    VariantFindings(String label) {
        this.label = label;
        trajectories = Table.of("trajectories", label, "quantity", "at", "value");
    }

    /** Adds a fit, or a failure. */
    Fitted add(String name, FitRecord record) {
        Fitted fit = record.fit();
        if (fit.failure().isEmpty()) {
            record.trajectories().forEach(point -> trajectories.add(name, point.quantity(), point.at(), point.value()));
            fit.warnings()
                    .forEach(warning -> warned.computeIfAbsent(warning, _ -> new ArrayList<>())
                            .add(name));
        } else {
            failures.add(
                    "The " + label + " '" + name + "' failed: " + fit.failure().replace("\n", "; "));
        }
        fits.add(fit);
        return fit;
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

    /** One row per fit: some of its own cells, the objective by component, then each estimate with its CV. */
    Table table(String name, List<String> keys, List<Map<String, Object>> own, List<String> firstEstimates) {
        List<String> components = union(Fitted::components, List.of());
        List<String> estimates = union(Fitted::estimates, firstEstimates);
        List<String> columns = new ArrayList<>(keys);
        columns.addAll(List.of("converged", "failure", "objective"));
        components.forEach(component -> columns.add("objective." + component));
        estimates.forEach(estimate -> columns.addAll(List.of(estimate, estimate + ".cv")));
        Table table = Table.of(name, columns);
        for (int i = 0; i < fits.size(); i++) {
            Fitted fit = fits.get(i);
            List<Object> cells = new ArrayList<>();
            for (String key : keys) {
                cells.add(own.get(i).getOrDefault(key, Double.NaN));
            }
            cells.addAll(List.of(fit.converged(), fit.failure(), fit.objective()));
            components.forEach(component -> cells.add(fit.components().getOrDefault(component, Double.NaN)));
            estimates.stream().map(fit::estimate).forEach(each -> cells.addAll(List.of(each.value(), each.cv())));
            table.add(cells.toArray());
        }
        return table;
    }

    /** The keys that any fit has in one of its maps, those listed first. */
    List<String> union(Function<Fitted, Map<String, ?>> map, List<String> first) {
        List<String> all = fits.stream()
                .flatMap(fit -> map.apply(fit).keySet().stream())
                .distinct()
                .toList();
        return Stream.concat(first.stream().filter(all::contains), all.stream())
                .distinct()
                .toList();
    }
}
