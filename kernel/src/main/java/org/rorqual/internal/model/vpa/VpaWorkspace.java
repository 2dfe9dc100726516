package org.rorqual.internal.model.vpa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Coordinates;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.vpa.VpaProblem.Line;
import org.rorqual.internal.model.vpa.VpaProblem.Logistic;
import org.rorqual.internal.model.vpa.VpaProblem.Steps;
import org.rorqual.internal.model.vpa.VpaProblem.StockRecruitment;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.solve.BandMatrix;
import org.rorqual.internal.solve.BandShape;
import org.rorqual.internal.solve.BlockMatrix;
import org.rorqual.internal.solve.HessianShape;
import org.rorqual.internal.solve.ShapedHessian;

/** Assembles the parts of ADAPT-VPA and runs them in order. */
final class VpaWorkspace extends Workspace {
    private final Vpa model;
    private final Calendar calendar;
    private final Cohorts cohorts;
    private final Exhaustion exhaustion;
    private final Sensitivity sensitivity;
    private final Compositions[] fleets;
    private final AreaShares shares;
    private final Surveys surveys;
    private final @Nullable Recruitment recruitment;
    private final @Nullable SurvivorsJacobian jacobian;
    private final Terms terms;
    private final double[] spareGradient;
    private final VpaWeights weights;
    private final VpaHessian secondDerivatives;

    VpaWorkspace(Vpa model) {
        this.model = model;
        VpaProblem problem = model.problem();
        calendar = model.calendar();
        StockRecruitment settings = problem.stockRecruitment();
        double[] sizes = model.areaSizes();
        double size = Arrays.stream(sizes).sum();
        double rate = Survivorship.startingRate(calendar) * calendar.step();
        int adultClass = settings == null
                ? 1
                : (int) IntStream.range(0, calendar.ages())
                        .filter(a -> calendar.age(a) < settings.adultAge())
                        .count();

        Cohorts.register(calendar, settings != null, size * rate, registry);
        var survivorship = new Survivorship(
                problem.mortality(),
                calendar,
                settings == null || settings.capacityYears().size() < 2,
                registry);
        Capacity capacity = settings == null
                ? null
                : new Capacity(problem, settings, calendar, size * Elementary.exp(-rate * adultClass) / 2, registry);
        cohorts = new Cohorts(
                calendar, survivorship, adultClass, capacity == null ? -1 : capacity.firstLevel, model.oneAnimal());
        exhaustion = new Exhaustion(calendar, cohorts);
        sensitivity = new Sensitivity(cohorts);
        recruitment = settings == null || capacity == null
                ? null
                : new Recruitment(
                        problem, settings, calendar, model.fleets(), cohorts, capacity, sensitivity, registry);
        RecruitmentWalk walk = model.walkSd() > 0 ? new RecruitmentWalk(cohorts, sensitivity, model, registry) : null;
        jacobian = problem.density() == null ? null : new SurvivorsJacobian(cohorts, sensitivity);
        fleets = compositions(model, cohorts, sensitivity, registry);
        if (IntStream.range(1, fleets.length)
                .anyMatch(i -> fleets[i].data.first() < fleets[i - 1].data.first() + fleets[i - 1].data.columns())) {
            cohorts.expectSharedYears();
        }
        if (recruitment != null) {
            new Productivity(calendar, cohorts, recruitment).register(List.of(fleets), registry);
        }
        shares = new AreaShares(problem, calendar, Surveys.surveyedSteps(problem, calendar), sizes, registry);
        surveys = new Surveys(problem, calendar, cohorts, shares, sensitivity, registry);
        double[] removals = model.removals().clone();
        cohorts.setRemovals(removals);
        weights = new VpaWeights(
                problem,
                shares,
                surveys,
                fleets,
                problem.expectedCatches() ? new ExpectedCatches(model.removals(), removals, cohorts, fleets) : null,
                registry);
        registerTrajectories(removals);

        List<Term> all = new ArrayList<>(List.of(shares, surveys));
        all.addAll(List.of(fleets));
        Stream.<@Nullable Term>of(walk, recruitment, capacity, jacobian)
                .filter(Objects::nonNull)
                .forEach(all::add);
        terms = new Terms(all);
        spareGradient = new double[registry.size()];
        sensitivity.allocateRows(registry.size());
        secondDerivatives =
                new VpaHessian(cohorts, shares, capacity, sensitivity, terms, registry.size(), surveys.closedForms());
    }

