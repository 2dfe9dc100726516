package org.rorqual.internal.solve.linear;

/** A factored Hessian in which some parameters are held. Once factored it may be shared by threads. */
public interface Factor {
    boolean holds(int i);

    /** The elements in a row of the matrix. */
    int width();

    /** The size of a diagonal element of the matrix that was factored. */
    double diagonal(int i);

    /** Replaces x, of {@link Cholesky#padded} length, by {@code H^-1 x}. Elements of held parameters must be zero, and stay so. */
    void solve(double[] x);

    /** A new vector whose squares add up to {@code g' H^-1 g} over the free parameters. It is linear in g. */
    double[] whitened(double[] g);
}
