package org.rorqual.internal.solve.marginal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.solve.Objective;

/**
 * An objective plus the Laplace term, with the random effects at their best, as a function of the fixed effects. Under a hold
 * there are two modes: the objective has its own, and the Laplace term stays at that of the joint density.
 */
final class Reduced {
    /** One evaluation. */
    static final class Point {
        /** All the parameters, at the objective's mode and at the joint density's. */
        final double[] x;

        final double[] free;
        final double[] slope;
        double value;
        double term;

        Point(int size, int effects) {
            x = new double[size];
            free = new double[size];
            slope = new double[effects];
        }

        void copy(Point other) {
            System.arraycopy(other.x, 0, x, 0, x.length);
            System.arraycopy(other.free, 0, free, 0, x.length);
            System.arraycopy(other.slope, 0, slope, 0, slope.length);
            value = other.value;
            term = other.term;
        }
    }

    final ChainedDensity density;
    private final Laplace laplace;
    private final ByTraces traces;
    private final int effects;
    private final double[] work;
    private @Nullable ModeSearch ownSearch;
    private @Nullable ModeSearch holding;

    Reduced(Laplace laplace) {
        this.laplace = laplace;
        traces = laplace.exact().orElseThrow();
        density = traces.density;
        effects = laplace.fixed.length;
        work = new double[laplace.mode.length];
    }

    /** Starts afresh. Equal bounds hold a random effect. */
    void begin(Objective objective, double[] lower, double[] upper) {
        boolean any = objective.holdsQuantities();
        for (int i = effects; i < lower.length; i++) {
            any |= lower[i] == upper[i];
        }
        ownSearch = any && ownSearch == null ? new ModeSearch(density) : ownSearch;
        holding = any ? ownSearch : null;
        for (int i = effects; holding != null && i < lower.length; i++) {
            holding.held[i] = lower[i] == upper[i];
        }
        forget();
    }

    void forget() {
        laplace.forget();
        if (holding != null) {
            holding.forget();
        }
    }

    /** Sets another point's random effects by the first-order move from the point last evaluated. */
    void predict(Point last, Point next) {
        System.arraycopy(next.x, 0, next.free, 0, effects);
        laplace.predict(next.free);
        for (int i = effects; i < next.x.length; i++) {
            next.x[i] =
                    holding == null ? next.free[i] : last.x[i] + (holding.held[i] ? 0 : next.free[i] - last.free[i]);
        }
    }

    /** Finds a point's modes to about this decrement, and its value and slopes. Returns whether they are finite. */
    boolean evaluate(Objective objective, Point at, double decrement) {
        at.term = laplace.value(at.free, density.hasJumps() ? Laplace.AT_MODE : decrement);
        if (Double.isNaN(at.term) || !laplace.differentiate()) {
            return false;
        }
        at.term += traces.remainder();
        Laplace.move(laplace.mode, 1, traces.search.step, at.free);
        if (holding != null) {
            return hold(objective, at, decrement);
        }
        System.arraycopy(at.free, 0, at.x, 0, at.x.length);
        at.value = laplace.jointValue() + at.term;
        for (int j = 0; j < effects; j++) {
            at.slope[j] = laplace.jointSlope(j) + laplace.slope[j];
        }
        return true;
    }

    /** Takes in new multipliers of the holds at the point last evaluated, whose Laplace term stays. */
    boolean hold(Objective objective, Point at, double decrement) {
        ModeSearch search = holding;
        if (search == null) {
            return true;
        }
        // The holds' own curvature is not in the Hessian, so the step that is left corrects only most of the slopes'
        // error.
        if (!search.find(objective, at.x, decrement / 1000)) {
            return false;
        }
        density.fillEdges(at.x, search.hessian);
        Arrays.fill(work, 0);
        search.hessian.addTimes(search.step, work);
        Laplace.move(at.x, 1, search.step, at.x);
        at.value = search.least() + at.term;
        for (int j = 0; j < effects; j++) {
            at.slope[j] = search.gradient[j] + work[j] + laplace.slope[j];
        }
        return true;
    }
}
