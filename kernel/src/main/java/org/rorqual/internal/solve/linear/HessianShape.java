package org.rorqual.internal.solve.linear;

/** Where a model's Hessian can be other than zero. */
public sealed interface HessianShape permits BandShape, BlockShape, ChainShape {
    /** About the multiply-adds of one factorisation. */
    double work();

    /** About the memory of one matrix and its factor. */
    long bytes();
}
