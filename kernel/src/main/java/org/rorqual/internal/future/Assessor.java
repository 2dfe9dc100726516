package org.rorqual.internal.future;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.Workspace;

/** A formulation that a trial refits as its data grow. Thread-safe. */
public interface Assessor {
    /** One thread's fit to data of one length, which are changed in place. */
    interface Refit {
        Workspace workspace();

        /** A copy of the recorded fit's estimates, as parameters that it can start from. */
        double[] start();

        /**
         * Minimises from the parameters of this fit, or of one to fewer years. If it converges, the workspace is at the solution, and
         * that is returned, in an array that the next call overwrites.
         */
        double @Nullable [] from(double[] parameters);
    }

    /** Its fit of the recorded data. */
    Basis basis();

    Advice advice();

    Specification.Case recorded();

    /** Binds longer data, to be read and not fitted. */
    Supplier<Workspace> workspaces(Specification.Case longer);

    /** Binds longer data. */
    Supplier<Refit> refits(Specification.Case longer);
}
