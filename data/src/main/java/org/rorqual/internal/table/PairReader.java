package org.rorqual.internal.table;

import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.AgePair;

/** Reads a table of animals whose age was read twice: a row for each, or for each pair of readings with its count. */
public final class PairReader {
    private static final Columns.Kind KIND = new Columns.Kind(List.of("first"), List.of("second"), List.of("animals"));

    /** Readings this many standard deviations apart do not arise by chance in any table. */
    private static final double MOST_APART = 6;

    /** A table with fewer animals cannot show its own scatter, and is judged by that of a poor reader. */
    private static final int FEWEST_ANIMALS = 30;

    private static final double POOR_CV = 0.2;

    private record Row(int line, AgePair pair) {
        /** Their difference, plus some years, as the CV of one reading. */
        double spread(double more) {
            int first = Math.max(1, pair.first());
            int second = Math.max(1, pair.second());
            return Math.sqrt(2) * (Math.abs(first - second) + more) / (first + second);
        }
    }

    private PairReader() {}

    /** Takes the name that the pairs are to bear. Equal pairs are added up. */
    public static Read<List<AgePair>> read(Inputs inputs, String name, TableOptions options, String table, int maxAge) {
        Read<List<Optional<Row>>> read = Columns.read(inputs, name, options, KIND, entry -> {
            if (entry.lacks("first") || entry.lacks("second")) {
                entry.account().leaveOutLine(entry.line(), "an animal that lacks a reading", false);
                return Optional.empty();
            }
            var pair = new AgePair(
                    table,
                    entry.wholeAge("first"),
                    entry.wholeAge("second"),
                    entry.has("animals") ? entry.whole("animals") : 1);
            if (pair.first() > maxAge) {
                entry.account().leaveOutLine(entry.line(), "a first reading above max_age", false);
                return Optional.empty();
            }
            return Optional.of(new Row(entry.line(), pair));
        });
        List<Row> rows = read.table().stream()
                .flatMap(Optional::stream)
                .filter(row -> row.pair.animals() > 0)
                .toList();
        doubtStrays(rows, read.account());
        Map<Integer, AgePair> sums = new TreeMap<>();
        rows.stream()
                .map(Row::pair)
                .forEach(pair -> sums.merge(
                        pair.second() * (maxAge + 1) + pair.first(),
                        pair,
                        (one, other) ->
                                new AgePair(table, one.first(), one.second(), one.animals() + other.animals())));
        return new Read<>(List.copyOf(sums.values()), read.account());
    }

    /** The errors are normal, so one slip, or a 0 or 99 that stands for no reading, raises an estimated CV by several percent. */
    private static void doubtStrays(List<Row> rows, Account account) {
        double most = MOST_APART * usualSpread(rows);
        // Rounding alone can part two readings by a year.
        List<Row> strays = rows.stream().filter(row -> row.spread(-1) > most).toList();
        if (!strays.isEmpty()) {
            List<Integer> lines = strays.stream().map(Row::line).toList();
            account.raise(Doubt.refused(
                    account.place(lines) + ": the readings are too far apart for errors of ageing: "
                            + Text.some(strays.stream()
                                    .map(row -> row.pair.first() + " and " + row.pair.second())
                                    .toList())
                            + ". They would inflate an estimated ageing_cv. Mend them, or write NA where there was no reading.",
                    account.asWritten("If they were read so", lines)));
        }
    }

    /** A CV from the upper quartile of the differences, which strays hardly move. It errs high, by half a year. */
    private static double usualSpread(List<Row> rows) {
        double animals = rows.stream().mapToDouble(row -> row.pair.animals()).sum();
        if (animals < FEWEST_ANIMALS) {
            return POOR_CV;
        }
        Iterator<Row> rising = rows.stream()
                .sorted(Comparator.comparingDouble(row -> row.spread(0.5)))
                .iterator();
        Row quartile = rising.next();
        for (double passed = quartile.pair.animals(); passed < 0.75 * animals; passed += quartile.pair.animals()) {
            quartile = rising.next();
        }
        // Three quarters of a normal lie within 1.15 standard deviations.
        return quartile.spread(0.5) / 1.15;
    }
}
