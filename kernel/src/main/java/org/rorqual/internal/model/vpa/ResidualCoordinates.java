package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import org.rorqual.internal.model.Coordinates;
import org.rorqual.internal.model.vpa.hessian.GradientRow;
import org.rorqual.internal.model.vpa.hessian.PackedRows;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.model.vpa.terms.Capacity;
import org.rorqual.internal.model.vpa.terms.Recruitment;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Workload;
import org.rorqual.internal.solve.Straightening;

/**
 * Cohorts that the recruitment curve all but fixes lie on a thin curved sheet, which neither a minimiser nor a sampler can
 * follow. Here each such tight cohort is given by its residual r, and its survivors are solved to suit:
 *
 * <pre>
 * recruits       = R exp(r)
 * survivors      = recruits - what the cohort's catches stand for
 * gradient for y = g + sum pull (dr / dy - G(x)),   with G the gradient of r in the parameters x
 * </pre>
 *
 * The pull is the derivative for r with the survivors following it. R depends on earlier cohorts, so the survivors are solved
 * from the first on, inside the model's forward pass, and the pulls from the last, inside its backward pass.
 *
 * <p>For a minimiser, r moves as its tangent at the centre x0 predicts:
 *
 * <pre>
 * r             = r(x0) + G(x0) (y - x0)
 * Hessian for y = H - sum pull r'', at the centre
 * </pre>
 */
final class ResidualCoordinates implements Straightening {
    private static final double TIGHT_SD = 0.15;

    /** A cohort with a smaller share of its recruits left keeps its own parameter, in which it cannot be exhausted. */
    private static final double LEAST_LEFT = 0.3;

    private final VpaPasses passes;
    private final Cohorts cohorts;
    private final Recruitment recruitment;
    private final GradientRow row;
    private final PackedRows tangents = new PackedRows();
    // The tight cohorts by the year of their parents, which is also the index of their parameter.
    private final int[] tight;
    private int count;
    private boolean straightHessians;
    private Kernels kernels = Kernels.SCALAR;
    private final double[] centre;
    // By tight cohort: r(x0), and r(x0) - G(x0) x0.
    private final double[] atCentre;
    private final double[] intercept;
    private final double[] residual;
    private final double[] survivors;
    private final double[] work;
    private final double[] pull;
    // By year.
    private final double[] byAdults;
    private final double[] byRecruits;
    private final double[] adults = new double[Lanes.BLOCK];
    private final double[] predicted = new double[Lanes.BLOCK];
    private final double[] spare;

    ResidualCoordinates(VpaPasses passes, Recruitment recruitment) {
        this.passes = passes;
        this.recruitment = recruitment;
        cohorts = passes.parts().cohorts;
        row = new GradientRow().allocate(passes.parameters());
        tight = new int[cohorts.grid.years() - 1];
        byAdults = new double[Lanes.pad(cohorts.grid.years())];
        byRecruits = new double[byAdults.length];
        centre = new double[passes.parameters()];
        atCentre = new double[byAdults.length];
        intercept = new double[byAdults.length];
        residual = new double[byAdults.length];
        survivors = new double[byAdults.length];
        work = new double[byAdults.length];
        pull = new double[byAdults.length];
        spare = new double[passes.parameters()];
    }

    /** Coordinates for a sampler, which leave these as they are. */
    Coordinates standardised(boolean[] free) {
        return new ResidualCoordinates(passes, recruitment).new Standardised(free);
    }

    /** In a year, for the cohort whose parents were of an earlier one. */
    private double adultsPerSurvivor(int year, int ofParents) {
        int age = year - ofParents - 1;
        double survivorship = cohorts.survivorship.value[age];
        return age < cohorts.maturity.wholeClass ? cohorts.maturity.shares(year)[age] * survivorship : survivorship;
    }

    /** The forward pass up to the residuals. Its projection gives each tight cohort one survivor. */
    private void begin(double[] x) {
        kernels = Dispatch.kernelsFor(Workload.COHORTS, 2 * cohorts.grid.size());
        for (int k = 0; k < count; k++) {
            x[tight[k]] = 0;
        }
        passes.forwardThroughParts(x, 1, kernels);
        recruitment.readParameters(x);
    }

