package org.rorqual.internal.analysis;

import java.util.List;
import java.util.stream.Stream;

/**
 * When a search may end before its last start. Each further optimum that turns up is a sign of more, so the best must have been
 * reached by a quota of starts for every one. The rule reads the ends in the order of their starts, so threads do not change it.
 */
final class Agreement {
    private static final int LEAST_QUOTA = 16;

    /** The quota is at least this part of the starts, so that asking for more makes any search surer. */
    private static final int PART = 8;

    private final Solution centre;
    private final int quota;

    Agreement(Solution centre, int starts) {
        this.centre = centre;
        quota = Math.max(LEAST_QUOTA, starts / PART);
    }

    boolean isReached(List<Solution> ends) {
        if (ends.size() < quota) {
            return false;
        }
        List<Solution> optima = OptimumSearch.distinct(
                Stream.concat(Stream.of(centre), ends.stream()).toList());
        if (optima.isEmpty()) {
            // As when the objective has no lower bound.
            return ends.stream().allMatch(end -> end.stop() == centre.stop());
        }
        Solution best = optima.getFirst();
        long rivals = optima.stream()
                .filter(other -> other.objective() < best.objective() + OptimumSearch.HOPELESS)
                .count();
        long agreeing = ends.stream()
                .filter(end -> end.converged() && Math.abs(end.objective() - best.objective()) < OptimumSearch.SAME)
                .count();
        return !best.setAside() && agreeing >= quota * rivals;
    }
}
