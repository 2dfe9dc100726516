package org.rorqual.internal.analysis;

import java.util.Comparator;
import java.util.List;
import org.rorqual.internal.solve.Stop;

/**
 * A minimum, with all that a refit needs to start from it.
 *
 * @param holds the state of the constraints on derived quantities
 * @param objection any reason to set this optimum aside
 */
public record Solution(
        double[] x,
        double objective,
        Stop stop,
        double[] weights,
        List<HeldQuantity.State> holds,
        Objection objection) {
    /** A reason to set an optimum aside. One that rests on a model's safeguard is worse than one that a user does not admit. */
    public record Objection(int gravity, String reason) {
        public static final Objection NONE = new Objection(0, "");

        public boolean isGraverThan(Objection other) {
            return gravity > other.gravity;
        }
    }

    /** The lighter objection comes first, then the lower objective. */
    public static final Comparator<Solution> BEST_FIRST = Comparator.comparingInt(
                    (Solution solution) -> solution.objection.gravity())
            .thenComparingDouble(Solution::objective);

    public boolean setAside() {
        return objection.gravity() > 0;
    }

    /** Whether this has converged, is no more objectionable than another, and is lower by a margin or the other has failed. */
    public boolean beats(Solution other, double margin) {
        return converged()
                && (other.converged()
                        ? objection.gravity() <= other.objection.gravity() && objective < other.objective - margin
                        : !setAside());
    }

    /** This point as one that a branch may start from: a failed hold's multiplier is dropped. */
    public Solution asStart() {
        return new Solution(x, objective, Stop.CONVERGED, weights, converged() ? holds : List.of(), objection);
    }

    /** This point as one that is of no use, whether or not it is a minimum. */
    public Solution discarded() {
        return new Solution(x, objective, Stop.ABANDONED, weights, holds, objection);
    }

    public boolean abandoned() {
        return stop == Stop.ABANDONED;
    }

    public boolean converged() {
        return stop == Stop.CONVERGED;
    }
}
