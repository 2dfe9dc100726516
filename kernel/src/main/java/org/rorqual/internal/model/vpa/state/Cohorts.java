package org.rorqual.internal.model.vpa.state;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.vpa.Calendar;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.BackProjection;
import org.rorqual.internal.simd.CohortGrid;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Stencil;
import org.rorqual.model.Parameter;

/**
 * Numbers at age, projected back from each cohort's last survivors:
 *
 * <pre>
 * N[y, a] / l[a] = survivors + sum over the cohort's ages b from a of C[b] / l[b]
 * </pre>
 *
 * Reads the survivorship l and the removals C. Gives the cells, and their sums by year. The terms hand back their
 * derivatives for these through the {@code addBy} methods, and {@link #backward} carries them to the parameters.
 *
 * <p>Cells hold numbers divided by survivorship. A cohort's parameter is the log of its last survivors on that scale, so
 * numbers always exceed catches, and the parameter is nearly log recruitment.
 */
public final class Cohorts {
    /** Zeros around each section of {@link #byYear}, for the lanes of a tile that lie outside the years. */
    private static final int MARGIN = 2 * Lanes.BLOCK;

    public final CohortGrid grid;
    public final Survivorship survivorship;
    public final @Nullable InitialCohorts initial;
    public final Jet.Space space;
    /** The first year whose recruits are estimated; their parameter is the first of all. */
    public final int firstEstimated;

    public final Maturity maturity;
    public final double[] survivors;
    public final double[] scaled;
    /** Adults by year, then from {@code width} the younger animals. */
    public final double[] sums;
    /** The objective's derivatives for cells of {@link #scaled} through the age compositions. */
    private final double[] byComposition;
    /** The objective's derivatives by year, in the sections that the three offsets mark, then one for each class that is adult in part. */
    private final double[] byYear;

    public final double[] ones;
    private final int byRecruits;
    private final int byYoung;
    private final int byAdults;
    private final int width;
    private final double[] estimatedSurvivors;
    private final double[] work;
    private final int estimated;
    private final int firstNeeded;
    private final Stencil earlySums;
    private final Stencil laterSums;
    // With the catches of all cohorts, and with those of the estimated ones alone.
    private final BackProjection.Adjoint adjoint;
    private final BackProjection.Adjoint flooredAdjoint;
    private boolean sharedYears;

    /** Takes the index of log K1, or -1 if the model has no initial equilibrium, and the floor on its cohorts. */
    public Cohorts(
            Calendar calendar, Survivorship survivorship, Maturity maturity, int capacityParameter, double floor) {
        grid = calendar.grid();
        this.survivorship = survivorship;
        this.maturity = maturity;
        space = new Jet.Space(survivorship.parameters.length + (capacityParameter < 0 ? 0 : 1));
        initial = capacityParameter < 0
                ? null
                : new InitialCohorts(grid, survivorship, maturity, capacityParameter, floor, space);
        firstEstimated = initial == null ? 0 : 1;
        estimated = grid.years() - firstEstimated;
        width = Lanes.width(grid.years());
        estimatedSurvivors = new double[Lanes.pad(estimated)];
        work = new double[estimatedSurvivors.length];
        survivors = new double[grid.cohorts()];
        ones = Lanes.ones(grid.cohorts() + Lanes.BLOCK);
        scaled = new double[grid.size()];
        // Lanes beyond the last year are never used, but must stay finite.
        Arrays.fill(survivors, grid.cohort(grid.years(), 0), survivors.length, 1);
        Arrays.fill(scaled, 1);
        byComposition = new double[grid.size()];
        sums = new double[2 * width];
        byRecruits = MARGIN;
        byYoung = byRecruits + width + MARGIN;
        byAdults = byYoung + width + MARGIN;
        byYear = new double[byMaturing(maturity.wholeClass)];
        int[] offsets = IntStream.range(0, grid.ages())
                .map(a -> section(a) - grid.cohort(0, a))
                .toArray();
        firstNeeded = grid.firstNeeded();
        earlySums = summingFrom(0);
        laterSums = summingFrom(firstNeeded);
        adjoint = adjoint(offsets);
        flooredAdjoint = adjoint(offsets);
    }

