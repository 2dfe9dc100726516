package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.solve.BandMatrix;
import org.rorqual.internal.solve.BandShape;

/**
 * Sums the terms' second derivatives, into a dense matrix or a band. Cohorts, e and area shares each belong to a year, and
 * meet only within a lifetime; the other parameters, and each closed-form q, are the border.
 */
final class VpaHessian {
    final BandShape shape;
    private final Sensitivity sensitivity;
    private final List<Term> terms;
    private final int[] newestCohort;
    private final int lag;
    private final int cohortCount;
    private @Nullable DenseSum dense;
    private @Nullable BandSum band;

    /** Takes the step of each parameter that is no cohort's, or {@link BandShape#ALWAYS}. */
    VpaHessian(Cohorts cohorts, Sensitivity sensitivity, List<Term> terms, int[] steps, int relativeSeries) {
        this.sensitivity = sensitivity;
        this.terms = terms;
        cohortCount = cohorts.grid.years() - cohorts.firstEstimated;
        // Recruits meet their oldest parents, who are a step older than the oldest age by then.
        lag = cohorts.grid.ages();
        newestCohort = new int[steps.length];
        Arrays.setAll(
                newestCohort,
                i -> i < cohortCount ? i : steps[i] == BandShape.ALWAYS ? steps[i] : steps[i] - cohorts.firstEstimated);
        shape = BandShape.byTime(newestCohort, lag, relativeSeries);
    }

    /** The model must have been evaluated with second derivatives, and have given this gradient. */
    void fill(double[] gradient, double[] hessian, Algebra algebra) {
        dense = dense == null ? new DenseSum(newestCohort.length) : dense;
        dense.clear(algebra);
        add(gradient, dense);
        dense.copyTo(hessian);
    }

    BandMatrix banded(double[] gradient, Algebra algebra) {
        band = band == null ? new BandSum(shape, newestCohort, lag, cohortCount) : band;
        band.clear(algebra);
        add(gradient, band);
        return band.finish();
    }

    private void add(double[] gradient, HessianSum sum) {
        sensitivity.addHessian(gradient, sum);
        for (int i = 0; i < terms.size(); i++) {
            terms.get(i).addHessian(sum);
        }
    }
}
