package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.rorqual.internal.model.Coordinates;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.solve.BandMatrix;
import org.rorqual.internal.solve.BandShape;
import org.rorqual.internal.solve.BlockMatrix;
import org.rorqual.internal.solve.HessianShape;
import org.rorqual.internal.solve.ShapedHessian;

/** ADAPT-VPA as the analyses see it. Runs the passes over its parts, and hands each other request to the class for it. */
final class VpaWorkspace extends Workspace {
    private final VpaParts parts;
    private final Cohorts cohorts;
    private final Terms terms;
    private final VpaWeights weights;
    private final Observations observations;
    private final VpaDiagnostics diagnostics;
    private final VpaHessian secondDerivatives;
    private final double[] spareGradient;

    VpaWorkspace(Vpa model) {
        parts = new VpaParts(model, registry);
        cohorts = parts.cohorts;
        terms = parts.terms;
        weights = parts.weights;
        observations = new Observations(parts.surveys, parts.fleets);
        diagnostics = new VpaDiagnostics(parts);
        secondDerivatives = new VpaHessian(parts, registry.size());
        spareGradient = new double[registry.size()];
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
        parts.sensitivity.invalidate(kernels);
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
        if (parts.jacobian != null) {
            parts.jacobian.addDirect(gradient);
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
        return parts.jacobian != null;
    }

    @Override
    public Coordinates coordinates(boolean[] free) {
        return parts.recruitment == null || parts.jacobian == null
                ? super.coordinates(free)
                : new ResidualCoordinates(this, cohorts, parts.recruitment, free);
    }

    @Override
    public int predictedSurveys() {
        return parts.surveys.likelihood.size();
    }

    @Override
    public void predictSurveys(RandomGenerator random, double[] closedForms, double[] logEstimates) {
        parts.surveys.simulate(random, logEstimates);
    }

    @Override
    public boolean stranded() {
        return diagnostics.stranded();
    }

    @Override
    public boolean release(double[] x, double[] gradient) {
        return parts.exhaustion.revive(x, gradient);
    }

    @Override
    public int observations() {
        return observations.size();
    }

    @Override
    public void simulate(RandomGenerator random, double[] values) {
        observations.simulate(random, values);
    }

    @Override
    public void observe(double[] values) {
        // A simulated sample says nothing new about what was removed.
        weights.holdExpectedCatches();
        observations.observe(values);
    }

    @Override
    public OptionalInt totalsFrom() {
        return parts.recruitment == null
                ? OptionalInt.of(parts.calendar.year(parts.calendar.firstCatch()))
                : OptionalInt.empty();
    }

    @Override
    public double conditionalCovariance(String first, String second, int parameters) {
        return first.equals(second) && parts.surveys.closedForms() > 0 ? parts.surveys.likelihood.qVariance(first) : 0;
    }

    @Override
    public int step() {
        return parts.calendar.step();
    }

    @Override
    public List<Table> tables() {
        return new VpaTables(parts).all();
    }

    @Override
    public Set<String> summaryTables() {
        return Set.of("composition-fit");
    }

    @Override
    public String objection() {
        return diagnostics.objection();
    }

    @Override
    public List<String> warnings() {
        return diagnostics.warnings();
    }
}
