package org.rorqual.internal.infer;

import org.rorqual.internal.solve.Stop;

/**
 * A minimum, with all that a refit needs to start from it.
 *
 * @param holds the state of the constraints on derived quantities
 */
public record Solution(double[] x, double objective, Stop stop, double[] weights, double[] holds) {
    public boolean converged() {
        return stop == Stop.CONVERGED;
    }
}
