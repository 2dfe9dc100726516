package org.rorqual.internal.infer;

import java.util.Comparator;
import org.rorqual.internal.solve.Stop;

/**
 * A minimum, with all that a refit needs to start from it.
 *
 * @param holds the state of the constraints on derived quantities
 * @param objection the model's reason to set this optimum aside; empty if it has none
 */
public record Solution(double[] x, double objective, Stop stop, double[] weights, double[] holds, String objection) {
    /** Optima without an objection come first, then the lower. */
    static final Comparator<Solution> BEST_FIRST =
            Comparator.comparing(Solution::setAside).thenComparingDouble(Solution::objective);

    public boolean setAside() {
        return !objection.isEmpty();
    }

    /** Whether this is a converged solution that the model accepts, lower than another by more than a margin. */
    boolean beats(Solution other, double margin) {
        return converged() && !setAside() && objective < other.objective - margin;
    }

    public boolean converged() {
        return stop == Stop.CONVERGED;
    }
}
