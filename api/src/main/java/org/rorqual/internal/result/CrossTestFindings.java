package org.rorqual.internal.result;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** The findings of a cross-test, with the pairs truth after truth. */
public record CrossTestFindings(
        double level,
        Asked replicates,
        List<Entrant> formulations,
        Map<String, WorstCase> worstCase,
        List<Pair> pairs) {
    public record Asked(int requested) {}

    public record Entrant(String scenario, String description, String failure, Optional<Meanings> labels) {}

    public record Pair(
            String truth,
            String fitted,
            String notTested,
            int converged,
            int failed,
            Map<String, Long> failures,
            int onBound,
            Map<String, Long> bounds,
            double aicWins,
            double aicWinsError,
            String notRanked,
            Map<String, PairSummary> summary) {
        /** NaN if the pair lacks the quantity. */
        public double of(String name, ToDoubleFunction<PairSummary> statistic) {
            PairSummary own = summary.get(name);
            return own == null ? Double.NaN : statistic.applyAsDouble(own);
        }
    }
}
