package org.rorqual.internal.model.vpa.state;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.CohortGrid;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Stencil;

/**
 * The cohorts of the unexploited equilibrium, which run forward under their catches:
 *
 * <pre>
 * N[y, a] / l[a] = K1 / phi[first year] - sum over the cohort's earlier ages b of C[b] / l[b]
 * </pre>
 *
 * That is the back-projection from {@code survivors = K1 / phi - lost}, with {@code lost} the sum over all of the cohort's
 * catches, so the projection kernel serves these cohorts too. Only a catch that reaches the floor needs
 * {@link FlooredCohorts}. Their few inputs (the mortality rates, then log K1) are the variables of the jets here.
 */
public final class InitialCohorts {
    public final FemalesPerRecruit femalesPerRecruit;

    public final Jet recruits;
    public final int capacityParameter;
    private final CohortGrid grid;
    private final Survivorship survivorship;

    private final double[] ones;

    private final double floor;
    private final FlooredCohorts underFloor;
    // The catches that some later cell feels, and by cohort the last age that has one, or -1.
    private final double[] catches;
    private final int[] lastCaught;
    private final Stencil overAges;
    private final double[] lost;
    private final double[] weights;
    private boolean floored;

    InitialCohorts(
            CohortGrid grid,
            Survivorship survivorship,
            Maturity maturity,
            int capacityParameter,
            double floor,
            Jet.Space space) {
        this.floor = floor;
        this.grid = grid;
        this.survivorship = survivorship;

        this.capacityParameter = capacityParameter;

        underFloor = new FlooredCohorts(grid, survivorship, floor, space);
        catches = new double[grid.size()];
        lastCaught = new int[grid.ages()];
        overAges = Stencil.of(IntStream.range(Math.min(grid.firstCatch(), grid.ages() - 1), grid.ages())
                .mapToObj(a -> new Stencil.Term(0, a * grid.stride(), a, 1))
                .toList());
        lost = new double[Lanes.width(grid.ages())];
        weights = new double[survivorship.value.length];
        ones = Lanes.ones(weights.length);
        femalesPerRecruit = new FemalesPerRecruit(maturity, survivorship, space);
        recruits = space.jet();
    }

    /** Takes these cohorts' catches from the removals, and clears there those in a cohort's last cell, which no number feels. */
    void takeCatches(double[] removals) {
        for (int c = 0; c < grid.ages(); c++) {
            int firstAge = grid.ages() - 1 - c;
            int last = Math.min(grid.ages(), firstAge + grid.years()) - 1;
            removals[last * grid.stride() + c] = 0;
            lastCaught[c] = -1;
            for (int a = firstAge; a < last; a++) {
                catches[a * grid.stride() + c] = removals[a * grid.stride() + c];
                lastCaught[c] = catches[a * grid.stride() + c] > 0 ? a : lastCaught[c];
            }
        }
    }

    /** Fills these cohorts' survivors. Under the floor they are the recruits, and {@link #write} gives the caught cells. */
    void forward(double[] x, double[] survivors, Kernels kernels) {
        updateRecruits(x, kernels.algebra);
        floored = false;
        seed(0, survivorship.inverse, survivors, kernels);
        for (int c = 0; c < grid.ages(); c++) {
            floored |= lastCaught[c] >= 0 && !(survivors[c] * survivorship.value[lastCaught[c]] >= floor);
        }
        if (floored) {
            underFloor.update(recruits, catches);
            seed(0, survivorship.inverse, survivors, kernels);
        }
    }

    /** Fills one term of the survivors' jets, given that term of {@code 1 / l}. */
    public void seed(int term, double[] perCatch, double[] survivors, Kernels kernels) {
        if (floored) {
            Arrays.fill(survivors, 0, grid.ages(), recruits.term(term));
            return;
        }
        kernels.convolution.apply(overAges, perCatch, catches, 0, lost, lost.length, false);
        kernels.algebra.scale(-1, recruits.term(term), lost, 0, lost, lost.length);
        System.arraycopy(lost, 0, survivors, 0, grid.ages());
    }

    private void updateRecruits(double[] x, Algebra algebra) {
        femalesPerRecruit.update(algebra);
        recruits.setVariable(survivorship.parameters.length, x[capacityParameter])
                .add(-1, femalesPerRecruit.log(0))
                .exp();
    }

    /** Under the floor, overwrites the cells that a catch has reached with one term of their jets. */
    public void write(int term, double[] matrix) {
        if (floored) {
            underFloor.write(term, matrix);
        }
    }

    /** Carries the derivatives for these cohorts' survivors, which must be padded with zeros, to the rates and K1. */
    void backward(double[] bySurvivors, Cohorts cohorts, double[] gradient, Kernels kernels) {
        int length = Lanes.pad(grid.ages());
        double byRecruits = kernels.algebra.dot(bySurvivors, ones, length);
        int[] rates = survivorship.parameters;
        gradient[capacityParameter] += byRecruits * recruits.first(rates.length);
        for (int k = 0; k < rates.length; k++) {
            gradient[rates[k]] += byRecruits * recruits.first(k);
            if (!floored) {
                kernels.algebra.multiply(survivorship.inverse, survivorship.slope[k], weights, weights.length);
                kernels.convolution.apply(overAges, weights, catches, 0, lost, lost.length, false);
                gradient[rates[k]] += kernels.algebra.dot(bySurvivors, lost, length);
            }
        }
        if (floored) {
            underFloor.addCorrection(cohorts, recruits, capacityParameter, gradient);
        }
    }

    public boolean floored() {
        return floored;
    }
}
