package org.rorqual.internal.table;

import java.util.Arrays;
import java.util.function.IntFunction;

/** Warns of catches at age that add up to 1 or to 100, as an age composition does. */
public final class ShareCheck {
    /** How far above such a sum the usual year must lie, for one year alone to stand out. */
    private static final double FAR = 20;

    private ShareCheck() {}

    /** Takes the place of each year. */
    public static void warn(Account account, int firstYear, Datum[][] catches, IntFunction<String> place) {
        double[] sums = Arrays.stream(catches)
                .mapToDouble(row -> Arrays.stream(row)
                        .mapToDouble(Datum::value)
                        .filter(value -> value > 0)
                        .sum())
                .toArray();
        double[] caught = Arrays.stream(sums).filter(sum -> sum > 0).sorted().toArray();
        String advice =
                ", as shares would. They are read as numbers caught; if they are shares, multiply each by its year's catch.";
        for (int whole : new int[] {1, 100}) {
            if (caught.length > 1 && Arrays.stream(caught).allMatch(sum -> isNear(sum, whole))) {
                account.warn(place.apply(firstYear) + ": this and every other year adds up to " + whole + advice);
                return;
            }
            for (int y = 0; y < sums.length; y++) {
                if (isNear(sums[y], whole)
                        && caught[caught.length / 2] > FAR * whole
                        && Arrays.stream(catches[y]).anyMatch(cell -> cell.value() % 1 > 0)) {
                    account.warn(place.apply(firstYear + y) + ": the catches of " + (firstYear + y) + " add up to "
                            + whole + advice);
                }
            }
        }
    }

    private static boolean isNear(double sum, int whole) {
        return Math.abs(sum / whole - 1) < 0.015;
    }
}
