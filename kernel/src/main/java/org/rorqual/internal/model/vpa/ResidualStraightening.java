package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import org.rorqual.internal.model.vpa.hessian.GradientRow;
import org.rorqual.internal.model.vpa.hessian.PackedRows;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.model.vpa.terms.Recruitment;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Workload;
import org.rorqual.internal.solve.Straightening;

/**
 * A cohort that the recruitment curve all but fixes makes the valley thin and curved. Here its residual r moves as its tangent
 * at the centre x0 predicts, and its survivors are solved to suit:
 *
 * <pre>
 * r(x)           = r(x0) + G(x0) (y - x0),   with G the gradient of r
 * gradient for y = g + sum pull (G(x0) - G(x))
 * Hessian for y  = H - sum pull r'', at the centre
 * </pre>
 *
 * The pull is the derivative for r with the survivors following it. Recruits depend on earlier cohorts, so the survivors are
 * solved from the first cohort on, and the pulls from the last.
 */
final class ResidualStraightening implements Straightening {
    private static final double TIGHT_SD = 0.15;

    /** A cohort with a smaller share of its recruits left keeps its own parameter, in which it cannot be exhausted. */
    private static final double LEAST_LEFT = 0.3;

    private final Cohorts cohorts;
    private final Recruitment recruitment;
    private final GradientRow row;
    private final PackedRows tangents = new PackedRows();
    // The tight cohorts by the year of their parents, which is also the index of their parameter.
    private final int[] tight;
    private int count;
    private boolean straightHessians;
    // By tight cohort: r(x0) - G(x0) x0, and the survivors that it gains on those of y.
    private final double[] intercept;
    private final double[] gained;
    private final double[] byAdults;
    private final double[] byRecruits;
    private final double[] pull;
    private final double[] correction;

    ResidualStraightening(Cohorts cohorts, Recruitment recruitment, GradientRow row, int parameters) {
        this.cohorts = cohorts;
        this.recruitment = recruitment;
        this.row = row;
        tight = new int[cohorts.grid.years() - 1];
        intercept = new double[tight.length];
        gained = new double[tight.length];
        pull = new double[tight.length];
        byAdults = new double[Lanes.pad(cohorts.grid.years())];
        byRecruits = new double[byAdults.length];
        correction = new double[parameters];
    }

    private double survivors(int year) {
        return cohorts.survivors[cohorts.grid.cohort(year + 1, 0)];
    }

    /** In a year, for the cohort whose parents were of an earlier one. */
    private double adultsPerSurvivor(int year, int ofParents) {
        int age = year - ofParents - 1;
        double survivorship = cohorts.survivorship.value[age];
        return age < cohorts.maturity.wholeClass ? cohorts.maturity.shares(year)[age] * survivorship : survivorship;
    }

    @Override
    public boolean centre(double[] x, double[] lower, double[] upper) {
        count = 0;
        tangents.clear();
        for (int year = 0; year < tight.length; year++) {
            if (recruitment.sd(year) < TIGHT_SD
                    && upper[year] == Double.POSITIVE_INFINITY
                    && lower[year] == Double.NEGATIVE_INFINITY
                    && survivors(year) > LEAST_LEFT * cohorts.recruits(year + 1)) {
                tangents.append(recruitment.addResidual(row.clear(), year));
                intercept[count] = recruitment.residual(year) - tangents.dot(count, x);
                tight[count++] = year;
            }
        }
        Arrays.fill(byAdults, 0);
        Arrays.fill(byRecruits, 0);
        return count > 0;
    }

    @Override
    public boolean toParameters(double[] y, double[] x) {
        Kernels kernels = Dispatch.kernelsFor(Workload.COHORTS, cohorts.grid.size());
        System.arraycopy(y, 0, x, 0, x.length);
        cohorts.space.setOrder(1);
        cohorts.forward(y, kernels);
        recruitment.capacity.forward(y, kernels);
        recruitment.readParameters(y);
        for (int k = 0, oldest = 0; k < count; k++) {
            int year = tight[k];
            double adults = cohorts.sums[year];
            while (year - tight[oldest] > cohorts.grid.ages()) {
                oldest++;
            }
            for (int j = oldest; year - tight[j] > cohorts.maturity.firstClass; j++) {
                adults += gained[j] * adultsPerSurvivor(year, tight[j]);
            }
            double recruits = recruitment.predicted(year, adults) * Elementary.exp(intercept[k] + tangents.dot(k, y));
            gained[k] = recruits - cohorts.recruits(year + 1);
            x[year] = Elementary.log(survivors(year) + gained[k]);
            if (Double.isNaN(x[year])) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void pullBack(double[] gradient) {
        Kernels kernels = Dispatch.kernels();
        findPulls(gradient);
        recruitment.capacity.backwardWithoutPenalty(correction, kernels);
        cohorts.clearDerivatives();
        cohorts.addByAdults(byAdults, kernels.algebra);
        cohorts.addByRecruits(1, byRecruits, kernels.algebra);
        cohorts.backward(correction, kernels);
        for (int i = 0; i < correction.length; i++) {
            gradient[i] += correction[i];
        }
        for (int k = 0; k < count; k++) {
            tangents.addTo(k, pull[k], gradient);
        }
    }

    /** Also gathers the derivatives of {@code -sum pull r}, for the parts that r reads. */
    private void findPulls(double[] gradient) {
        Arrays.fill(correction, 0);
        recruitment.clearDerivatives();
        for (int k = count - 1, youngest = k; k >= 0; k--) {
            int year = tight[k];
            while (tight[youngest] - year > cohorts.grid.ages()) {
                youngest--;
            }
            double bySurvivors = gradient[year] / survivors(year);
            for (int j = youngest; tight[j] - year > cohorts.maturity.firstClass; j--) {
                bySurvivors += byAdults[tight[j]] * adultsPerSurvivor(tight[j], year);
            }
            pull[k] = bySurvivors * cohorts.recruits(year + 1);
            byRecruits[year] = -bySurvivors;
            byAdults[year] = recruitment.addByLogPredicted(year, pull[k], correction);
        }
    }

    @Override
    public void straightHessians(double[] gradient) {
        findPulls(gradient);
        straightHessians = true;
    }

    @Override
    public void plainHessians() {
        straightHessians = false;
    }

    /** Between the two passes that come before a Hessian, turns it into that for y if that was asked for. */
    void beforeHessian() {
        for (int k = 0; straightHessians && k < count; k++) {
            recruitment.subtractResidual(tight[k], pull[k], correction);
        }
    }
}
