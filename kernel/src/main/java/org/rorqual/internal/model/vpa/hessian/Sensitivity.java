package org.rorqual.internal.model.vpa.hessian;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.model.vpa.state.InitialCohorts;
import org.rorqual.internal.model.vpa.state.Survivorship;
import org.rorqual.internal.simd.CohortGrid;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;

/**
 * Derivatives of the numbers at age, for the Hessian and for the gradients of outputs. The projection is linear, so each
 * derivative for the mortality rates and K1 is one more projection with other weights.
 */
public final class Sensitivity {
    private final Cohorts cohorts;
    private final CohortGrid grid;
    private final Survivorship survivorship;
    private final int[] parameters;
    private final int rates;
    // By jet variable: the derivative of numbers, over survivorship.
    private final double[][] tangents;
    private final double[] second;
    private final double[] seeds;
    private final double[] perCatch;
    private final Jet[] inverse;
    private final double[] byCell;
    private final double[] row;
    private final List<GradientRow> rows = new ArrayList<>();
    private Kernels kernels = Kernels.SCALAR;
    private boolean current;

    public Sensitivity(Cohorts cohorts) {
        this.cohorts = cohorts;
        grid = cohorts.grid;
        survivorship = cohorts.survivorship;
        rates = survivorship.parameters.length;
        parameters = Arrays.copyOf(survivorship.parameters, rates + (cohorts.initial == null ? 0 : 1));
        if (cohorts.initial != null) {
            parameters[rates] = cohorts.initial.capacityParameter;
        }
        tangents = new double[parameters.length][grid.size()];
        second = new double[grid.size()];
        seeds = new double[grid.cohorts()];
        perCatch = new double[grid.ages()];
        inverse = cohorts.space.jets(grid.ages());
        byCell = new double[grid.size()];
        row = new double[grid.cohorts()];
    }

    /** A row for one part's own use, which can be filled after {@link #allocateRows}. */
    public GradientRow newRow() {
        rows.add(new GradientRow());
        return rows.getLast();
    }

    /** Sizes the rows, once every part has registered its parameters. */
    public void allocateRows(int parameterCount) {
        rows.forEach(each -> each.allocate(parameterCount));
    }

    /** Marks the derivatives as stale; they are worked out when next needed. */
    public void invalidate(Kernels now) {
        kernels = now;
        current = false;
    }

    private void update() {
        current = true;
        cohorts.fill(0, kernels);
        for (int a = 0; a < grid.ages(); a++) {
            survivorship.at(a, cohorts.space, inverse[a]).invert();
        }
        for (int k = 0; k < parameters.length; k++) {
            projectTerm(1 + k, tangents[k]);
            for (int a = 0; k < rates && a < grid.ages(); a++) {
                int from = grid.cell(0, a) & -Lanes.BLOCK;
                kernels.algebra.addScaled(survivorship.slope[k][a], cohorts.scaled, from, tangents[k], from, span(a));
            }
        }
    }

    /** The length of the whole blocks that the projection writes at an age. */
    private int span(int age) {
        return Lanes.pad(grid.cohort(grid.years(), age)) - (grid.cohort(0, age) & -Lanes.BLOCK);
    }

    private void projectTerm(int term, double[] out) {
        for (int a = 0; a < grid.ages(); a++) {
            perCatch[a] = inverse[a].term(term);
        }
        InitialCohorts initial = cohorts.initial;
        if (initial != null) {
            initial.seed(term, perCatch, seeds, kernels);
        }
        kernels.projection.project(grid, 0, seeds, cohorts.catches(), perCatch, out);
        if (initial != null) {
            initial.write(term, out);
        }
    }

    /** Adds to a row the gradient of {@code factor * sum weights[a] N[year, a]} over ages from {@code from} up to {@code end}. */
    public GradientRow add(GradientRow to, double factor, int year, double[] weights, int from, int end) {
        if (!current) {
            update();
        }
        int newest = year - cohorts.firstEstimated;
        int estimatedEnd = Math.min(end, newest + 1);
        to.cover(newest - estimatedEnd + 1, newest - from + 1);
        double[] survival = survivorship.value;
        for (int a = from; a < estimatedEnd; a++) {
            to.band[newest - a] += factor * weights[a] * survival[a] * cohorts.survivors[grid.cohort(year, a)];
        }
        int diagonal = grid.stride() - 1;
        int origin = grid.cell(year, 0);
        // K1 acts only on the initial cohorts.
        for (int k = 0; k < (end > estimatedEnd ? parameters.length : rates); k++) {
            double[] tangent = tangents[k];
            double sum = 0;
            for (int a = k < rates ? from : Math.max(from, estimatedEnd); a < end; a++) {
                sum += weights[a] * survival[a] * tangent[origin + a * diagonal];
            }
            to.add(parameters[k], factor * sum);
        }
        return to;
    }

    /** Adds to a row the gradient of {@code factor} times the numbers of these ages. */
    public GradientRow add(GradientRow to, double factor, int year, int from, int end) {
        return add(to, factor, year, cohorts.ones, from, end);
    }

    /** Adds to a row the gradient of {@code factor} times a year's adults. */
    public GradientRow addAdults(GradientRow to, double factor, int year) {
        return add(to, factor, year, cohorts.maturity.shares(year), cohorts.maturity.firstClass, grid.ages());
    }

    /** Adds the second derivatives of the numbers at age, each times the objective's derivative for it. */
    void addHessian(double[] gradient, HessianSum hessian) {
        if (!current) {
            update();
        }
        for (int a = 0; a < grid.ages(); a++) {
            for (int y = 0; y < grid.years(); y++) {
                byCell[grid.cell(y, a)] = cohorts.byCell(y, a);
            }
        }
        int first = grid.cohort(cohorts.firstEstimated, 0);
        int estimated = grid.years() - cohorts.firstEstimated;
        for (int c = 0; c < estimated; c++) {
            hessian.add(c, c, gradient[c]);
        }
        for (int k = 0; k < rates; k++) {
            Arrays.fill(row, 0);
            for (int a = 0; a < grid.ages(); a++) {
                kernels.algebra.addScaled(survivorship.slope[k][a], byCell, a * grid.stride(), row, 0, row.length);
            }
            for (int c = 0; c < estimated; c++) {
                hessian.add(parameters[k], c, row[first + c] * cohorts.survivors[first + c]);
            }
        }
        for (int i = 0; i < parameters.length; i++) {
            for (int j = 0; j <= i; j++) {
                hessian.add(parameters[i], parameters[j], secondDerivative(i, j));
            }
        }
    }

    private double secondDerivative(int i, int j) {
        projectTerm(cohorts.space.term(i, j), second);
        double sum = 0;
        for (int a = 0; a < grid.ages(); a++) {
            sum += along(a, second);
            if (j < rates) {
                sum += survivorship.slope[j][a] * along(a, tangents[i]);
            }
            if (i < rates) {
                double both = survivorship.slope[i][a] * survivorship.slope[j][a];
                sum += survivorship.slope[i][a] * along(a, tangents[j])
                        + (survivorship.curvature(i, j, a) - both) * along(a, cohorts.scaled);
            }
        }
        return sum;
    }

    private double along(int age, double[] matrix) {
        return kernels.algebra.dot(byCell, matrix, grid.cell(0, age) & -Lanes.BLOCK, span(age));
    }
}
