package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.rorqual.internal.model.Text;

/** What became of each row and column of one table: it was used, or left out for a reason. */
public final class Account {
    /** Some rows, a column or a sheet, with what it served as or why it was left out. */
    public record Item(String source, String part, boolean used, String note) {}

    private final String source;
    private final List<Item> parts = new ArrayList<>();
    private final SortedSet<Integer> usedLines = new TreeSet<>();
    private final SortedSet<Integer> withEmpty = new TreeSet<>();
    private final Map<String, SortedSet<Integer>> leftOut = new LinkedHashMap<>();
    private final Set<String> doubtful = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final List<String> doubts = new ArrayList<>();
    private boolean headed;

    public Account(String source) {
        this.source = source;
    }

    public String source() {
        return source;
    }

    /** Notes that the sheet has the table's heading, whatever goes wrong from here. */
    void expect() {
        headed = true;
    }

    void heading(Collection<Integer> lines) {
        expect();
        use(lines(lines), "the heading");
    }

    /** Whether the sheet had the heading of the table that was looked for. */
    boolean isHeaded() {
        return headed;
    }

    public void use(String part, String as) {
        parts.add(new Item(source, part, true, as));
    }

    public void useLine(int line) {
        usedLines.add(line);
    }

    void useEmpty(int line) {
        withEmpty.add(line);
    }

    public void leaveOut(String part, String reason) {
        parts.add(new Item(source, part, false, reason));
    }

    /** Leaves out a line, even one that was read. A doubtful one looks like data, and gets a warning. */
    public void leaveOutLine(int line, String reason, boolean isDoubtful) {
        usedLines.remove(line);
        leftOut.computeIfAbsent(reason, _ -> new TreeSet<>()).add(line);
        if (isDoubtful) {
            doubtful.add(reason);
        }
    }

    /** Takes a whole message, which begins with its place. */
    public void warn(String warning) {
        warnings.add(warning);
    }

    /** A warning that may also explain an error elsewhere. */
    void doubt(String warning) {
        doubts.add(warning);
    }

    public List<Item> items() {
        List<Item> items = new ArrayList<>(parts.stream().filter(Item::used).toList());
        if (!usedLines.isEmpty()) {
            items.add(new Item(source, lines(usedLines), true, "data"));
        }
        if (!withEmpty.isEmpty()) {
            items.add(new Item(source, "empty cells of " + lines(withEmpty), true, "0, as `empty` asks"));
        }
        leftOut.forEach((reason, lines) -> items.add(new Item(source, lines(lines), false, reason)));
        parts.stream().filter(item -> !item.used).forEach(items::add);
        return items;
    }

    /** The lines that look like data and were left out, and totals that disagree, which may explain an error elsewhere. */
    public List<String> doubts() {
        List<String> all = new ArrayList<>();
        leftOut.forEach((reason, lines) -> {
            if (doubtful.contains(reason)) {
                all.add(source + ", " + lines(lines) + ": left out as " + reason + ".");
            }
        });
        all.addAll(doubts);
        return all;
    }

    public List<String> warnings() {
        return Stream.concat(doubts().stream(), warnings.stream()).toList();
    }

    /** Rising line numbers in words, as in "lines 2-5, 9". */
    static String lines(Collection<Integer> numbers) {
        return (numbers.size() == 1 ? "line " : "lines ") + Text.runs(numbers);
    }
}
