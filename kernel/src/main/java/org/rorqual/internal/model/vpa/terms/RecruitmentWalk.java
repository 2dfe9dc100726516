package org.rorqual.internal.model.vpa.terms;

import org.rorqual.internal.math.Normal;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.vpa.Vpa;
import org.rorqual.internal.model.vpa.hessian.GradientRow;
import org.rorqual.internal.model.vpa.hessian.HessianSum;
import org.rorqual.internal.model.vpa.hessian.Sensitivity;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;

/**
 * A random walk on log recruitment, {@code sum (ln N[y, 1] - ln N[y - 1, 1])^2 / (2 sd^2)}, which separates the neighbouring
 * cohorts that grouped ages cannot. In a density each step also adds {@code ln sd + ln(2 pi) / 2}. Reads the recruits, and
 * hands its derivatives for them back to {@link Cohorts}.
 */
public final class RecruitmentWalk extends Term {
    private static final Dispersion.Limits LIMITS = new Dispersion.Limits(
            "recruitment_walk_sd",
            1e-3,
            10,
            "the data are fitted by the same recruitment in every year",
            "recruitment in one year says nothing about the next, so the walk does no smoothing");

    final Dispersion sd;
    private final Cohorts cohorts;
    private final boolean normalised;
    private final int steps;
    private double precision;
    private double squares;
    private final double[] logRecruits;
    private final double[] byLog;
    private final double[] byRecruits;
    private final Sensitivity sensitivity;
    private final GradientRow row;

    public RecruitmentWalk(Cohorts cohorts, Sensitivity sensitivity, Vpa model, Registry registry) {
        super(Kind.ADDITION, "recruitment_walk");
        this.sensitivity = sensitivity;
        row = sensitivity.newRow();
        this.cohorts = cohorts;
        sd = dispersion(LIMITS, model.walkSd(), model.problem(), registry);
        normalised = model.problem().settings().density() != null;
        steps = cohorts.grid.years() - cohorts.firstEstimated - 1;
        logRecruits = new double[Lanes.pad(cohorts.grid.years())];
        byLog = new double[logRecruits.length];
        byRecruits = new double[logRecruits.length];
    }

    @Override
    public double forward(double[] x, Kernels kernels) {
        System.arraycopy(cohorts.scaled, cohorts.grid.cell(0, 0), logRecruits, 0, logRecruits.length);
        kernels.likelihood.log(logRecruits, logRecruits, logRecruits.length);
        precision = 1 / (sd.update(x) * sd.value);
        double sum = 0;
        double later = 0;
        for (int y = cohorts.grid.years() - 1; y >= 0; y--) {
            double change = y > cohorts.firstEstimated ? logRecruits[y] - logRecruits[y - 1] : 0;
            sum += change * change;
            byLog[y] = precision * (change - later);
            later = change;
        }
        squares = precision * sum;
        return squares / 2 + (normalised ? steps * (Normal.HALF_LOG_TWO_PI + Elementary.log(sd.value)) : 0);
    }

    @Override
    public void backward(double[] gradient, Kernels kernels) {
        for (int y = 0; y < cohorts.grid.years(); y++) {
            byRecruits[y] = byLog[y] / cohorts.recruits(y);
        }
        cohorts.addByRecruits(0, byRecruits, kernels.algebra);
        if (sd.estimated()) {
            gradient[sd.parameter] += steps - squares;
        }
    }

    @Override
    public void addHessian(HessianSum hessian) {
        if (sd.estimated()) {
            hessian.add(sd.parameter, sd.parameter, 2 * squares);
        }
        for (int y = cohorts.firstEstimated; y < cohorts.grid.years(); y++) {
            sensitivity.add(row.clear(), 1 / cohorts.recruits(y), y, 0, 1);
            hessian.addSquare(-byLog[y], row);
            if (sd.estimated()) {
                hessian.addCross(-2 * byLog[y], row, sd.parameter);
            }
            if (y > cohorts.firstEstimated) {
                hessian.addSquare(precision, sensitivity.add(row, -1 / cohorts.recruits(y - 1), y - 1, 0, 1));
            }
        }
    }
}
