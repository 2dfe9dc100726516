package org.rorqual.internal.model.vpa.terms;

import java.util.Optional;
import org.rorqual.internal.model.vpa.hessian.HessianSum;
import org.rorqual.internal.model.vpa.hessian.Sensitivity;
import org.rorqual.internal.simd.Kernels;

/** One term of the objective. A name such as {@code byTotal} is the objective's derivative for that thing. */
public interface Term {
    /** A term's place in the model, in the order in which the components are reported and summed. */
    enum Kind {
        /** The likelihood of some observations. */
        DATA,
        /** The penalty of a part that other terms read, and that they hand derivatives back to. */
        PART,
        /** The tie of the recruits to their parents. */
        STOCK_RECRUITMENT,
        /** What is added to the papers' objective, to identify the cohorts or to integrate them. */
        ADDITION
    }

    Kind kind();

    /** Its name among the objective's components; empty if it is always 0. */
    Optional<String> component();

    /** Returns the term's value. What it reads must have been computed. */
    double forward(double[] x, Kernels kernels);

    /** Adds the derivatives for its own parameters to the gradient, and hands the others to the parts that it read. */
    void backward(double[] gradient, Kernels kernels);

    /** Adds its second derivatives, apart from those of the numbers at age, which {@link Sensitivity} adds for all terms. */
    void addHessian(HessianSum hessian);

    /** Its SD or concentration, if it has one that a density may estimate. */
    Optional<Dispersion> dispersion();
}
