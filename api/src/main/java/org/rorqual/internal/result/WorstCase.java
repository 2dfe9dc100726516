package org.rorqual.internal.result;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the formulation whose largest RMSE over the truths is least. Worst cases compare only over the same truths. Those are
 * the ones under which the first formulation with the quantity was tested, and a formulation that lacks one of them is left out.
 */
public record WorstCase(String best, List<String> close, List<String> truths, Map<String, Double> rmse) {
    private record Rmse(double value, double error) {
        static final Comparator<Rmse> RISING = Comparator.comparingDouble(Rmse::value);

        /** Within two Monte Carlo errors, taken as independent. Shared data make the true error smaller. */
        boolean isCloseTo(Rmse other) {
            return !(Math.abs(value - other.value) > 2 * StrictMath.hypot(error, other.error));
        }
    }

    /** Takes the pairs, truth after truth. */
    static Map<String, WorstCase> byQuantity(List<CrossTestFindings.Pair> pairs, List<String> formulations) {
        Map<String, Map<String, Map<String, Rmse>>> errors = new LinkedHashMap<>();
        for (CrossTestFindings.Pair pair : pairs) {
            pair.summary().forEach((name, summary) -> {
                var rmse = new Rmse(summary.rmse(), summary.rmseError());
                if (!Double.isNaN(rmse.value)) {
                    errors.computeIfAbsent(name, _ -> new LinkedHashMap<>())
                            .computeIfAbsent(pair.fitted(), _ -> new LinkedHashMap<>())
                            .put(pair.truth(), rmse);
                }
            });
        }
        Map<String, WorstCase> all = new LinkedHashMap<>();
        errors.forEach((name, byFitted) -> all.put(name, of(byFitted, formulations)));
        return all;
    }

    private static WorstCase of(Map<String, Map<String, Rmse>> byFitted, List<String> formulations) {
        List<String> having =
                formulations.stream().filter(byFitted::containsKey).toList();
        List<String> truths =
                List.copyOf(byFitted.getOrDefault(having.getFirst(), Map.of()).keySet());
        Map<String, Rmse> worst = new LinkedHashMap<>();
        for (String fitted : having) {
            Map<String, Rmse> own = new LinkedHashMap<>(byFitted.getOrDefault(fitted, Map.of()));
            own.keySet().retainAll(truths);
            if (own.size() == truths.size()) {
                worst.put(fitted, own.values().stream().max(Rmse.RISING).orElseThrow());
            }
        }
        Map.Entry<String, Rmse> best = worst.entrySet().stream()
                .min(Map.Entry.comparingByValue(Rmse.RISING))
                .orElseThrow();
        List<String> close = worst.entrySet().stream()
                .filter(other -> !other.getKey().equals(best.getKey())
                        && other.getValue().isCloseTo(best.getValue()))
                .map(Map.Entry::getKey)
                .toList();
        Map<String, Double> values = new LinkedHashMap<>();
        worst.forEach((fitted, rmse) -> values.put(fitted, rmse.value));
        return new WorstCase(best.getKey(), close, truths, values);
    }
}
