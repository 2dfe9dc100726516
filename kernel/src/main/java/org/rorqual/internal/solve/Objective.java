package org.rorqual.internal.solve;

import org.jspecify.annotations.Nullable;
import org.rorqual.internal.solve.linear.ShapedHessian;
import org.rorqual.internal.solve.walls.Walls;

/** What the minimiser works on. Arrays may be longer than the number of parameters. */
public interface Objective {
    /** Returns the value, or infinity at an infeasible point, and fills the gradient. */
    double evaluate(double[] x, double[] gradient);

    /** Evaluates a point at which the model has just given this objective: returns the whole, and adds any other terms' gradients. */
    default double complete(double objective, double[] x, double[] gradient) {
        return objective;
    }

    /** The value alone, for an objective with {@link Walls}. */
    default double value(double[] x) {
        return evaluate(x, new double[x.length]);
    }

    void hessian(double[] x, double[] hessian);

    /** The Hessian in the objective's one matrix, which the next call overwrites; null if it is better had dense. */
    default @Nullable ShapedHessian shapedHessian(double[] x) {
        return null;
    }

    /** Whether it has terms that hold derived quantities. */
    default boolean holdsQuantities() {
        return false;
    }

    /** Adds those terms' curvature to the model's own, and returns false if the shape has no room for it. */
    default boolean addHolds(double[] x, ShapedHessian hessian) {
        return true;
    }

    /**
     * Hears that the Hessian in use is that of this point. An objective in a {@link Straightening} then rewrites the point and its
     * gradient in new coordinates.
     *
     * @param borrowed whether it is the factor that the minimiser was started with
     */
    default void centre(double[] x, double[] gradient, boolean borrowed) {}

    /** Whether the minimum is a result, and not just a start for more work, so that a loose tolerance must not stop far from it. */
    default boolean wantsMinimum() {
        return false;
    }

    /** Whether to abandon a minimisation that needs another Hessian. */
    default boolean givesUp() {
        return false;
    }

    /** Updates the objective's own constants from the point last evaluated, and returns the largest change; NaN if they cannot settle. */
    double reweight();
}
