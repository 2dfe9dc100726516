package org.rorqual.internal.model;

import java.util.Map;
import java.util.Objects;

/**
 * What a model that chooses among its own forms is told of each one's fit.
 *
 * @param values the reported quantities by name, in their order
 */
public record Estimates(boolean converged, double objective, Map<String, Double> values) {
    public double of(String name) {
        return Objects.requireNonNull(values.get(name), name);
    }
}
