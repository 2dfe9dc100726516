package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.End;
import org.rorqual.internal.model.Message;

/** Judges the numbers that nothing has claimed in rows that were read. */
final class Leftovers {
    /** The first such number of a line. */
    private record Stray(Line line, int column) {}

    private final Account account;
    private final SortedMap<Integer, Stray> strays = new TreeMap<>();

    Leftovers(Account account) {
        this.account = account;
        account.unfinished().filter(line -> !account.isProse(line.number())).forEach(line -> {
            OptionalInt first = Prose.strayIn(account.unclaimed(line), account.spaced);
            first.ifPresent(column -> strays.put(line.number(), new Stray(line, column)));
        });
    }

    SortedSet<Integer> lines() {
        return new TreeSet<>(strays.keySet());
    }

    List<Doubt> doubts() {
        Map<End, List<Stray>> byEnd = new LinkedHashMap<>();
        strays.values()
                .forEach(stray -> byEnd.computeIfAbsent(end(stray), _ -> new ArrayList<>())
                        .add(stray));
        return byEnd.entrySet().stream()
                .map(alike -> doubt(alike.getKey(), alike.getValue()))
                .toList();
    }

    /** A number that is shifted or split in two pushes another out of the columns that are read, and so stands just after them. */
    private End end(Stray stray) {
        String before = stray.line.cell(stray.column - 1);
        if (Prose.isComment(stray.line.cell(stray.column))
                || (account.holdsWords(stray.column) && !Numbers.isNumber(before) && !Numbers.isMissing(before))) {
            return End.HARMLESS;
        }
        // Fortran programs read the declared count, and assessors cut ages off by lowering it.
        return account.isFreeFormat() && (isLike(stray, -1) || isLike(stray, 1)) ? End.ASSUMED : End.REFUSED;
    }

    private boolean isLike(Stray stray, int step) {
        Stray neighbour = strays.get(stray.line.number() + step);
        return neighbour != null && neighbour.column == stray.column;
    }

    private Doubt doubt(End end, List<Stray> alike) {
        Stray first = alike.getFirst();
        List<String> cells = first.line.cells();
        List<Integer> lines = alike.stream().map(stray -> stray.line.number()).toList();
        String text = account.place(lines) + ": "
                + (account.spaced
                        ? Numbers.quote(String.join(" ", cells.subList(first.column, cells.size())))
                        : Numbers.quote(cells.get(first.column)) + " in "
                                + Message.column(account.source(), first.column, ""))
                + (alike.size() > 1 ? ", and more like it, are" : " is") + " left out, since ";
        return switch (end) {
            case HARMLESS -> Doubt.harmless(text + "it stands among words.");
            case ASSUMED -> Doubt.assumed(text + "the file declares fewer numbers to a row.");
            case REFUSED ->
                Doubt.refused(
                        text + "nothing is read from there. Look for a cell that is shifted, surplus or split in two.",
                        account.asWritten("If nothing is amiss", lines));
        };
    }
}
