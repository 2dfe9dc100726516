package org.rorqual.internal.model.tuned;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.rorqual.internal.math.Largest;
import org.rorqual.internal.model.ClosedFormCovariance;
import org.rorqual.internal.model.ClosedForms;
import org.rorqual.internal.model.SolvedOutputs;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.Caveats;
import org.rorqual.internal.model.capability.Diagnostics;
import org.rorqual.internal.model.capability.Eased;
import org.rorqual.internal.model.capability.FishDynamics;
import org.rorqual.internal.model.capability.LabelledData;
import org.rorqual.internal.model.capability.LastYearOutputs;
import org.rorqual.internal.model.capability.OwnErrors;
import org.rorqual.internal.model.capability.PredictedSurveys;
import org.rorqual.internal.model.capability.Reassessment;
import org.rorqual.internal.model.capability.Runaway;
import org.rorqual.internal.model.capability.SeriesScope;
import org.rorqual.internal.model.capability.Tabulated;
import org.rorqual.internal.model.fish.FishOutputs;
import org.rorqual.internal.model.tuned.TunedProblem.Fitting;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Workload;
import org.rorqual.model.Parameter;

/**
 * Assembles the tuned VPA. With J the fit to the {@link Indices}:
 *
 * <pre>
 * objective = (1 - lambda) J + lambda sum k F^2 + links + unseen cohorts
 * </pre>
 *
 * The ridge's sum is over the parameters for F, but for those of {@link MeanRecruits}. The gradient is an adjoint. With so few parameters, the Hessian is had from
 * central differences of it.
 */
final class TunedWorkspace extends Workspace implements Eased {
    /** Well inside the rounding of a {@link Largest}. */
    private static final double STEP = 3e-7;

    private final TunedProblem problem;
    private final Fitting fitting;
    private final Stock stock;
    private final Fishing fishing;

    private final Indices indices;
    private final int indexValues;
    private final Links links;
    private final UnseenCohorts unseen;
    private final MeanRecruits meanRecruits;
    private final ExactCatches catches;
    private final List<String> names;
    private final double[] components;
    private final double[] moved;
    private final double[] spare;
    // A ratio that is given needs no second derivatives.
    private final boolean[] given;

    TunedWorkspace(TunedProblem problem) {
        this.problem = problem;
        fitting = problem.fitting();
        stock = new Stock(problem);
        fishing = new Fishing(problem, stock, registry);

        unseen = UnseenCohorts.of(problem);
        meanRecruits = new MeanRecruits(stock, unseen);
        var outputs = new FishOutputs(
                problem.fishery(), stock, fishing::formula, unseen::has, unseen.whyArbitrary(problem.firstYear()));
        outputs.registerReferencePoints(registry, false);
        indices = new Indices(problem, stock, fishing, registry);
        Arrays.stream(indices.all).forEach(own -> own.registerHolds(registry));
        indexValues = indices.size();
        catches = new ExactCatches(problem, stock, indexValues + meanRecruits.size());
        outputs.registerSeries(registry, problem.years());
        links = new Links(
                stock,
                fitting.selectivityLink() == null
                        ? 0
                        : fitting.selectivityLink().years());
        names = Stream.of(
                        "indices",
                        fitting.ridge() > 0 ? "ridge" : "",
                        fitting.recruitmentLink() == null ? "" : "recruitment_link",
                        fitting.selectivityLink() == null ? "" : "selectivity_link",
                        meanRecruits.size() == 0 ? "" : "unseen_cohorts")
                .filter(name -> !name.isEmpty())
                .toList();
        components = new double[names.size()];
        moved = new double[registry.size()];
        spare = new double[moved.length];
        given = new boolean[moved.length];
        List<Parameter> parameters = registry.parameters();
        for (int i = 0; i < given.length; i++) {
            given[i] = parameters.get(i).lower() == parameters.get(i).upper();
        }
        offerCapabilities(outputs);
    }

    private void offerCapabilities(FishOutputs outputs) {
        var tables = new TunedTables(problem, indices, outputs);
        offer(Tabulated.class, tables);
        offer(SeriesScope.class, outputs.scope());
        offer(PredictedSurveys.class, new IndexPredictions(indices, tables));
        offer(Diagnostics.class, new TunedDiagnostics(problem, stock, fishing, indices, outputs));
        offer(Runaway.class, new LastF(problem, stock, fishing));
        offer(Eased.class, this);
        offer(ClosedForms.class, indices);
        offer(Reassessment.class, new TunedReassessment(problem, stock, indices));
        offer(FishDynamics.class, outputs);
        offer(
                LabelledData.class,
                () -> Stream.concat(indices.data(problem.firstYear()).stream(), catches.data().stream())
                        .toList());
        offer(
                SolvedOutputs.class,
                new SolvedOutputs(registry, new ClosedFormCovariance(indices, registry.size()), () -> {}));
        // A sigma's is what the Hessian would give, had it not been replaced by its closed form.
        offer(OwnErrors.class, indices::sigmaError);
        offer(LastYearOutputs.class, TunedWorkspace::asOf);
        if (!whyNoLikelihood().isEmpty()) {
            offer(Caveats.class, Caveats.noLikelihood(whyNoLikelihood()));
        }
    }

