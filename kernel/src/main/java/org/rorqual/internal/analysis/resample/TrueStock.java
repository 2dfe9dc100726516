package org.rorqual.internal.analysis.resample;

import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.States;
import org.rorqual.model.Quantity.Range;

/**
 * The stock behind a simulated data set, for one thread. That is the fitted one, unless the model redraws its states. Each
 * replicate then has a stock of its own, and only its errors compare with the others', so an estimate is recorded as
 *
 * <pre>
 * fitted * estimate / true   for what is positive,   and otherwise   fitted + estimate - true
 * </pre>
 */
final class TrueStock {
    private final double[] x;
    private final double[] spare;
    private final @Nullable Workspace redrawn;

    TrueStock(Formulation formulation) {
        x = formulation.start();
        spare = new double[x.length];
        Workspace workspace = formulation.model().evaluator();
        redrawn = copyStates(workspace) ? workspace : null;
    }

    private boolean copyStates(Workspace source) {
        return source.capabilities()
                .find(States.class)
                .filter(own -> own.redrawn(x))
                .isPresent();
    }

    boolean isRedrawn() {
        return redrawn != null;
    }

    /** Moves to the stock that a workspace has just simulated from a point. */
    void follow(Workspace source, double[] point) {
        if (redrawn != null) {
            System.arraycopy(point, 0, x, 0, x.length);
            copyStates(source);
            redrawn.objective(x, spare);
        }
    }

    /** Takes the quantity's value at the point that was simulated from. */
    double of(NamedQuantity quantity, double fitted) {
        return redrawn == null ? fitted : quantity.at(redrawn, x);
    }

    /** The value that has the same error about the fitted stock as an estimate has about this one. */
    double carried(NamedQuantity quantity, double fitted, double estimate) {
        double truth = of(quantity, fitted);
        if (redrawn == null || truth == fitted) {
            return estimate;
        }
        return truth > 0 && fitted > 0 && (quantity.multiplicative() || quantity.range() == Range.POSITIVE)
                ? fitted * estimate / truth
                : fitted + estimate - truth;
    }
}