    private static Compositions[] compositions(Vpa model, Cohorts cohorts, Sensitivity sensitivity, Registry registry) {
        Map<String, Integer> lines = new HashMap<>();
        List<Compositions> fleets = new ArrayList<>();
        for (FleetData fleet : model.fleets()) {
            AgeCurve selectivity = switch (fleet.sampling().selectivity()) {
                case Logistic form ->
                    new LogisticSelectivity(
                            fleet.name(), form, fleet.sampling().firstAge(), model.calendar(), registry);
                case Steps form -> {
                    Line line = form.line();
                    int parameter = line == null
                            ? -1
                            : lines.computeIfAbsent(
                                    line.owner(),
                                    owner -> StepSelectivity.registerLine(line, model.youngestOnLine(owner), registry));
                    yield new StepSelectivity(fleet.name(), form, parameter, model.calendar(), registry);
                }
            };
            registry.series(
                    "selectivity." + fleet.name(), model.calendar().ageLabels(), Role.DETAIL, selectivity::report);
            fleets.add(new Compositions(fleet, selectivity, cohorts, sensitivity));
        }
        return fleets.toArray(Compositions[]::new);
    }

    private void registerTrajectories(double[] removals) {
        VpaProblem problem = model.problem();
        var trajectories = new Trajectories(model.calendar(), cohorts, sensitivity);
        trajectories.registerNumbers(problem.areas(), shares, registry);
        if (recruitment != null) {
            trajectories.registerRecruitment(recruitment.capacity, registry);
        } else if (problem.adjustment() != null) {
            trajectories.registerAdjustment(problem.adjustment(), removals, registry);
        }
    }

    @Override
    public double objective(double[] x, double[] gradient) {
        cohorts.space.setOrder(1);
        return evaluate(x, gradient, Dispatch.kernelsFor(cohorts.grid.size()));
    }

    private double evaluate(double[] x, double[] gradient, Kernels kernels) {
        double total = forward(x, kernels);
        backwardThroughTerms(gradient, kernels);
        backwardThroughParts(gradient, kernels);
        return Double.isFinite(total) ? total : Double.POSITIVE_INFINITY;
    }

    /** From the parameters to the objective: the cohorts, shares and capacity, then the terms that read them. */
    double forward(double[] x, Kernels kernels) {
        sensitivity.invalidate(kernels);
        cohorts.forward(x, kernels);
        return terms.forward(x, kernels);
    }

    /** From the objective towards the parameters: the terms, which hand their derivatives to the parts that they read. */
    void backwardThroughTerms(double[] gradient, Kernels kernels) {
        Arrays.fill(gradient, 0, spareGradient.length, 0);
        terms.backwardThroughReaders(gradient, kernels);
    }

    /** From those parts to the parameters. */
    void backwardThroughParts(double[] gradient, Kernels kernels) {
        terms.backwardThroughParts(gradient, kernels);
        cohorts.backward(gradient, kernels);
        if (jacobian != null) {
            jacobian.addDirect(gradient);
        }
    }

    @Override
    public void hessian(double[] x, double[] hessian) {
        blockHessian(x).copyTo(hessian);
    }

    @Override
    public Optional<HessianShape> hessianShape() {
        return Optional.of(secondDerivatives.shape());
    }

    @Override
    public ShapedHessian shapedHessian(double[] x) {
        return secondDerivatives.shape() instanceof BandShape ? bandHessian(x) : blockHessian(x);
    }

    BlockMatrix blockHessian(double[] x) {
        return secondDerivatives.inBlocks(spareGradient, evaluateForHessian(x));
    }

    BandMatrix bandHessian(double[] x) {
        return secondDerivatives.inBand(spareGradient, evaluateForHessian(x));
    }

    private Algebra evaluateForHessian(double[] x) {
        // A Hessian is about as much work as ten gradients.
        Kernels kernels = Dispatch.kernelsFor(10 * cohorts.grid.size());
        cohorts.space.setOrder(2);
        evaluate(x, spareGradient, kernels);
        return kernels.algebra;
    }

