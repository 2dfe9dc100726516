package org.rorqual.internal.analysis;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.solve.Stop;
import org.rorqual.internal.solve.marginal.Laplace;
import org.rorqual.model.Evaluator;

/**
 * The marginal likelihood as a function of the fixed effects alone, as TMB shows it. The search for each mode starts from
 * the estimates, so a value does not depend on the calls before it.
 */
public final class MarginalEvaluator implements Evaluator {
    private final Workspace workspace;
    private final Laplace atEstimates;
    private final Laplace laplace;
    private final int[] fixed;
    private final double[] estimates;
    private final double[] x;
    private final double[] spare;
    private final boolean[] noneSkipped;
    private double term;

    /** Takes over a refitter that stands at the estimates. */
    public MarginalEvaluator(Refitter at) {
        workspace = at.workspace;
        estimates = at.x.clone();
        x = at.x.clone();
        spare = new double[x.length];
        noneSkipped = new boolean[x.length];
        laplace = at.terrain.integral().orElseThrow();
        atEstimates = laplace.copy();
        fixed = laplace.fixed;
        if (Double.isNaN(atEstimates.value(x)) || !atEstimates.differentiate()) {
            throw new NoResultException(Stop.NO_MODE.reason());
        }
    }

    @Override
    public double objective(double[] effects, double[] gradient) {
        term = laplace.forget().value(start(effects, true));
        term = Double.isNaN(term) ? laplace.value(start(effects, false)) : term;
        if (Double.isNaN(term) || !laplace.differentiate()) {
            Arrays.fill(gradient, 0, fixed.length, Double.NaN);
            return Double.POSITIVE_INFINITY;
        }
        for (int j = 0; j < fixed.length; j++) {
            gradient[j] = laplace.jointSlope(j) + laplace.slope[j];
        }
        System.arraycopy(laplace.mode, 0, x, 0, x.length);
        return workspace.objective(x, spare) + term;
    }

    private double[] start(double[] effects, boolean predicted) {
        System.arraycopy(estimates, 0, x, 0, x.length);
        for (int j = 0; j < fixed.length; j++) {
            x[fixed[j]] = effects[j];
        }
        if (predicted) {
            atEstimates.predict(x);
        }
        return x;
    }

    @Override
    public void hessian(double[] effects, double[] hessian) {
        if (!Double.isFinite(objective(effects, spare)) || !laplace.curvature(x, noneSkipped, true, hessian)) {
            Arrays.fill(hessian, 0, fixed.length * fixed.length, Double.NaN);
        }
        objective(effects, spare);
    }

    @Override
    public void components(double[] values) {
        workspace.components(values);
        values[workspace.componentNames().size()] = term;
    }

    /** A quantity is taken at the mode, which moves with the fixed effects. */
    @Override
    public double quantity(int index, int element, double weight, double @Nullable [] gradient) {
        Arrays.fill(spare, 0);
        double value = workspace.quantity(index, element, weight, gradient == null ? null : spare);
        for (int j = 0; gradient != null && j < fixed.length; j++) {
            gradient[j] += laplace.along(j, spare);
        }
        return value;
    }

    @Override
    public void simulate(RandomGenerator random, double[] observations) {
        workspace.simulate(random, observations);
    }

    @Override
    public void observe(double[] observations) {
        workspace.observe(observations);
    }
}