    private int section(int age) {
        if (age < maturity.firstClass) {
            return age == 0 ? byRecruits : byYoung;
        }
        return age < maturity.wholeClass ? byMaturing(age) : byAdults;
    }

    private int byMaturing(int age) {
        return byAdults + (1 + age - maturity.firstClass) * (width + MARGIN);
    }

    private BackProjection.Adjoint adjoint(int[] offsets) {
        return new BackProjection.Adjoint(
                survivors,
                new double[grid.size()],
                survivorship.inverse,
                survivorship.value,
                byYear,
                offsets,
                byComposition,
                new double[grid.cohorts()],
                new double[grid.cohorts()]);
    }

    private BackProjection.Adjoint operands() {
        return initial != null && initial.floored() ? flooredAdjoint : adjoint;
    }

    /** The catches that the projection kernel takes. */
    public double[] catches() {
        return operands().catches();
    }

    /** Adds the cohorts' parameters, which must be the first. */
    public static void register(Calendar calendar, boolean equilibrium, double recruits, Registry registry) {
        for (int y = equilibrium ? 1 : 0; y < calendar.years(); y++) {
            registry.addRandom(Parameter.positive("survivors[" + calendar.year(y) + "]", recruits));
        }
    }

    /** Sets the removals of all fleets, laid out on the grid. */
    public void setRemovals(double[] removals) {
        int first = grid.cohort(firstEstimated, 0);
        for (int row = 0; row < grid.size(); row += grid.stride()) {
            System.arraycopy(removals, row + first, flooredAdjoint.catches(), row + first, grid.stride() - first);
        }
        System.arraycopy(initial == null ? flooredAdjoint.catches() : removals, 0, adjoint.catches(), 0, grid.size());
        if (initial != null) {
            initial.takeCatches(adjoint.catches());
        }
    }

    public void forward(double[] x, Kernels kernels) {
        survivorship.update(x, kernels);
        if (initial != null) {
            initial.forward(x, survivors, kernels);
        }
        project(x, kernels);
    }

    /** The end of the forward pass, which is enough where only the survivors have moved since. */
    public void project(double[] x, Kernels kernels) {
        int first = grid.cohort(firstEstimated, 0);
        System.arraycopy(x, 0, estimatedSurvivors, 0, estimated);
        Arrays.fill(estimatedSurvivors, estimated, estimatedSurvivors.length, 0);
        kernels.likelihood.exp(estimatedSurvivors, estimatedSurvivors, estimatedSurvivors.length);
        System.arraycopy(estimatedSurvivors, 0, survivors, first, estimated);
        fill(firstNeeded, kernels);
        if (firstNeeded > 0) {
            kernels.convolution.apply(earlySums, survivorship.value, scaled, 0, sums, firstNeeded, false);
        }
        kernels.convolution.apply(laterSums, survivorship.value, scaled, 0, sums, width - firstNeeded, false);
        moveMaturing();
        Arrays.fill(byYear, 0);
        if (sharedYears) {
            Arrays.fill(byComposition, 0);
        }
    }

    /** The sums count the classes that are adult in part as young. Moves their adult shares. */
    private void moveMaturing() {
        for (int a = maturity.firstClass; a < maturity.wholeClass; a++) {
            for (int y = 0; y < grid.years(); y++) {
                double adults = maturity.shares(y)[a] * number(y, a);
                sums[y] += adults;
                sums[width + y] -= adults;
            }
        }
    }

    private void mixByMaturing() {
        for (int a = maturity.firstClass; a < maturity.wholeClass; a++) {
            int section = byMaturing(a);
            for (int y = 0; y < grid.years(); y++) {
                double young = byYear[byYoung + y];
                byYear[section + y] = young + maturity.shares(y)[a] * (byYear[byAdults + y] - young);
            }
        }
    }

    /** Fills the cells from a year on. */
    public void fill(int firstYear, Kernels kernels) {
        kernels.projection.project(grid, firstYear, survivors, catches(), survivorship.inverse, scaled);
        if (initial != null) {
            initial.write(0, scaled);
        }
    }

