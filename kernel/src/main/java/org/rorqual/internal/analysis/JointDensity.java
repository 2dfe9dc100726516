package org.rorqual.internal.analysis;

import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.Marginal;
import org.rorqual.internal.solve.Objective;
import org.rorqual.internal.solve.linear.ShapedHessian;

/** A model's own objective at its present weights, without any hold. */
record JointDensity(Workspace workspace, Marginal marginal) implements Objective {
    @Override
    public double evaluate(double[] x, double[] gradient) {
        return workspace.objective(x, gradient);
    }

    @Override
    public void hessian(double[] x, double[] hessian) {
        workspace.hessian(x, hessian);
    }

    @Override
    public ShapedHessian shapedHessian(double[] x) {
        return marginal.shapedHessian(x);
    }

    @Override
    public double reweight() {
        return 0;
    }
}