    /** From the residuals on, and back through the terms. Infinite if a cohort has fewer recruits than its catches need. */
    private double finish(double[] x, double[] gradient) {
        solveSurvivors();
        kernels.likelihood.log(survivors, work, Lanes.pad(count));
        for (int k = 0; k < count; k++) {
            x[tight[k]] = work[k];
            if (Double.isNaN(work[k])) {
                return Double.POSITIVE_INFINITY;
            }
        }
        cohorts.project(x, kernels);
        double value = passes.forwardThroughReaders(x, kernels);
        passes.backwardThroughReaders(gradient, kernels);
        return value;
    }

    /** Cohorts that recruit before the first of them is adult do not depend on each other, and share a vector. */
    private void solveSurvivors() {
        int young = cohorts.maturity.firstClass;
        kernels.likelihood.exp(residual, work, Lanes.pad(count));
        for (int from = 0, to = 0, oldest = 0; from < count; from = to) {
            for (; to < count && to - from < adults.length && tight[to] - tight[from] <= young; to++) {
                int year = tight[to];
                double sum = cohorts.sums[year];
                while (year - tight[oldest] > cohorts.grid.ages()) {
                    oldest++;
                }
                for (int j = oldest; year - tight[j] > young; j++) {
                    sum += (survivors[j] - 1) * adultsPerSurvivor(year, tight[j]);
                }
                adults[to - from] = sum;
            }
            recruitment.predict(tight, from, to, adults, predicted, kernels);
            for (int k = from; k < to; k++) {
                survivors[k] = predicted[k - from] * work[k] - (cohorts.recruits(tight[k] + 1) - 1);
            }
        }
    }

    /** The rest of the backward pass, for the objective less {@code sum pull r}, which leaves no slope for tight survivors. */
    private void handBack(double[] gradient) {
        double[] bySurvivors = cohorts.bySurvivors(tight, count, kernels);
        for (int k = 0; k < count; k++) {
            work[k] = bySurvivors[cohorts.grid.cohort(tight[k] + 1, 0)] + gradient[tight[k]] / survivors[k];
        }
        findPulls(gradient);
        cohorts.addByAdults(byAdults, kernels.algebra);
        cohorts.addByRecruits(1, byRecruits, kernels.algebra);
        passes.backwardThroughParts(gradient, kernels);
    }

    /** Takes the derivatives for the tight survivors from {@link #work}, and gathers those of {@code -sum pull r}. */
    private void findPulls(double[] gradient) {
        for (int k = count - 1, youngest = k; k >= 0; k--) {
            int year = tight[k];
            while (tight[youngest] - year > cohorts.grid.ages()) {
                youngest--;
            }
            double bySurvivors = work[k];
            for (int j = youngest; tight[j] - year > cohorts.maturity.firstClass; j--) {
                bySurvivors += byAdults[tight[j]] * adultsPerSurvivor(tight[j], year);
            }
            pull[k] = bySurvivors * cohorts.recruits(year + 1);
            byRecruits[year] = -bySurvivors;
            byAdults[year] = recruitment.addByLogPredicted(year, pull[k], gradient);
        }
    }

    private double survivorsOf(int year) {
        return cohorts.survivors[cohorts.grid.cohort(year + 1, 0)];
    }

    @Override
    public boolean centre(double[] x, double[] lower, double[] upper) {
        // Every replicate starts from one point. Under other removals its residuals would differ.
        boolean known = Arrays.equals(x, centre);
        int before = count;
        count = 0;
        for (int year = 0; year < tight.length; year++) {
            if (recruitment.sd(year) < TIGHT_SD
                    && upper[year] == Double.POSITIVE_INFINITY
                    && lower[year] == Double.NEGATIVE_INFINITY
                    && survivorsOf(year) > LEAST_LEFT * cohorts.recruits(year + 1)) {
                known = known && tight[count] == year && atCentre[count] == recruitment.residual(year);
                atCentre[count] = recruitment.residual(year);
                tight[count++] = year;
            }
        }
        if (!known || count != before) {
            System.arraycopy(x, 0, centre, 0, centre.length);
            tangents.clear();
            for (int k = 0; k < count; k++) {
                tangents.append(recruitment.addResidual(row.clear(), tight[k]));
            }
        }
        Arrays.fill(byAdults, 0);
        Arrays.fill(byRecruits, 0);
        shiftTo(x);
        return count > 0;
    }

