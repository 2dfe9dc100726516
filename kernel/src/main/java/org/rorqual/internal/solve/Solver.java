package org.rorqual.internal.solve;

import org.jspecify.annotations.Nullable;

/** A minimiser within bounds. The bounds are read at each call, so the caller may change them in between. */
public sealed interface Solver permits Minimiser, MarginalMinimiser, WallMinimiser {
    /**
     * Moves {@code point} to a minimum, and leaves the objective evaluated there.
     *
     * @param start a factored Hessian from a similar problem, which may save computing one, or null
     */
    Stop minimise(Objective objective, double[] point, @Nullable Factor start, double tolerance);
}
