package org.rorqual.internal.solve.linear;

/** The factor of one {@link ShapedHessian}. */
public interface ShapedFactor extends Factor {
    /** Factors {@code matrix + shift I} over the free parameters; returns false if that is not positive definite. */
    boolean factor(boolean[] held, double shift);

    /** The logarithm of the determinant over the free parameters and the auxiliary variables. */
    double logDeterminant();
}
