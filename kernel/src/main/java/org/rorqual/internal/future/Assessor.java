package org.rorqual.internal.future;

import java.util.function.Supplier;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.Workspace;

/** A formulation that a trial refits as its data grow. Thread-safe. */
public interface Assessor {
    /** One thread's fit to data of one length, which are changed in place. */
    interface Refit {
        Workspace workspace();

        /** A copy of the recorded fit's estimates, as this fit's parameters. */
        double[] start();

        /** Minimises from some parameters, and says whether it converged. If so, they and the workspace are at the solution. */
        boolean from(double[] parameters);
    }

    /** Its fit of the recorded data. */
    Basis basis();

    Advice advice();

    Specification.Case recorded();

    /** Binds longer data. */
    Supplier<Refit> refits(Specification.Case longer);
}
