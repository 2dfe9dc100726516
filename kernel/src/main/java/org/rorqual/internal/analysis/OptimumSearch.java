package org.rorqual.internal.analysis;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.random.HaltonSequenceGenerator;

/** The search for other optima, on one refitter and under its holds. The model's {@link Terrain} chooses its kind. */
public abstract sealed class OptimumSearch permits DispersedSearch, WallSearch {
    /** Objectives closer than this belong to one optimum. */
    public static final double SAME = 1e-5;

    /** Rivals further above the best than this are dropped. */
    public static final double HOPELESS = 10;

    static final String STAGE = "Searching for optima";

    final Refitter refitter;

    OptimumSearch(Refitter refitter) {
        this.refitter = refitter;
    }

    /** The number of starts; none if the model searches over no free parameter. */
    abstract int starts();

    /** Where the starts end, at the centre's weights, on the run's threads and under the formulation's own holds. */
    public abstract List<Solution> all(Solution centre, RunControl run);

    /** The lowest converged solution of all starts, or the centre if none is lower. The refitter ends up standing there. */
    public abstract Solution lowest(Solution centre);

    /**
     * The same under holds that a fit lacked, where its search has already shown which basins there are.
     *
     * @param optima all that the fit found, the best first. No solution that is more objectionable than that one is returned
     */
    public abstract Solution lowestGiven(List<Solution> optima, Solution centre);

    /** The lowest of the centre and the basins that cost little to find: those along the control of a model with walls. */
    public abstract Solution lowestNearby(Solution centre);

    static Solution lower(Solution known, Solution other) {
        return other.beats(known, SAME) ? other : known;
    }

    /** A point of the Halton sequence, each of whose first parts covers the ranges evenly. */
    static double halton(int index, int base) {
        return new HaltonSequenceGenerator(1, new int[] {base}, null).skipTo(index + 1)[0];
    }

    /** The converged solutions that differ in their objective, best first; among equals the earliest is kept. */
    public static List<Solution> distinct(List<Solution> solutions) {
        List<Solution> kept = new ArrayList<>();
        for (Solution solution : solutions) {
            if (solution.converged()
                    && kept.stream().noneMatch(other -> Math.abs(other.objective() - solution.objective()) < SAME)) {
                kept.add(solution);
            }
        }
        kept.sort(Solution.BEST_FIRST);
        return kept;
    }
}
