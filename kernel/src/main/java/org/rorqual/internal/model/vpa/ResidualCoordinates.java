package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Coordinates;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.model.vpa.terms.Capacity;
import org.rorqual.internal.model.vpa.terms.Recruitment;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Workload;

/**
 * Cohorts that the recruitment curve all but fixes lie on a thin curved sheet, which a sampler cannot follow. Each is
 * therefore sampled by its standardised residual z, and where the capacity's SD is estimated, e is sampled over that SD.
 *
 * <pre>
 * recruits[y]  = R[y] exp(sd[y] z[y])
 * survivors[y] = recruits[y] - what the cohort's catches stand for
 * |dx / dy|    = product of sd[y] recruits[y] / survivors[y]
 * </pre>
 *
 * R depends on earlier cohorts, so they are solved from the first on. The gradient goes the other way: from the last, each
 * hands its pull on its own survivors to what its R was computed from.
 */
final class ResidualCoordinates implements Coordinates {
    private static final double TIGHT_SD = 0.15;

    private final VpaWorkspace workspace;
    private final Cohorts cohorts;
    private final Recruitment recruitment;
    private final Capacity capacity;
    // The tight cohorts by the year of their parents, which is also the index of their parameter.
    private final int[] tight;
    private final int[] scaledSteps;
    private final double[] adults;
    private final double[] adultSurvivorship;
    private final double[] byAdults;
    private final double[] byRecruits;
    private final double[] byResidual;
    private final double[] survivors;
    private final double[] spare;

    ResidualCoordinates(VpaWorkspace workspace, Cohorts cohorts, Recruitment recruitment, boolean[] free) {
        this.workspace = workspace;
        this.cohorts = cohorts;
        this.recruitment = recruitment;
        capacity = recruitment.capacity;
        tight = IntStream.range(0, cohorts.grid.years() - 1)
                .filter(y -> free[y] && recruitment.sd(y) < TIGHT_SD)
                .toArray();
        scaledSteps = capacity.sd.estimated()
                ? Arrays.stream(capacity.steps()).filter(i -> free[i]).toArray()
                : new int[0];
        adultSurvivorship = new double[cohorts.survivorship.value.length];
        adults = new double[cohorts.grid.years() + adultSurvivorship.length + 1];
        byAdults = new double[Lanes.pad(cohorts.grid.years())];
        byRecruits = new double[byAdults.length];
        byResidual = new double[tight.length];
        survivors = new double[tight.length];
        spare = new double[free.length];
    }

    @Override
    public void fromParameters(double[] x, double[] y) {
        workspace.objective(x, spare);
        System.arraycopy(x, 0, y, 0, x.length);
        for (int year : tight) {
            y[year] = recruitment.residual(year) / recruitment.sd(year);
        }
        for (int i : scaledSteps) {
            y[i] /= capacity.sd.value;
        }
    }

    @Override
    public double objective(double[] y, double[] x, double[] gradient) {
        cohorts.space.setOrder(1);
        Kernels kernels = Dispatch.kernelsFor(Workload.COHORTS, 2 * cohorts.grid.size());
        double logJacobian = toParameters(y, x, kernels);
        double value = Double.isNaN(logJacobian) ? Double.NaN : workspace.forward(x, kernels) - logJacobian;
        if (!Double.isFinite(value)) {
            return Double.POSITIVE_INFINITY;
        }
        workspace.backwardThroughTerms(gradient, kernels);
        handBack(y, gradient, kernels);
        workspace.backwardThroughParts(gradient, kernels);
        for (int k = 0; k < tight.length; k++) {
            gradient[tight[k]] = byResidual[k] * recruitment.sd(tight[k]);
        }
        for (int i : scaledSteps) {
            gradient[capacity.sd.parameter] += gradient[i] * x[i] - 1;
            gradient[i] *= capacity.sd.value;
        }
        return value;
    }

    /** Returns the log Jacobian; NaN if a cohort has fewer recruits than its catches need. */
    private double toParameters(double[] y, double[] x, Kernels kernels) {
        System.arraycopy(y, 0, x, 0, x.length);
        double logJacobian = 0;
        double capacitySd = capacity.sd.update(x);
        for (int i : scaledSteps) {
            x[i] *= capacitySd;
            logJacobian += x[capacity.sd.parameter];
        }
        // A first projection gives each tight cohort one survivor, and the rest are added as they become known.
        for (int year : tight) {
            x[year] = 0;
        }
        cohorts.forward(x, kernels);
        capacity.forward(x, kernels);
        recruitment.readParameters(x);
        int from = cohorts.maturity.wholeClass;
        System.arraycopy(cohorts.sums, 0, adults, 0, cohorts.grid.years());
        System.arraycopy(cohorts.survivorship.value, from, adultSurvivorship, from, cohorts.grid.ages() - from);
        for (int k = 0; k < tight.length; k++) {
            int year = tight[k];
            double recruits =
                    recruitment.predicted(year, adults[year]) * Elementary.exp(recruitment.sd(year) * y[year]);
            survivors[k] = recruits - (cohorts.recruits(year + 1) - 1);
            x[year] = Elementary.log(survivors[k]);
            logJacobian += Elementary.log(recruitment.sd(year) * recruits) - x[year];
            followCohort(year + 1);
            kernels.algebra.addScaled(
                    survivors[k] - 1, adultSurvivorship, 0, adults, year + 1, adultSurvivorship.length);
        }
        return logJacobian;
    }

    /** Sets the adult survivorship of the classes that are adult in part to that of the cohort recruited in a year. */
    private void followCohort(int year) {
        for (int a = cohorts.maturity.firstClass; a < cohorts.maturity.wholeClass; a++) {
            adultSurvivorship[a] = cohorts.maturity.shares(year + a)[a] * cohorts.survivorship.value[a];
        }
    }

    /** Adds {@code -byResidual[k]} times the derivatives of each tight residual, so that none is left for its survivors. */
    private void handBack(double[] y, double[] gradient, Kernels kernels) {
        cohorts.backward(spare, kernels);
        Arrays.fill(byAdults, 0);
        for (int k = tight.length - 1; k >= 0; k--) {
            int year = tight[k];
            double recruits = cohorts.recruits(year + 1);
            // The Jacobian here cancels the density's own, whose direct part is not yet in the gradient.
            double bySurvivors = spare[year] / survivors[k] - 1 / recruits;
            followCohort(year + 1);
            for (int later = k + 1; later < tight.length && tight[later] - year - 1 < cohorts.grid.ages(); later++) {
                bySurvivors += byAdults[tight[later]] * adultSurvivorship[tight[later] - year - 1];
            }
            byResidual[k] = bySurvivors * recruits;
            byRecruits[year] = -(1 + byResidual[k]) / recruits;
            byAdults[year] = recruitment.addByLogPredicted(year, byResidual[k], gradient);
            recruitment.addByLogSd(year, byResidual[k] * recruitment.sd(year) * y[year] - 1, gradient);
        }
        cohorts.addByAdults(byAdults, kernels.algebra);
        cohorts.addByRecruits(1, byRecruits, kernels.algebra);
    }
}
