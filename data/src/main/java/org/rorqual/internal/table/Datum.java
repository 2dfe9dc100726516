package org.rorqual.internal.table;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * A number that has been read but not yet claimed, since only the model file can say whether it counts. Its account doubts it
 * unless it is taken or left out here.
 *
 * @param value NaN if it is missing
 * @param line 0 for a number that stands in no table
 */
public record Datum(double value, Account account, int line, int column) {
    /** A number from the model file, or a gap in a table. */
    public static Datum at(String place, double value) {
        return new Datum(value, new Account(place), 0, 0);
    }

    public Datum with(double other) {
        return new Datum(other, account, line, column);
    }

    /** The value, for use. */
    public double take() {
        if (line > 0) {
            account.use(line, column);
        }
        return value;
    }

    public String place() {
        return account.place(line, column);
    }

    /** Whether it stands in a table and nothing has claimed it. */
    public boolean isOpen() {
        return line > 0 && !account.isClaimed(line, column);
    }

    private static Map<Account, SortedSet<Integer>> linesOf(Collection<Datum> data) {
        return data.stream()
                .collect(Collectors.groupingBy(
                        Datum::account,
                        LinkedHashMap::new,
                        Collectors.mapping(Datum::line, Collectors.toCollection(TreeSet::new))));
    }

    /** The place of one number, or the lines of several. There must be at least one. */
    public static String place(List<Datum> data) {
        List<Datum> written =
                data.stream().filter(each -> each.line > 0).distinct().toList();
        return written.size() < 2
                ? (written.isEmpty() ? data : written).getFirst().place()
                : linesOf(written).entrySet().stream()
                        .map(file -> file.getKey().place(file.getValue()))
                        .collect(Collectors.joining("; "));
    }

    /** Leaves out those that are still open, for a reason that the user gave, that was checked or that a doubt gives. */
    public static void leaveOut(Collection<Datum> data, String part, String reason) {
        List<Datum> open = data.stream().filter(Datum::isOpen).toList();
        linesOf(open).forEach((account, lines) -> account.leaveOut(part + " (" + account.lines(lines) + ")", reason));
        open.forEach(each -> each.account.claim(each.line, each.column));
    }
}
