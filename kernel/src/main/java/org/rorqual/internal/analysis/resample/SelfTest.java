package org.rorqual.internal.analysis.resample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.QuantityAxis;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.Widening;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.interval.Intervals;
import org.rorqual.internal.analysis.profile.ProfileBranch;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.solve.Covariance;

/**
 * Simulates from a fit, refits, and records whether each kind of 95% interval holds the true value. A row has
 * {@link #FIELDS} values for each quantity, and then the number of failed replicates of its bootstrap.
 */
public final class SelfTest implements SimulationStudy {
    /** The estimate; then 1, 0 or NaN (no interval) for the limits of a fit, the profile and the bootstrap. */
    public static final int FIELDS = 4;

    public static final String NESTED_FAILED = "nested_failed";

    public static final List<String> METHODS = List.of("hessian", "profile", "bootstrap");

    private final Fit fitted;
    private final long seed;
    private final int inner;
    private final boolean nestable;
    private final boolean searching;
    private final boolean profiling;
    private final List<NamedQuantity> measures;

    private final double[] asFitted;

    /** Takes the number of replicates of the bootstrap inside each simulation, and whether profiles are tested. */
    public SelfTest(Fit fitted, long seed, int inner, boolean profiling, boolean searching) {
        this.fitted = fitted;
        this.seed = seed;

        this.searching = searching;
        this.profiling = profiling;
        Refitter at = fitted.refitter();
        nestable = inner == 0 || at.capabilities.caveats().simulatesFromCurrentPoint();
        this.inner = nestable ? inner : 0;
        measures = fitted.formulation().reported().stream()
                .filter(measure -> fitted.formulation().isEstimand(measure)
                        && fitted.estimate(measure, at).status() != Fit.Status.CONSTANT)
                .toList();

        asFitted = measures.stream().mapToDouble(at::value).toArray();
    }

    /** The column that says whether a method's interval covered a quantity. */
    public static String coverage(String name, String method) {
        return name + "." + method + "_covers";
    }

    @Override
    public Layout layout() {
        List<String> columns = new ArrayList<>();
        Map<String, Double> base = new LinkedHashMap<>();
        for (int m = 0; m < asFitted.length; m++) {
            String name = measures.get(m).name();
            base.put(name, asFitted[m]);
            columns.add(name);
            METHODS.forEach(method -> columns.add(coverage(name, method)));
        }
        columns.add(NESTED_FAILED);
        return Layout.of(List.of(), columns, List.of(), base);
    }

    public boolean nestable() {
        return nestable;
    }

    @Override
    public IntFunction<Row> worker() {
        Workspace source = fitted.refitter().workspace;
        var outer = new ReplicateFitter(fitted, searching);
        var nested = new ReplicateFitter(fitted, false);
        var truth = new TrueStock(fitted.formulation());
        var random = new RandomStream();
        return key -> {
            String failure =
                    outer.run(source, fitted.best(), fitted.covariance().factor(), random.seek(seed, key));
            truth.follow(source, fitted.best().x());
            try {
                return failure.isEmpty() ? assess(key, outer, nested, truth, random) : Row.failed(key, failure);
            } catch (NoResultException problem) {
                return Row.failed(key, String.valueOf(problem.getMessage()));
            }
        };
    }

    private Row assess(
            int key, ReplicateFitter outer, ReplicateFitter nested, TrueStock truth, RandomGenerator random) {
        Refitter at = outer.refitter;
        Solution solution = at.solution();
        Covariance covariance = at.covariance();
        Intervals printed = outer.intervals(outer.drawn(), covariance, true);
        double[] values = new double[FIELDS * measures.size() + 1];
        double[] estimates =
                measures.stream().mapToDouble(at.standAt(solution)::value).toArray();
        double[] truths = new double[estimates.length];
        for (int m = 0; m < estimates.length; m++) {
            truths[m] = truth.of(measures.get(m), asFitted[m]);
            values[FIELDS * m] = truth.carried(measures.get(m), asFitted[m], estimates[m]);
        }
        double[][] replicates = new double[measures.size()][inner];
        int converged = 0;
        for (int b = 0; b < inner; b++) {
            if (nested.run(at.workspace, solution, covariance.factor(), random).isEmpty()) {
                truth.follow(at.workspace, solution.x());
                for (int m = 0; m < measures.size(); m++) {
                    replicates[m][converged] =
                            truth.carried(measures.get(m), estimates[m], nested.refitter.value(measures.get(m)));
                }
                converged++;
            }
        }
        values[values.length - 1] = inner - converged;
        var limits = new BootstrapLimits(at.standAt(solution), printed);
        for (int m = 0; m < measures.size(); m++) {
            at.standAt(solution);

            values[FIELDS * m + 1] = printed.of(measures.get(m)).covers(truths[m]);
            values[FIELDS * m + 3] = limits.of(measures.get(m), Arrays.copyOf(replicates[m], converged))
                    .covers(truths[m]);
            values[FIELDS * m + 2] = !profiling
                            || at.formulation.whyNotHeld(measures.get(m)).isPresent()
                            || !at.capabilities.caveats().whyNoLikelihood().isEmpty()
                            || !Fit.whyBiased(measures.get(m), at).isEmpty()
                    ? Double.NaN
                    : profileCovers(measures.get(m), truths[m], at, solution, covariance);
        }
        return new Row(
                key, "", String.join(Row.BETWEEN_BOUNDS, at.standAt(solution).onBound()), values, new float[0]);
    }

    private static double covers(double lower, double upper, double value) {
        return Double.isNaN(lower + upper) ? Double.NaN : lower <= value && value <= upper ? 1 : 0;
    }

    // The interval holds the truth exactly when the profile at the truth is under the level, so no limit is needed.
    private double profileCovers(
            NamedQuantity measure, double truth, Refitter at, Solution solution, Covariance covariance) {
        double rise = Widening.of(at).rise(0.95, 1);
        QuantityAxis axis = QuantityAxis.of(measure, at, covariance);
        Solution held = new ProfileBranch(List.of(axis), at, solution).at(truth);
        held = at.search().lowestNearby(held);
        at.release();
        return held.converged()
                ? covers(Double.NEGATIVE_INFINITY, rise, held.objective() - solution.objective())
                : Double.NaN;
    }
}
