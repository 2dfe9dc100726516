package org.rorqual.internal.model.capability;

import org.rorqual.internal.solve.walls.Walls;

/** A feasible region with {@link Walls}. Newton's method beside them needs the second derivatives of any output that is held. */
public interface Walled extends CurvedOutputs {
    Walls walls();

    /** What the likelihood needs from the projection at the current point. It does not depend on the data. */
    double[] predictions();

    /** The objective for predictions that were made earlier; x gives the parameters that do not shape them. */
    double objectiveFor(double[] predictions, double[] x);
}