    @Override
    public double objective(double[] x, double[] gradient) {
        Kernels kernels =
                Dispatch.kernelsFor(Workload.BACKCASTS, 4 * (stock.ages + indices.all.length) * problem.width());
        Arrays.fill(gradient, 0, moved.length, 0);
        if (!fishing.forward(x, kernels)) {
            return Double.POSITIVE_INFINITY;
        }
        stock.clear();
        int next = 0;
        components[next++] = (1 - fitting.ridge()) * indices.forward(kernels);
        indices.backward(1 - fitting.ridge(), kernels);
        if (fitting.ridge() > 0) {
            components[next++] = ridge(x, gradient);
        }
        if (fitting.recruitmentLink() != null) {
            components[next++] = links.recruitment(fitting.recruitmentLink());
        }
        if (fitting.selectivityLink() != null) {
            components[next++] = links.selectivity(fitting.selectivityLink());
        }
        if (meanRecruits.size() > 0) {
            components[next] = meanRecruits.terms();
        }
        fishing.backward(gradient);
        double total = 0;
        for (double component : components) {
            total += component;
        }
        indices.noteObjective(total);
        return Double.isFinite(total + gradient[0]) ? total : Double.POSITIVE_INFINITY;
    }

    private double ridge(double[] x, double[] gradient) {
        double sum = 0;
        for (int i = 0; i < fishing.freeAges.length; i++) {
            if (unseen.has(stock.last - fishing.freeAges[i])) {
                continue;
            }
            double term = fitting.ridge() * fitting.ridgeFactors()[fishing.freeAges[i]] * Elementary.exp(2 * x[i]);
            gradient[i] += 2 * term;
            sum += term;
        }
        return sum;
    }

    @Override
    public void hessian(double[] x, double[] hessian) {
        Arrays.fill(hessian, 0, moved.length * moved.length, 0);
        for (int i = 0; i < moved.length; i++) {
            addSlopesAt(x, i, -STEP, -1 / (4 * STEP), hessian);
            addSlopesAt(x, i, STEP, 1 / (4 * STEP), hessian);
        }
        objective(x, spare);
    }

    /** By forward differences. */
    @Override
    public void roughHessian(double[] x, double[] hessian) {
        Arrays.fill(hessian, 0, moved.length * moved.length, 0);
        for (int i = 0; i < moved.length; i++) {
            addSlopesAt(x, i, STEP, 1 / (2 * STEP), hessian);
        }
        objective(x, spare);
        for (int i = 0; i < moved.length; i++) {
            addSlopes(i, -1 / (2 * STEP), hessian);
        }
    }

    private void addSlopesAt(double[] x, int i, double move, double scale, double[] hessian) {
        if (!given[i]) {
            System.arraycopy(x, 0, moved, 0, moved.length);
            moved[i] += move;
            addSlopes(i, Double.isFinite(objective(moved, spare)) ? scale : Double.NaN, hessian);
        }
    }

    /** Adds the last gradient to a free parameter's row and column. */
    private void addSlopes(int i, double scale, double[] hessian) {
        int n = moved.length;
        for (int j = 0; j < n && !given[i]; j++) {
            hessian[i * n + j] += (given[j] ? 2 : 1) * scale * spare[j];
            hessian[j * n + i] += (given[j] ? 2 : 1) * scale * spare[j];
        }
    }

    @Override
    public void ease(double[] x) {
        objective(x, spare);
        stock.maxima.forEach(Largest::ease);
    }

    @Override
    public void sharpen() {
        stock.maxima.forEach(Largest::sharpen);
    }

    @Override
    public List<String> componentNames() {
        return names;
    }

    @Override
    public void components(double[] values) {
        System.arraycopy(components, 0, values, 0, components.length);
    }

    private String whyNoLikelihood() {
        if (problem.indices().isEmpty()) {
            return "an untuned VPA is fitted to no data";
        }
        return fitting.leastSquares()
                ? "a sum of squares is not a likelihood"
                : fitting.ridge() > 0 ? "an objective with a ridge is not a likelihood" : "";
    }

    @Override
    public int observations() {
        return catches.first() + catches.size();
    }

    @Override
    public void simulate(RandomGenerator random, double[] observations) {
        indices.simulate(random, observations);
        meanRecruits.simulate(random, observations, indexValues);
        catches.simulate(observations);
    }

    @Override
    public void observe(double[] observations) {
        indices.observe(observations);
        meanRecruits.observe(observations, indexValues);
        catches.observe(observations);
    }

    private static Optional<String> asOf(String scalar, int lastYear) {
        return scalar.startsWith("F_last.")
                ? Optional.of("F" + scalar.substring("F_last.".length()) + "[" + lastYear + "]")
                : Optional.of(scalar).filter(name -> !name.equals("F_last") && !name.equals("Fcurrent"));
    }
}
