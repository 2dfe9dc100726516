package org.rorqual.internal.model.vpa;

import java.util.List;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.SolvedOutputs;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.AgedWhales;
import org.rorqual.internal.model.capability.Diagnostics;
import org.rorqual.internal.model.capability.LabelledData;
import org.rorqual.internal.model.capability.Marginal;
import org.rorqual.internal.model.capability.OtherCoordinates;
import org.rorqual.internal.model.capability.OwnLimits;
import org.rorqual.internal.model.capability.PredictedSurveys;
import org.rorqual.internal.model.capability.SeriesScope;
import org.rorqual.internal.model.capability.Shaped;
import org.rorqual.internal.model.capability.Tabulated;
import org.rorqual.internal.model.capability.VanishingSlopes;
import org.rorqual.internal.model.capability.Weights;
import org.rorqual.internal.model.vpa.hessian.VpaHessian;
import org.rorqual.internal.model.vpa.outputs.AgeingLimits;
import org.rorqual.internal.model.vpa.outputs.ShareLimits;
import org.rorqual.internal.model.vpa.outputs.SurveyPredictions;
import org.rorqual.internal.model.vpa.outputs.VpaDiagnostics;
import org.rorqual.internal.model.vpa.outputs.VpaDynamics;
import org.rorqual.internal.model.vpa.outputs.VpaTables;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.model.vpa.terms.Recruitment;
import org.rorqual.internal.model.vpa.terms.Surveys;
import org.rorqual.internal.model.vpa.terms.Terms;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Workload;
import org.rorqual.internal.solve.Straightening;
import org.rorqual.internal.solve.linear.BandMatrix;
import org.rorqual.internal.solve.linear.BandShape;
import org.rorqual.internal.solve.linear.BlockMatrix;
import org.rorqual.internal.solve.linear.HessianShape;
import org.rorqual.internal.solve.linear.ShapedHessian;

/** ADAPT-VPA as the analyses see it. Offers the class for each job. */
final class VpaWorkspace extends Workspace implements Marginal {
    private final VpaParts parts;
    private final Cohorts cohorts;
    private final Terms terms;
    private final VpaPasses passes;
    private final @Nullable ResidualCoordinates residuals;
    private final VpaWeights weights;
    private final Observations observations;

    private final VpaHessian secondDerivatives;
    private final double[] spareGradient;

    VpaWorkspace(Vpa model) {
        parts = new VpaParts(model, registry);
        cohorts = parts.cohorts;
        terms = parts.terms;
        passes = new VpaPasses(parts, registry.size());
        residuals = parts.recruitment == null ? null : new ResidualCoordinates(passes, parts.recruitment);
        weights = parts.weights;
        observations = new Observations(parts.surveys, parts.fleets, parts.readTwice);

        secondDerivatives = new VpaHessian(parts, registry.size());
        spareGradient = new double[registry.size()];
        offerCapabilities();
        List<String> unheld = AgeingLimits.unheld(model);
        offer(Diagnostics.class, new VpaDiagnostics(parts, unheld));
        if (parts.shares.varying || !unheld.isEmpty()) {
            List<String> areas = model.problem().settings().areas();
            offer(
                    OwnLimits.class,
                    new AgeingLimits(unheld, parts.shares.varying ? new ShareLimits(parts, areas) : _ -> ""));
        }
        offer(LabelledData.class, () -> observations.data(model));
    }

    private void offerCapabilities() {
        Recruitment recruitment = parts.recruitment;
        Surveys surveys = parts.surveys;
        Calendar calendar = parts.calendar;
        offer(Weights.class, weights);
        offer(Shaped.class, this);
        offer(Tabulated.class, new VpaTables(parts));
        offer(PredictedSurveys.class, new SurveyPredictions(surveys));
        offer(
                SeriesScope.class,
                new SeriesScope(
                        recruitment == null
                                ? OptionalInt.of(calendar.year(calendar.firstCatch()))
                                : OptionalInt.empty(),
                        calendar.step()));
        if (recruitment != null) {
            offer(AgedWhales.class, new VpaDynamics(parts, recruitment));
        }
        if (surveys.closedForms() > 0) {
            offer(
                    SolvedOutputs.class,
                    new SolvedOutputs(
                            registry,
                            (first, second, _) -> first.equals(second) ? surveys.likelihood.qVariance(first) : 0,
                            () -> {}));
        }
        if (residuals != null) {
            offer(Straightening.class, residuals);
        }
        if (parts.jacobian == null) {
            offer(VanishingSlopes.class, parts.exhaustion);
        } else {
            offer(Marginal.class, this);
            if (residuals != null) {
                offer(OtherCoordinates.class, residuals::standardised);
            }
        }
    }

    @Override
    public double objective(double[] x, double[] gradient) {
        return passes.objective(x, gradient);
    }

    @Override
    public void hessian(double[] x, double[] hessian) {
        blockHessian(x).copyTo(hessian);
    }

    @Override
    public HessianShape hessianShape() {
        return secondDerivatives.shape();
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
        // A Hessian spends about as long in the kernels as ten gradients do.
        Kernels kernels = Dispatch.kernelsFor(Workload.COHORTS, 10 * cohorts.grid.size());
        passes.forwardThroughParts(x, 2, kernels);
        passes.forwardThroughReaders(x, kernels);
        if (residuals != null) {
            residuals.beforeHessian();
        }
        passes.backwardThroughReaders(spareGradient, kernels);
        passes.backwardThroughParts(spareGradient, kernels);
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
}
