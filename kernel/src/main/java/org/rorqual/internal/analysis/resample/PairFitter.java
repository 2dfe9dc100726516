package org.rorqual.internal.analysis.resample;

import java.util.Arrays;
import java.util.List;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Ranking;
import org.rorqual.internal.analysis.interval.Intervals;
import org.rorqual.internal.analysis.resample.CrossDesign.Target;
import org.rorqual.internal.model.NoResultException;

/** Fits one formulation of a cross-test to whichever truth's data, on one thread. */
final class PairFitter {
    /** The data to fit, in this formulation's layout. */
    final double[] data;

    private final Fit fitted;
    private final ReplicateFitter replicator;
    private final Refitter at;
    private final int parameters;
    private final boolean searching;

    PairFitter(Fit fitted, boolean searching) {
        this.fitted = fitted;
        this.searching = searching;
        data = new double[fitted.formulation().model().observations()];
        replicator = new ReplicateFitter(fitted, searching);
        at = replicator.refitter;
        parameters = Ranking.parameters(fitted);
    }

    /** A pair's row, as {@link CrossTest} describes it. Its AIC is at this fit's own weights. */
    Row fit(int key, List<Target> targets, TrueStock truth) {
        String failure =
                replicator.refit(data, fitted.best(), fitted.covariance().factor());
        if (!failure.isEmpty()) {
            return Row.failed(key, failure);
        }
        List<NamedQuantity> reported = fitted.formulation().reported();
        double[] values = new double[CrossTest.FIELDS + reported.size()];
        values[CrossTest.OBJECTIVE] = at.objective();
        values[CrossTest.AIC] = Ranking.aic(at.objective(), at, parameters);
        for (int i = 0; i < reported.size(); i++) {
            values[CrossTest.FIELDS + i] = at.value(reported.get(i));
        }
        for (Target target : targets) {
            int column = CrossTest.FIELDS + target.column();
            values[column] = truth.carried(target.same(), target.truth(), values[column]);
        }
        String bounds = String.join(Row.BETWEEN_BOUNDS, at.onBound());
        return new Row(key, "", bounds, values, covered(targets, truth, values.length));
    }

    private float[] covered(List<Target> targets, TrueStock truth, int length) {
        float[] covered = new float[length];
        Arrays.fill(covered, Float.NaN);
        if (!at.capabilities.caveats().whyNoLikelihood().isEmpty()) {
            return covered;
        }
        try {
            Intervals intervals = replicator.intervals(data, at.covariance(), searching);
            for (Target target : targets) {
                if (target.estimated()) {
                    covered[CrossTest.FIELDS + target.column()] =
                            (float) intervals.of(target.quantity()).covers(truth.of(target.same(), target.truth()));
                }
            }
        } catch (NoResultException noHessian) {
            // The estimates stand, and the summary counts the intervals that they lack.
        }
        return covered;
    }

    /** Fits some data for the AIC alone, which is NaN if the fit fails. Takes data weights to hold, or none to find its own. */
    double aic(double[] given, double[] dataWeights) {
        Solution from = fitted.best();
        if (dataWeights.length > 0) {
            at.weights.set(from.weights());
            at.weights.holdOfData(dataWeights);
            from = new Solution(
                    from.x(), from.objective(), from.stop(), at.weights.values(), from.holds(), from.objection());
        }
        return replicator.refit(given, from, fitted.covariance().factor()).isEmpty()
                ? Ranking.aic(at.objective(), at, parameters)
                : Double.NaN;
    }

    /** Those of the last fit. */
    double[] dataWeights() {
        return at.weights.ofData();
    }
}
