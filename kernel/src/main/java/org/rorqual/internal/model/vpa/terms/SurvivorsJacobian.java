package org.rorqual.internal.model.vpa.terms;

import java.util.Arrays;
import org.rorqual.internal.model.vpa.hessian.GradientRow;
import org.rorqual.internal.model.vpa.hessian.HessianSum;
import org.rorqual.internal.model.vpa.hessian.Sensitivity;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;

/**
 * Recruitment has its density in {@code ln N[y, 1]}, but is integrated as log survivors. That change of variable adds
 * {@code sum (ln N[y, 1] - ln survivors[y])}, without which the integral is infinite. Reads the recruits, and hands its
 * derivatives for them back to {@link Cohorts}.
 */
public final class SurvivorsJacobian extends Term {
    private final Cohorts cohorts;
    private final Sensitivity sensitivity;
    private final GradientRow row;
    private final int count;
    private final double[] recruits;
    private final double[] present;
    private final double[] work;

    public SurvivorsJacobian(Cohorts cohorts, Sensitivity sensitivity) {
        super(Kind.ADDITION, "survivors_jacobian");
        this.cohorts = cohorts;
        this.sensitivity = sensitivity;
        row = sensitivity.newRow();
        count = cohorts.grid.years() - cohorts.firstEstimated;
        recruits = Lanes.ones(count);
        present = new double[recruits.length];
        Arrays.fill(present, 0, count, 1);
        work = new double[recruits.length];
    }

    @Override
    public double forward(double[] x, Kernels kernels) {
        System.arraycopy(cohorts.scaled, cohorts.grid.cell(cohorts.firstEstimated, 0), recruits, 0, count);
        System.arraycopy(cohorts.survivors, cohorts.grid.cohort(cohorts.firstEstimated, 0), work, 0, count);
        Arrays.fill(work, count, work.length, 1);
        kernels.algebra.divide(recruits, work, work, work.length);
        kernels.likelihood.log(work, work, work.length);
        return kernels.algebra.dot(work, present, work.length);
    }

    @Override
    public void backward(double[] gradient, Kernels kernels) {
        kernels.algebra.divide(present, recruits, work, work.length);
        cohorts.addByRecruits(cohorts.firstEstimated, work, kernels.algebra);
        for (int c = 0; c < count; c++) {
            gradient[c] -= 1;
        }
    }

    @Override
    public void addHessian(HessianSum hessian) {
        for (int c = 0; c < count; c++) {
            hessian.addSquare(-1, sensitivity.add(row.clear(), 1 / recruits[c], cohorts.firstEstimated + c, 0, 1));
            // Sensitivity has put the whole gradient on the diagonal, the direct part included.
            hessian.add(c, c, 1);
        }
    }
}
