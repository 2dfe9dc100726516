package org.rorqual.internal.solve;

/**
 * Coordinates y in which a model's curved valleys are straight. At their centre they agree with the parameters x to first
 * order, so a Hessian that was factored there serves both. They differ from x only in free parameters without bounds.
 * Allocates nothing.
 */
public interface Straightening {
    /** Centres them on the point last evaluated. Returns false if they would be the parameters themselves. */
    boolean centre(double[] x, double[] lower, double[] upper);

    /** Fills x; returns false for a y that no x has. The model must then be evaluated at that x. */
    boolean toParameters(double[] y, double[] x);

    /** After that evaluation, turns any gradient for x into the gradient for y. */
    void pullBack(double[] gradient);

    /** At the centre, has the model give its Hessian for y, in which an objective has this gradient, until {@link #plainHessians}. */
    void straightHessians(double[] gradient);

    void plainHessians();
}
