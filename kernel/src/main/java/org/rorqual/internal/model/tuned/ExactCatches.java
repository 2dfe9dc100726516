package org.rorqual.internal.model.tuned;

import java.util.ArrayList;
import java.util.List;
import org.rorqual.internal.model.capability.LabelledData.Datum;
import org.rorqual.internal.model.capability.LabelledData.Kind;

/**
 * The catches, as the end of a simulated data set, by year and age. A VPA draws no error in them, but a cross-test gives it those
 * of a truth that does.
 *
 * @param first their first place in a data set
 */
record ExactCatches(TunedProblem problem, Stock stock, int first) {
    /** A VPA without other data has none to simulate. */
    int size() {
        return first == 0 ? 0 : stock.ages * (stock.last + 1);
    }

    private double at(int cell) {
        return stock.rows[cell % stock.ages].catches()[cell / stock.ages];
    }

    void simulate(double[] observations) {
        for (int cell = 0; cell < size(); cell++) {
            observations[first + cell] = at(cell);
        }
    }

    void observe(double[] observations) {
        for (int cell = 0; cell < size(); cell++) {
            if (observations[first + cell] != at(cell)) {
                stock.setCatch(cell % stock.ages, cell / stock.ages, observations[first + cell]);
            }
        }
    }

    List<Datum> data() {
        List<Datum> data = new ArrayList<>();
        for (int cell = 0; cell < size(); cell++) {
            data.add(Datum.ofCatch(
                    first + cell,
                    Kind.EXACT,
                    problem.firstYear() + cell / stock.ages,
                    problem.firstAge() + cell % stock.ages,
                    problem.plusGroup() && cell % stock.ages == stock.ages - 1,
                    at(cell)));
        }
        return data;
    }
}
