package org.rorqual.internal.solve;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.solve.linear.Factor;

/** A minimiser within bounds. The bounds are read at each call, so the caller may change them in between. */
public interface Solver {
    /**
     * Moves {@code point} to a minimum, and leaves the objective evaluated there.
     *
     * @param start a factored Hessian from a similar problem, which may save computing one, or null
     */
    Stop minimise(Objective objective, double[] point, @Nullable Factor start, double tolerance);

    /** The decrement at which a fit to simulated data stops: about a thousandth of a standard error from its optimum. */
    default double simulatedTolerance() {
        return 1e-6;
    }

    /** What the solver adds to the objective, such as a Laplace term, where the last minimisation ended; infinity if undefined. */
    default double term() {
        return 0;
    }

    /** The same at any point. The objective must be evaluated anew afterwards. */
    default double termAt(double[] point) {
        return 0;
    }

    /** The factor that the last minimisation ended with, if another can start from it; valid until the next one ends. */
    @Nullable
    Factor factor();

    /** Makes a minimum the best start for the next minimisation, in which some fixed parameters will have moved. */
    void followTangent(Objective objective, double[] point, double[] move);

    /**
     * The covariance at a minimum, with whatever it rests on held.
     *
     * @param omitted each adds to a dense Hessian a term that the objective's own leaves out
     */
    Covariance covariance(Objective objective, double[] point, List<Consumer<double[]>> omitted)
            throws NoCovarianceException;
}
