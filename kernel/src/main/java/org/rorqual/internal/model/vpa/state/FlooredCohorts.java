package org.rorqual.internal.model.vpa.state;

import java.util.ArrayList;
import java.util.List;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.simd.CohortGrid;

/**
 * The {@link InitialCohorts} when a catch leaves one of them under the floor. The survivors of each catch then pass through
 * a {@link SoftFloor}, which is not linear, so every cell is followed as a jet.
 */
final class FlooredCohorts {
    private final CohortGrid grid;
    private final Survivorship survivorship;
    private final Jet.Space space;
    private final double floor;
    // The cells that a catch has reached, in cohort order, and their numbers over survivorship.
    private final int[] cellYears;
    private final int[] cellAges;
    private final Jet[] cells;
    private final Jet term;

    FlooredCohorts(CohortGrid grid, Survivorship survivorship, double floor, Jet.Space space) {
        this.grid = grid;
        this.survivorship = survivorship;
        this.floor = floor;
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
        term = space.jet();
    }

    void update(Jet recruits, double[] catches) {
        for (int i = 0; i < cells.length; i++) {
            int age = cellAges[i] - 1;
            Jet cell = cells[i].set(cellYears[i] == grid.firstCatch() + 1 ? recruits : cells[i - 1]);
            double caught = catches[grid.cell(cellYears[i] - 1, age)];
            if (caught > 0) {
                survivorship.at(age, space, term);
                if (cell.value() * term.value() - caught >= floor) {
                    cell.add(-caught, term.invert());
                } else {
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
    void addCorrection(Cohorts cohorts, Jet recruits, int capacityParameter, double[] gradient) {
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
}
