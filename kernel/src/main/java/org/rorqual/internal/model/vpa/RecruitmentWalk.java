package org.rorqual.internal.model.vpa;

import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;

/**
 * A random walk on log recruitment, {@code sum (ln N[y, 1] - ln N[y - 1, 1])^2 / (2 sd^2)}, which separates the neighbouring
 * cohorts that grouped ages cannot. Reads the recruits, and hands its derivatives for them back to {@link Cohorts}.
 */
final class RecruitmentWalk implements Term {
    private final Cohorts cohorts;
    private final double precision;
    private final double[] logRecruits;
    private final double[] byLog;
    private final double[] byRecruits;
    private final Sensitivity sensitivity;
    private final GradientRow row;

    RecruitmentWalk(Cohorts cohorts, Sensitivity sensitivity, double sd) {
        this.sensitivity = sensitivity;
        row = sensitivity.newRow();
        this.cohorts = cohorts;
        precision = 1 / (sd * sd);
        logRecruits = new double[Lanes.pad(cohorts.grid.years())];
        byLog = new double[logRecruits.length];
        byRecruits = new double[logRecruits.length];
    }

    @Override
    public double forward(double[] x, Kernels kernels) {
        System.arraycopy(cohorts.scaled, cohorts.grid.cell(0, 0), logRecruits, 0, logRecruits.length);
        kernels.likelihood.log(logRecruits, logRecruits, logRecruits.length);
        double sum = 0;
        double later = 0;
        for (int y = cohorts.grid.years() - 1; y >= 0; y--) {
            double change = y > cohorts.firstEstimated ? logRecruits[y] - logRecruits[y - 1] : 0;
            sum += change * change;
            byLog[y] = precision * (change - later);
            later = change;
        }
        return precision * sum / 2;
    }

    @Override
    public void backward(double[] gradient, Kernels kernels) {
        for (int y = 0; y < cohorts.grid.years(); y++) {
            byRecruits[y] = byLog[y] / cohorts.recruits(y);
        }
        cohorts.addByRecruits(0, byRecruits, kernels.algebra);
    }

    @Override
    public void addHessian(HessianSum hessian) {
        for (int y = cohorts.firstEstimated; y < cohorts.grid.years(); y++) {
            sensitivity.add(row.clear(), 1 / cohorts.recruits(y), y, 0, 1);
            hessian.addSquare(-byLog[y], row);
            if (y > cohorts.firstEstimated) {
                hessian.addSquare(precision, sensitivity.add(row, -1 / cohorts.recruits(y - 1), y - 1, 0, 1));
            }
        }
    }
}
