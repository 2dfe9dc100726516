package org.rorqual.internal.future.whale;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;

/** How a fitted stock's past leads into its projection. */
final class Past {
    private Past() {}

    /** The best fit from one year up to another, with the catches recorded from the first. Both models have these quantities. */
    static Table table(Basis basis, int from, int to, double[][] recorded) {
        Table past = Table.of("past", "year", Pod.TOTAL, Pod.DEPLETION, Series.CATCH);
        for (int year = from; year < to; year++) {
            String at = "[" + year + "]";
            double depletion = basis.quantity("females" + at) / basis.quantity("K" + at);
            // A K of zero leaves none.
            past.add(
                    year,
                    basis.quantity(Pod.TOTAL + at),
                    Double.isFinite(depletion) ? depletion : Double.NaN,
                    year - from < recorded.length
                            ? Arrays.stream(recorded[year - from]).sum()
                            : 0);
        }
        return past;
    }

    /** Says what is caught between the fit and the advice. */
    static void noteYearsBetween(int firstYear, int lastRecorded, Horizon horizon, Preparation found) {
        int last = horizon.adviceYear() - 1;
        if (firstYear <= Math.min(last, lastRecorded)) {
            found.assumptions.put(
                    "before the advice year",
                    "the recorded catches, in " + years(firstYear, Math.min(last, lastRecorded)));
        }
        if (Math.max(firstYear, lastRecorded + 1) <= last) {
            found.assumptions.put(
                    "years without a record",
                    "no catch in " + years(Math.max(firstYear, lastRecorded + 1), last)
                            + ", before projection.advice_year");
        }
    }

    private static String years(int first, int last) {
        return Text.runs(IntStream.rangeClosed(first, last).boxed().toList());
    }
}
