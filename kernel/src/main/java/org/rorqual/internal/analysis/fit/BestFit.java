package org.rorqual.internal.analysis.fit;

import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.RefitCursor;
import org.rorqual.internal.analysis.Refitter;

/** The ensemble whose every member is the best fit. They fail if the fit did not converge. */
public record BestFit(Fit fitted, int size) implements Ensemble {
    @Override
    public Formulation formulation() {
        return fitted.formulation();
    }

    @Override
    public Cursor cursor() {
        Refitter at = fitted.refitter();
        String failure = fitted.best().converged() ? "" : fitted.reason();
        return new RefitCursor(at, size(), _ -> failure);
    }
}
