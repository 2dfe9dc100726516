package org.rorqual.internal.solve.linear;

/** A symmetric matrix that stores only what its {@link HessianShape} allows. */
public sealed interface ShapedHessian permits BandMatrix, BlockMatrix, ChainMatrix {
    /** A factor that is tied to this matrix, and has not been computed yet. */
    ShapedFactor newFactor();

    /** Adds to the second derivative for two parameters or auxiliary variables, and so to its mirror image. */
    void add(int first, int second, double value);

    /** The second derivative for two parameters, apart from what eliminating an auxiliary variable adds. */
    double get(int first, int second);

    /** Adds {@code weight v v'} if the shape has room for it, and says whether it had. */
    boolean addSquare(double weight, double[] v);
}
