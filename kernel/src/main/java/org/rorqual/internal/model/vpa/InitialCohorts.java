package org.rorqual.internal.model.vpa;

import java.util.ArrayList;
import java.util.List;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.CohortGrid;
import org.rorqual.internal.simd.Lanes;

/**
 * The cohorts of the unexploited equilibrium, which run forward under their catches:
 *
 * <pre>
 * phi            = sum of the adult l[a] / 2
 * N[y, a] / l[a] = K1 / phi - sum over the cohort's earlier ages b of C[b] / l[b], kept positive by a {@link SoftFloor}
 * </pre>
 *
 * Their few inputs (the mortality rates, then log K1) are the variables of the jets here.
 */
final class InitialCohorts {
    /** The logarithm of adult females per recruit. */
    final Jet logFemalesPerRecruit;

    final Jet recruits;
    final int capacityParameter;
    private final CohortGrid grid;
    private final Survivorship survivorship;
    private final Jet.Space space;
    private final double[] adultSurvivorship;
    private final double[] ones;
    private final int adultClass;
    private final double floor;
    // The cells that a catch has reached, in cohort order, and their numbers over survivorship.
    private final int[] cellYears;
    private final int[] cellAges;
    private final Jet[] cells;
    private final Jet term;
    private boolean floored;

    InitialCohorts(
            CohortGrid grid,
            Survivorship survivorship,
            int adultClass,
            int capacityParameter,
            double floor,
            Jet.Space space) {
        this.floor = floor;
        this.grid = grid;
        this.survivorship = survivorship;
        this.adultClass = adultClass;
        this.capacityParameter = capacityParameter;
        this.space = space;
        List<int[]> reached = new ArrayList<>();
        for (int firstAge = 0; firstAge < grid.ages(); firstAge++) {
            for (int y = grid.firstCatch() + 1; y < grid.years() && firstAge + y < grid.ages(); y++) {
                reached.add(new int[] {y, firstAge + y});
            }
        }
        cellYears = reached.stream().mapToInt(cell -> cell[0]).toArray();
        cellAges = reached.stream().mapToInt(cell -> cell[1]).toArray();
        cells = space.jets(reached.size());
        adultSurvivorship = new double[survivorship.value.length];
        ones = Lanes.ones(adultSurvivorship.length);
        logFemalesPerRecruit = space.jet();
        recruits = space.jet();
        term = space.jet();
    }

    void update(double[] x, double[] catches, Algebra algebra) {
        int rates = survivorship.parameters.length;
        int length = adultSurvivorship.length;
        System.arraycopy(survivorship.value, adultClass, adultSurvivorship, adultClass, grid.ages() - adultClass);
        Jet adults = logFemalesPerRecruit.set(algebra.dot(adultSurvivorship, ones, length));
        for (int i = 0; i < rates; i++) {
            adults.setTerm(1 + i, algebra.dot(adultSurvivorship, survivorship.slope[i], length));
            for (int j = 0; space.order() == 2 && j <= i; j++) {
                double second = 0;
                for (int a = adultClass; a < grid.ages(); a++) {
                    second += adultSurvivorship[a] * survivorship.relativeSecond(i, j, a);
                }
                adults.setTerm(space.term(i, j), second);
            }
        }
        adults.times(0.5).log();
        recruits.setVariable(rates, x[capacityParameter])
                .add(-1, logFemalesPerRecruit)
                .exp();
        floored = false;
        for (int i = 0; i < cells.length; i++) {
            int age = cellAges[i] - 1;
            Jet cell = cells[i].set(cellYears[i] == grid.firstCatch() + 1 ? recruits : cells[i - 1]);
            double caught = catches[grid.cell(cellYears[i] - 1, age)];
            if (caught > 0) {
                survivorship.at(age, space, term);
                if (cell.value() * term.value() - caught >= floor) {
                    cell.add(-caught, term.invert());
                } else {
                    floored = true;
                    SoftFloor.apply(cell.times(term).add(-caught), floor).times(term.invert());
                }
            }
        }
    }

    /** Overwrites the cells that a catch has reached with one term of their jets. */
    void write(int index, double[] matrix) {
        for (int i = 0; i < cells.length; i++) {
            matrix[grid.cell(cellYears[i], cellAges[i])] = cells[i].term(index);
        }
    }

    /** Adds what the projection's adjoint misses by taking these cohorts to be uncaught. */
    void addCorrection(Cohorts cohorts, double[] gradient) {
        int rates = survivorship.parameters.length;
        for (int i = 0; i < cells.length; i++) {
            double byCell = cohorts.byCell(cellYears[i], cellAges[i]);
            Jet change = term.set(cells[i]).add(-1, recruits);
            for (int k = 0; k < rates; k++) {
                gradient[survivorship.parameters[k]] +=
                        byCell * (change.first(k) + survivorship.slope[k][cellAges[i]] * change.value());
            }
            gradient[capacityParameter] += byCell * change.first(rates);
        }
    }

    boolean floored() {
        return floored;
    }
}
