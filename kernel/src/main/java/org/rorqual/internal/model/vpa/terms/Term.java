package org.rorqual.internal.model.vpa.terms;

import java.util.ArrayList;
import java.util.List;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.vpa.VpaProblem;
import org.rorqual.internal.model.vpa.hessian.HessianSum;
import org.rorqual.internal.model.vpa.hessian.Sensitivity;
import org.rorqual.internal.simd.Kernels;

/** One term of the objective. A name such as {@code byTotal} is the objective's derivative for that thing. */
public abstract class Term {
    /** A term's place in the model, in the order in which the components are reported and summed. */
    public enum Kind {
        /** The likelihood of some observations. */
        DATA,
        /** The penalty of a part that other terms read, and that they hand derivatives back to. */
        PART,
        /** The tie of the recruits to their parents. */
        STOCK_RECRUITMENT,
        /** What is added to the papers' objective, to identify the cohorts or to integrate them. */
        ADDITION
    }

    final Kind kind;
    final String name;
    final List<Dispersion> dispersions = new ArrayList<>();

    Term(Kind kind, String name) {
        this.kind = kind;
        this.name = name;
    }

    /** Gives the term an SD or concentration, which a density may estimate. */
    final Dispersion dispersion(Dispersion.Limits limits, double value, VpaProblem problem, Registry registry) {
        dispersions.add(new Dispersion(limits, value, problem, registry));
        return dispersions.getLast();
    }

    /** A term that is always 0 is not listed among the objective's components. */
    boolean isComponent() {
        return true;
    }

    /** Returns the term's value. What it reads must have been computed. */
    public abstract double forward(double[] x, Kernels kernels);

    /** Adds the derivatives for its own parameters to the gradient, and hands the others to the parts that it read. */
    public abstract void backward(double[] gradient, Kernels kernels);

    /** Adds its second derivatives, apart from those of the numbers at age, which {@link Sensitivity} adds for all terms. */
    public abstract void addHessian(HessianSum hessian);
}
