package org.rorqual.internal.model.capability;

import org.rorqual.internal.solve.linear.HessianShape;
import org.rorqual.internal.solve.linear.ShapedHessian;

/** A Hessian whose structure makes it cheaper to factor than a dense one. */
public interface Shaped {
    HessianShape hessianShape();

    /** The Hessian in that structure, in a matrix that the next call overwrites. */
    ShapedHessian shapedHessian(double[] x);
}
