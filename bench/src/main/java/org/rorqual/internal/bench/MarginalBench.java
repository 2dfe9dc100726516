package org.rorqual.internal.bench;

import java.util.Arrays;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.MarginalEvaluator;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.ScenarioFits;
import org.rorqual.internal.solve.Stop;
import org.rorqual.model.Evaluator;

/** The I-stock's marginal likelihood, as bench/inference/timing.R times TMB's. */
@SuppressWarnings("NullAway.Init")
public class MarginalBench extends Timed {
    private static final int POINTS = 20;

    private Refitter at;
    private Evaluator evaluator;
    private double[] estimates;
    private double[] penalised;
    private double[] penalisedWeights;

    @Setup
    public void fit() {
        Formulation formulation = BenchModels.formulation("i-stock:marginal");
        Fit fitted = BenchModels.fit(formulation);
        Fit first = BenchModels.fit(BenchModels.formulation("i-stock"));
        at = fitted.refitter();
        evaluator = new MarginalEvaluator(fitted.refitter());
        estimates = Arrays.stream(formulation.model().fixedEffects())
                .mapToDouble(i -> fitted.best().x()[i])
                .toArray();
        penalised = ScenarioFits.startFrom(first.formulation(), first.best(), formulation);
        penalisedWeights = first.best().weights();
    }

    /** At points ever further from the estimates. TMB has M as its logarithm, and we as the first fixed effect. */
    @Benchmark
    @OperationsPerInvocation(POINTS)
    public double marginalGradient() {
        double sum = 0;
        for (int i = 1; i <= POINTS; i++) {
            double move = 1e-3 * i;
            double[] x = Arrays.stream(estimates).map(each -> each + move).toArray();
            x[0] = estimates[0] * StrictMath.exp(move);
            sum += evaluator.objective(x, new double[x.length]);
        }
        return sum;
    }

    /** From the penalised fit to the fixed point of the marginal one and lambda. */
    @Benchmark
    public double marginalFit() {
        System.arraycopy(penalised, 0, at.x, 0, penalised.length);
        at.weights.set(penalisedWeights);
        if (at.refit(null) != Stop.CONVERGED || Math.abs(at.objective() - 181.382) > 1e-3) {
            throw new IllegalStateException("the fit ended at " + at.objective());
        }
        return at.objective();
    }
}
