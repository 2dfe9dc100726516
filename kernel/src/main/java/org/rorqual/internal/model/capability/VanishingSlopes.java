package org.rorqual.internal.model.capability;

/** Parameters that can run so far towards a limit that their slopes vanish, and a solver stops short of the minimum. */
public interface VanishingSlopes {
    /** Whether any has at the current point. */
    boolean any();

    /** Moves back those that the gradient still pulls on; returns false if there are none. */
    boolean revive(double[] x, double[] gradient);
}
