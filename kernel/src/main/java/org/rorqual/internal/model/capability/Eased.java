package org.rorqual.internal.model.capability;

/**
 * A model whose optimum can lie on a slight corner. The Hessian there holds an estimate to the corner, as if the data allowed
 * no other, so a covariance takes it with the corner spread out.
 */
public interface Eased {
    /** Spreads the corners that a point lies on over about an interval's width. The objective and its gradient there stay. */
    void ease(double[] x);

    /** Returns to the model as defined. */
    void sharpen();
}
