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

    /** The minima from one start about a solution, at its weights. Those over {@code margin} above it may be left out. */
    abstract List<Solution> from(int start, Solution centre, double margin);

    /** The minima from every start, on the run's threads and under the formulation's own holds. */
    public List<Solution> all(Solution centre, RunControl run) {
        List<Solution> found = new ArrayList<>();
        run.map(
                        STAGE,
                        starts(),
                        () -> new Refitter(refitter.formulation).search(),
                        (own, start) -> own.from(start, centre, HOPELESS))
                .forEach(found::addAll);
        return found;
    }

    /** The lowest converged solution of all starts, or the centre if none is lower. The refitter ends up standing there. */
    public abstract Solution lowest(Solution centre);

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
