package org.rorqual.internal.analysis.resample;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.OptimumSearch;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.fit.PredictionCache;
import org.rorqual.internal.analysis.interval.Intervals;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.solve.Covariance;
import org.rorqual.internal.solve.Stop;
import org.rorqual.internal.solve.linear.Factor;

/** Draws data from a fit and refits them in full, on one thread and without allocating. */
public final class ReplicateFitter {
    /** Stands at the last replicate's estimates. */
    public final Refitter refitter;

    private final double[] observations;
    private final @Nullable OptimumSearch search;
    private final PredictionCache.@Nullable Reader cache;

    public ReplicateFitter(Fit base, boolean searching) {
        Formulation formulation = base.formulation();
        refitter = new Refitter(formulation);
        observations = new double[formulation.model().observations()];
        search = searching ? refitter.search() : null;
        PredictionCache shared = base.cache();
        cache = shared == null ? null : shared.new Reader(refitter);
    }

    /**
     * Runs one replicate and returns why it failed, or an empty string.
     *
     * @param source a workspace that stands at {@code from}
     * @param factor the factored Hessian there
     */
    public String run(Workspace source, Solution from, Factor factor, RandomGenerator random) {
        try {
            source.simulate(random, observations);
        } catch (NoResultException failure) {
            return String.valueOf(failure.getMessage());
        }
        return refit(observations, from, factor);
    }

    /** Fits data that were drawn elsewhere, and returns why that failed, or an empty string. */
    public String refit(double[] data, Solution from, Factor factor) {
        refitter.workspace.observe(data);
        Stop stop = cache == null ? refitNear(from, factor) : cache.refit(from);
        if (stop == Stop.CONVERGED && search != null) {
            Solution local = refitter.solution();
            stop = search.lowest(local).equals(local) ? stop : refitter.refit(null);
        }
        return stop == Stop.CONVERGED ? "" : stop.reason();
    }

    /**
     * The 95% limits that a fit would print for some data, at whose optimum the refitter stands.
     *
     * @param whole whether to search for rival optima and run any profiles, as a fit does
     */
    Intervals intervals(double[] data, Covariance covariance, boolean whole) {
        if (!whole || !refitter.formulation.isCalibrated()) {
            return new Intervals(refitter, covariance, 0.95);
        }
        RunControl run = RunControl.quiet(1);
        return Intervals.of(Fitter.about(refitter.formulation.observing(data), refitter.solution(), run), 0.95, run);
    }

    /** The data that {@link #run} last drew. */
    double[] drawn() {
        return observations;
    }

    private Stop refitNear(Solution from, Factor factor) {
        refitter.moveTo(from);
        return refitter.refitSimulated(factor);
    }
}
