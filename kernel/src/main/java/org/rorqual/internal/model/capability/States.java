package org.rorqual.internal.model.capability;

import java.util.random.RandomGenerator;

/** Random effects that are a process over the years. Each method changes them in x, and leaves the model's point undefined. */
public interface States {
    /** From their mode, draws them from the normal that has the Hessian there. Returns false if that is not positive definite. */
    boolean drawAboutMode(RandomGenerator random, double[] x);

    /** Draws them from their process, with no regard to the data. The first year's have no density, and stay. */
    void redraw(RandomGenerator random, double[] x);

    /** Writes the states that the last simulated data were drawn about, and returns whether those were redrawn. */
    boolean redrawn(double[] x);

    /** Fills x from a point of a model with the same fixed effects and fewer years. The further years have their expected states. */
    void extend(double[] shorter, double[] x);
}