    @Override
    public void shiftTo(double[] x) {
        for (int k = 0; k < count; k++) {
            intercept[k] = recruitment.residual(tight[k]) - tangents.dot(k, x);
        }
    }

    @Override
    public double forward(double[] y, double[] x, double[] gradient) {
        System.arraycopy(y, 0, x, 0, x.length);
        begin(x);
        for (int k = 0; k < count; k++) {
            residual[k] = intercept[k] + tangents.dot(k, y);
        }
        return finish(x, gradient);
    }

    @Override
    public void backward(double[] gradient) {
        handBack(gradient);
        for (int k = 0; k < count; k++) {
            tangents.addTo(k, pull[k], gradient);
        }
    }

    @Override
    public void straightHessians(double[] gradient) {
        for (int k = 0; k < count; k++) {
            work[k] = gradient[tight[k]] / survivorsOf(tight[k]);
        }
        findPulls(spare);
        straightHessians = true;
    }

    @Override
    public void plainHessians() {
        straightHessians = false;
    }

    /** Between the two passes that come before a Hessian, turns it into that for y if that was asked for. */
    void beforeHessian() {
        for (int k = 0; straightHessians && k < count; k++) {
            recruitment.subtractResidual(tight[k], pull[k], spare);
        }
    }

    /**
     * For a sampler, {@code r = sd y}, and {@code |dx / dy|} is the product of {@code sd recruits / survivors}. Where the
     * capacity's SD is estimated, e is sampled over that SD too.
     */
    private final class Standardised implements Coordinates {
        private final Capacity capacity = recruitment.capacity;
        private final int[] scaledSteps;

        Standardised(boolean[] free) {
            for (int year = 0; year < tight.length; year++) {
                if (free[year] && recruitment.sd(year) < TIGHT_SD) {
                    tight[count++] = year;
                }
            }
            scaledSteps = capacity.sd.estimated()
                    ? Arrays.stream(capacity.steps()).filter(i -> free[i]).toArray()
                    : new int[0];
        }

        @Override
        public void fromParameters(double[] x, double[] y) {
            passes.objective(x, spare);
            System.arraycopy(x, 0, y, 0, x.length);
            for (int k = 0; k < count; k++) {
                y[tight[k]] = recruitment.residual(tight[k]) / recruitment.sd(tight[k]);
            }
            for (int i : scaledSteps) {
                y[i] /= capacity.sd.value;
            }
        }

        @Override
        public double objective(double[] y, double[] x, double[] gradient) {
            System.arraycopy(y, 0, x, 0, x.length);
            double logJacobian = 0;
            double capacitySd = capacity.sd.update(x);
            for (int i : scaledSteps) {
                x[i] *= capacitySd;
                logJacobian += x[capacity.sd.parameter];
            }
            begin(x);
            for (int k = 0; k < count; k++) {
                residual[k] = recruitment.sd(tight[k]) * y[tight[k]];
            }
            double value = finish(x, gradient);
            if (!Double.isFinite(value)) {
                return value;
            }
            for (int k = 0; k < count; k++) {
                int year = tight[k];
                logJacobian += Elementary.log(recruitment.sd(year) * cohorts.recruits(year + 1)) - x[year];
                byRecruits[year] = -1 / cohorts.recruits(year + 1);
                gradient[year] += 1;
            }
            cohorts.addByRecruits(1, byRecruits, kernels.algebra);
            handBack(gradient);
            for (int k = 0; k < count; k++) {
                gradient[tight[k]] = pull[k] * recruitment.sd(tight[k]);
                recruitment.addByLogSd(tight[k], pull[k] * residual[k] - 1, gradient);
            }
            for (int i : scaledSteps) {
                gradient[capacity.sd.parameter] += gradient[i] * x[i] - 1;
                gradient[i] *= capacity.sd.value;
            }
            return value - logJacobian;
        }
    }
}
