package org.rorqual.internal.solve;

/**
 * Coordinates y in which a model's curved valleys are straight. At their centre they agree with the parameters x to first
 * order, so a Hessian that was factored there serves both. They differ from x only in free parameters without bounds.
 * Allocates nothing.
 */
public interface Straightening {
    /** Centres them on the point last evaluated. Returns false if they would be the parameters themselves. */
    boolean centre(double[] x, double[] lower, double[] upper);

    /** Shifts them so that y is x at the point last evaluated. They keep the slopes of their centre, and so suit its Hessian. */
    void shiftTo(double[] x);

    /**
     * Fills x, evaluates the model there and returns its objective, or infinity. The gradient is left unfinished, and other
     * terms' gradients for x may be added to it.
     */
    double forward(double[] y, double[] x, double[] gradient);

    /** Finishes that gradient, as the one for y. */
    void backward(double[] gradient);

    /** At the centre, has the model give its Hessian for y, in which an objective has this gradient, until {@link #plainHessians}. */
    void straightHessians(double[] gradient);

    void plainHessians();
}
