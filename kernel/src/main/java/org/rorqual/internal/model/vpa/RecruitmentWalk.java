package org.rorqual.internal.model.vpa;

import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;

/** A random walk on log recruitment, which separates the neighbouring cohorts that grouped ages cannot. */
final class RecruitmentWalk {
    private final Cohorts cohorts;
    private final double precision;
    private final double[] logRecruits;
    private final double[] byLog;

    RecruitmentWalk(Cohorts cohorts, double sd) {
        this.cohorts = cohorts;
        precision = 1 / (sd * sd);
        logRecruits = new double[Lanes.pad(cohorts.grid.years())];
        byLog = new double[logRecruits.length];
    }

    double evaluate(Kernels kernels) {
        System.arraycopy(cohorts.scaled, cohorts.grid.cell(0, 0), logRecruits, 0, logRecruits.length);
        kernels.likelihood().log(logRecruits, logRecruits, logRecruits.length);
        double sum = 0;
        double later = 0;
        for (int y = cohorts.grid.years() - 1; y >= 0; y--) {
            double change = y > cohorts.firstEstimated ? logRecruits[y] - logRecruits[y - 1] : 0;
            sum += change * change;
            byLog[y] = precision * (change - later);
            cohorts.byYear[cohorts.byRecruits + y] += byLog[y] / cohorts.recruits(y);
            later = change;
        }
        return precision * sum / 2;
    }

    void addHessian(Sensitivity sensitivity, Scratch scratch, HessianSum hessian) {
        for (int y = cohorts.firstEstimated; y < cohorts.grid.years(); y++) {
            GradientRow row = sensitivity.add(scratch.first.clear(), 1 / cohorts.recruits(y), y, 0, 1);
            hessian.addSquare(-byLog[y], row);
            if (y > cohorts.firstEstimated) {
                hessian.addSquare(precision, sensitivity.add(row, -1 / cohorts.recruits(y - 1), y - 1, 0, 1));
            }
        }
    }
}
