package org.rorqual.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;

/** Refuses catches at age that add up to 1 or to 100, as an age composition does. */
final class ShareCheck {
    /** How far above such a sum the usual year must lie, for one year alone to stand out. */
    private static final double FAR = 20;

    private ShareCheck() {}

    /** Takes the place of each year. */
    static void check(Account account, int firstYear, Datum[][] catches, IntFunction<String> place) {
        double[] sums = Arrays.stream(catches)
                .mapToDouble(row -> Arrays.stream(row)
                        .mapToDouble(Datum::value)
                        .filter(value -> value > 0)
                        .sum())
                .toArray();
        double[] caught = Arrays.stream(sums).filter(sum -> sum > 0).sorted().toArray();
        long fractional =
                Arrays.stream(catches).filter(ShareCheck::hasFractions).count();
        for (int whole : new int[] {1, 100}) {
            if (caught.length > 1 && Arrays.stream(caught).allMatch(sum -> isNear(sum, whole))) {
                refuse(
                        account,
                        place.apply(firstYear) + ": this and every other year adds up to " + whole,
                        IntStream.range(firstYear, firstYear + sums.length)
                                .boxed()
                                .toList());
                return;
            }
            for (int y = 0; y < sums.length; y++) {
                if (isNear(sums[y], whole)
                        && (caught[caught.length / 2] > FAR * whole || (fractional == 1 && caught.length > 2))
                        && hasFractions(catches[y])) {
                    refuse(
                            account,
                            place.apply(firstYear + y) + ": the catches of " + (firstYear + y) + " add up to " + whole,
                            List.of(firstYear + y));
                }
            }
        }
    }

    private static void refuse(Account account, String finding, List<Integer> years) {
        account.raise(Doubt.refused(
                finding + ", as shares would. If they are shares, multiply each by its year's catch.",
                Confirmations.way("If they are numbers caught", account.source(), "year", years)));
    }

    private static boolean hasFractions(Datum[] year) {
        return Arrays.stream(year).anyMatch(cell -> cell.value() % 1 > 0);
    }

    private static boolean isNear(double sum, int whole) {
        return Math.abs(sum / whole - 1) < 0.015;
    }
}
