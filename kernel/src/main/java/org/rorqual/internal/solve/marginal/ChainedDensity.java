package org.rorqual.internal.solve.marginal;

import org.rorqual.internal.solve.linear.ChainMatrix;
import org.rorqual.internal.solve.linear.ChainShape;
import org.rorqual.internal.solve.linear.SelectedInverse;

/** A joint density whose random effects are a chain, with the fixed effects as its border, and which has third derivatives. */
public interface ChainedDensity {
    ChainShape hessianShape();

    /** Whether H jumps at a corner of the density. A mode must then be exact, to be on the right side of it. */
    default boolean hasJumps() {
        return false;
    }

    /**
     * Moves each fixed effect that makes the chain very stiff, such as an SD near zero, to where it does not. Its slope has
     * vanished there, and a mode for other data is hard to find.
     *
     * @param least a point whose SDs are a further floor; x itself for none
     */
    default void loosen(double[] x, double[] least) {}

    /** Fills H, the second derivatives among the random effects. */
    void fillLinks(double[] x, ChainMatrix hessian);

    /** Fills those between a random and a fixed effect. */
    void fillEdges(double[] x, ChainMatrix hessian);

    /** Adds the gradient of {@code trace(S H) / 2} in all the parameters, with S constant. */
    void addTraceGradient(double[] x, SelectedInverse s, double[] gradient);

    ChainShape informationShape();

    /**
     * Fills a matrix that is never indefinite, and that leaves about the curvature of the marginal likelihood once the random
     * effects are eliminated.
     */
    void fillInformation(double[] x, ChainMatrix information);
}