    @Override
    public List<String> componentNames() {
        return terms.componentNames();
    }

    @Override
    public void components(double[] values) {
        terms.components(values);
    }

    @Override
    public double[] weights() {
        return weights.values();
    }

    @Override
    public void setWeights(double[] values) {
        weights.set(values);
    }

    @Override
    public double reweight() {
        return weights.update();
    }

    @Override
    public double[] dataWeights() {
        return weights.lambdas();
    }

    @Override
    public void holdDataWeights(double[] lambdas) {
        weights.holdLambdas(lambdas);
    }

    @Override
    public boolean isMarginal() {
        return jacobian != null;
    }

    @Override
    public Coordinates coordinates(boolean[] free) {
        return recruitment == null || jacobian == null
                ? super.coordinates(free)
                : new ResidualCoordinates(this, cohorts, recruitment, free);
    }

    @Override
    public int predictedSurveys() {
        return surveys.likelihood.size();
    }

    @Override
    public void predictSurveys(RandomGenerator random, double[] closedForms, double[] logEstimates) {
        surveys.simulate(random, logEstimates);
    }

    @Override
    public boolean stranded() {
        return jacobian == null && exhaustion.any();
    }

    @Override
    public boolean release(double[] x, double[] gradient) {
        return exhaustion.revive(x, gradient);
    }

    @Override
    public int observations() {
        return surveys.likelihood.size()
                + Arrays.stream(fleets).mapToInt(Compositions::size).sum();
    }

    @Override
    public void simulate(RandomGenerator random, double[] observations) {
        surveys.simulate(random, observations);
        int offset = surveys.likelihood.size();
        for (Compositions fleet : fleets) {
            fleet.simulate(random, observations, offset);
            offset += fleet.size();
        }
    }

    @Override
    public void observe(double[] observations) {
        // A simulated sample says nothing new about what was removed.
        weights.holdExpectedCatches();
        surveys.likelihood.observe(observations, 0);
        int offset = surveys.likelihood.size();
        for (Compositions fleet : fleets) {
            fleet.observe(observations, offset);
            offset += fleet.size();
        }
    }

    @Override
    public OptionalInt totalsFrom() {
        return recruitment == null ? OptionalInt.of(calendar.year(calendar.firstCatch())) : OptionalInt.empty();
    }

    @Override
    public double conditionalCovariance(String first, String second, int parameters) {
        return first.equals(second) && surveys.closedForms() > 0 ? surveys.likelihood.qVariance(first) : 0;
    }

    @Override
    public int step() {
        return calendar.step();
    }

    @Override
    public List<Table> tables() {
        List<Table> tables = new ArrayList<>(new VpaTables(model.calendar(), cohorts, List.of(fleets)).all());
        tables.add(surveys.likelihood.table());
        if (recruitment != null) {
            tables.addAll(List.of(recruitment.table(model.calendar()), recruitment.curve()));
        }
        return tables;
    }

    @Override
    public Set<String> summaryTables() {
        return Set.of("composition-fit");
    }

    @Override
    public String objection() {
        if (recruitment != null && recruitment.floored()) {
            return "its curve predicts recruitment under the floor";
        }
        return shares.degenerate() ? "an area's u is at its bound of 1, where its share can vanish at no cost" : "";
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (recruitment != null && recruitment.floored()) {
            warnings.add(
                    "The floor on predicted recruitment is active: in some year adult females far exceed the carrying capacity. K and MSYR then rest on the floor; let the capacity vary more, or add a knot.");
        }
        if (cohorts.initial != null && cohorts.initial.floored()) {
            warnings.add(
                    "The floor on survivors is active: a catch takes almost all of a cohort of the initial equilibrium, or more. The floor is one animal, so numbers in thousands reach it too soon unless numbers_aged is given.");
        }
        if (stranded()) {
            warnings.add("The catches take all of the cohorts recruited in " + Text.some(exhaustion.years())
                    + ": their survivors are at the limit of zero, and standard errors hold them there.");
        }
        warnings.addAll(terms.warnings());
        return warnings;
    }
}
