package org.rorqual.internal.solve;

/** What the minimiser works on. Arrays may be longer than the number of parameters. */
public interface Objective {
    /** Returns the value, or infinity at an infeasible point, and fills the gradient. */
    double evaluate(double[] x, double[] gradient);

    /** The value alone, for an objective with {@link Walls}. */
    default double value(double[] x) {
        return evaluate(x, new double[x.length]);
    }

    void hessian(double[] x, double[] hessian);

    /** Updates the objective's own constants from the point last evaluated, and returns the largest change; NaN if they cannot settle. */
    double reweight();
}