    private int filledCell(int year, int age) {
        return year < firstNeeded ? grid.cohort(year, age) : grid.cell(year, age);
    }

    private Stencil summingFrom(int year) {
        return Stencil.of(IntStream.range(0, grid.ages())
                .mapToObj(
                        a -> new Stencil.Term(year + (a < maturity.wholeClass ? width : 0), filledCell(year, a), a, 1))
                .toList());
    }

    public double number(int year, int age) {
        return survivorship.value[age] * scaled[filledCell(year, age)];
    }

    public double recruits(int year) {
        return scaled[grid.cell(year, 0)];
    }

    public double total(int year) {
        return sums[year] + sums[width + year];
    }

    /** Drops all that the terms have handed back. */
    public void clearDerivatives() {
        Arrays.fill(byYear, 0);
        Arrays.fill(byComposition, 0);
    }

    public void addByTotal(int year, double derivative) {
        byYear[byRecruits + year] += derivative;
        byYear[byYoung + year] += derivative;
        byYear[byAdults + year] += derivative;
    }

    /** Adds a padded row of derivatives, whose first is for {@code firstYear}. */
    public void addByRecruits(int firstYear, double[] derivatives, Algebra algebra) {
        algebra.addScaled(1, derivatives, 0, byYear, byRecruits + firstYear, derivatives.length);
    }

    public void addByAdults(double[] derivatives, Algebra algebra) {
        algebra.addScaled(1, derivatives, 0, byYear, byAdults, derivatives.length);
    }

    /** Says that some year has the samples of two fleets. Otherwise each overwrites its cells, which saves clearing them. */
    public void expectSharedYears() {
        sharedYears = true;
    }

    /** Takes a fleet's derivatives for its expected catches back through the transpose of their stencil. */
    public void addByExpected(Stencil transposed, double[] weights, double[] byExpected, int columns, Kernels kernels) {
        kernels.convolution.apply(transposed, weights, byExpected, 0, byComposition, columns, sharedYears);
    }

    /** The objective's derivative for a cell of {@link #scaled}. */
    public double byCell(int year, int age) {
        return survivorship.value[age] * byYear[adjoint.yearOffset()[age] + grid.cohort(year, age)]
                + byComposition[grid.cell(year, age)];
    }

    /**
     * By cohort, the derivatives for survivors of what the terms have left here so far.
     *
     * @param wanted its first {@code count} are the parameters, in order, whose cohorts must be filled
     */
    public double[] bySurvivors(int[] wanted, int count, Kernels kernels) {
        mixByMaturing();
        for (int k = 0, filled = 0; k < count; k++) {
            int cohort = grid.cohort(firstEstimated + wanted[k], 0);
            if (cohort >= filled) {
                kernels.projection.bySurvivors(grid, adjoint, cohort & -Lanes.BLOCK);
                filled = Lanes.pad(cohort + 1);
            }
        }
        return adjoint.bySurvivors();
    }

    /** Carries the derivatives that the terms have left here back to the parameters, and adds them to the gradient. */
    public void backward(double[] gradient, Kernels kernels) {
        mixByMaturing();
        BackProjection.Adjoint operands = operands();
        int[] rates = survivorship.parameters;
        for (int k = 0; k < rates.length; k++) {
            kernels.projection.adjoint(grid, operands, survivorship.slope[k]);
            gradient[rates[k]] += kernels.algebra.dot(operands.byMortality(), ones, grid.cohorts());
        }
        double[] bySurvivors = operands.bySurvivors();
        int first = grid.cohort(firstEstimated, 0);
        System.arraycopy(bySurvivors, first, work, 0, estimated);
        kernels.algebra.multiply(work, estimatedSurvivors, work, work.length);
        for (int c = 0; c < estimated; c++) {
            gradient[c] += work[c];
        }
        if (initial != null) {
            Arrays.fill(bySurvivors, first, Lanes.pad(first), 0);
            initial.backward(bySurvivors, this, gradient, kernels);
        }
    }
}
