package org.rorqual.internal.model.vpa.terms;

import org.rorqual.internal.model.vpa.state.Cohorts;

/**
 * Removals that are a weight. In the fitted ages, each aged fleet's are its total times the predicted shares by true age,
 * which a fit iterates to a fixed point.
 */
public final class ExpectedCatches {
    /** On the cohort grid. */
    public final double[] removals;

    private final double[] observed;
    private final double[] next;
    private final Cohorts cohorts;
    private final Compositions[] fleets;

    /** Takes the observed removals, and the copy of them that the model reads. */
    public ExpectedCatches(double[] observed, double[] removals, Cohorts cohorts, Compositions[] fleets) {
        this.observed = observed;
        this.removals = removals;
        this.cohorts = cohorts;
        this.fleets = fleets;
        next = new double[removals.length];
    }

    public void set(double[] values, int offset) {
        System.arraycopy(values, offset, removals, 0, removals.length);
        cohorts.setRemovals(removals);
    }

    /** Sets them from the current point, and returns their largest relative change. */
    public double update() {
        System.arraycopy(observed, 0, next, 0, next.length);
        for (Compositions fleet : fleets) {
            fleet.substituteExpectedCatches(next);
        }
        double change = 0;
        for (int i = 0; i < next.length; i++) {
            change = Math.max(change, Math.abs(next[i] - removals[i]) / (1 + removals[i]));
        }
        set(next, 0);
        return change;
    }
}
