package org.rorqual.internal.model.vpa;

import org.rorqual.internal.simd.Kernels;

/** One term of the objective. A name such as {@code byTotal} is the objective's derivative for that thing. */
interface Term {
    /** Returns the term's value. What it reads must have been computed. */
    double forward(double[] x, Kernels kernels);

    /** Adds the derivatives for its own parameters to the gradient, and hands the others to the parts that it read. */
    void backward(double[] gradient, Kernels kernels);

    /** Adds its second derivatives, apart from those of the numbers at age, which {@link Sensitivity} adds for all terms. */
    void addHessian(HessianSum hessian);
}
