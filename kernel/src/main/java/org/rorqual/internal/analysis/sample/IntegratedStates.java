package org.rorqual.internal.analysis.sample;

import java.util.random.RandomGenerator;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Terrain;
import org.rorqual.internal.model.Coordinates;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.States;
import org.rorqual.internal.solve.marginal.Laplace;

/**
 * The Laplace likelihood of a model's fixed effects, with its states at their mode. Every search for that mode starts from the
 * prediction at one centre, so that a value depends on its point alone and a resumed chain has the same bits.
 */
final class IntegratedStates implements Coordinates {
    /** The decrement at the mode. It leaves an error of about 1e-6 in the log density. */
    private static final double NEAR_MODE = 1e-12;

    private final Workspace workspace;
    private final States states;
    private final Laplace centre;
    private final Laplace laplace;

    IntegratedStates(Workspace workspace, Formulation formulation, double[] point) {
        this.workspace = workspace;
        states = workspace.capabilities().find(States.class).orElseThrow();
        centre = Terrain.of(workspace, formulation).integral().orElseThrow();
        laplace = centre.copy();
        if (Double.isNaN(centre.value(point)) || !centre.differentiate()) {
            throw new NoResultException("the states have no mode within the priors' ranges; widen them");
        }
    }

    @Override
    public void fromParameters(double[] x, double[] y) {
        System.arraycopy(x, 0, y, 0, x.length);
    }

    @Override
    public double objective(double[] y, double[] x, double[] gradient) {
        System.arraycopy(y, 0, x, 0, x.length);
        centre.predict(x);
        double term = laplace.forget().value(x, NEAR_MODE);
        if (Double.isNaN(term) || !laplace.differentiate()) {
            return Double.POSITIVE_INFINITY;
        }
        System.arraycopy(laplace.mode, 0, x, 0, x.length);
        for (int j = 0; j < laplace.fixed.length; j++) {
            gradient[laplace.fixed[j]] = laplace.jointSlope(j) + laplace.slope[j];
        }
        return laplace.jointValue() + term;
    }

    /** Moves x from the mode to a draw of the states given its fixed effects, and evaluates the model there. */
    void draw(RandomGenerator random, double[] x, double[] spare) {
        if (!states.drawAboutMode(random, x)) {
            throw new NoResultException("the states of a draw have no normal approximation");
        }
        workspace.objective(x, spare);
    }
}
