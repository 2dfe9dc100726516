package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Text;

/**
 * The ledger of one input. Each number in it ends in one of three states: used; left out by something that the user wrote or
 * that was checked; or named in a warning. The account holds every cell from the start, and a reader can only claim them, so
 * whatever it forgets ends in the third state. Titles, comments and notes are never claimed: {@link Prose} judges them here.
 */
public final class Account {
    /** Some rows, a column or a sheet, with what it served as or why it was left out. */
    public record Item(String source, String part, boolean used, String note) {}

    private static final String LIKE_DATA = ", although it looks like data";

    private final String source;
    private final boolean spaced;
    private final SortedMap<Integer, Line> lines = new TreeMap<>();
    private final Map<Integer, BitSet> claimed = new HashMap<>();
    private final SortedMap<Integer, String> prose = new TreeMap<>();
    private final List<Item> parts = new ArrayList<>();
    private final SortedSet<Integer> usedLines = new TreeSet<>();
    private final SortedSet<Integer> withEmpty = new TreeSet<>();
    private final Map<String, SortedSet<Integer>> leftOut = new LinkedHashMap<>();
    private final Set<String> doubtful = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Set<Doubt> raised = new LinkedHashSet<>();
    private final List<String> doubts = new ArrayList<>();
    // The powers of ten by which its numbers were multiplied.
    private final Set<Integer> scales = new HashSet<>();
    private boolean anyUnit;
    private boolean oneUnit;
    private boolean animals;
    private boolean headed;

    /** An account without cells, for notes on a whole file. */
    public Account(String source) {
        this(source, List.of(), false);
    }

    /** Takes whether the cells are parted by spaces, so that a note has one for each word. */
    Account(String source, List<Line> all, boolean spaced) {
        this.source = source;
        this.spaced = spaced;
        all.forEach(this::restate);
    }

    /** The account of a file of words, line by line. Its format knows no units. */
    public static Account ofWords(String source, List<List<String>> words) {
        var account = new Account(
                source,
                IntStream.range(0, words.size())
                        .mapToObj(i -> new Line(i + 1, words.get(i), 0, Set.of()))
                        .toList(),
                true);
        account.allowAnyUnit();
        return account;
    }

    public String source() {
        return source;
    }

    /** Puts in place of a line the same words, parted otherwise. */
    void restate(Line line) {
        lines.put(line.number(), line);
    }

    /** Notes that the sheet has the table's heading, whatever goes wrong from here. */
    void expect() {
        headed = true;
    }

    void heading(Collection<Integer> numbers) {
        expect();
        use(lines(numbers), "the heading");
    }

    /** Whether the sheet had the heading of the table that was looked for. */
    boolean isHeaded() {
        return headed;
    }

    /** Claims a cell whose number or label is used. */
    public void use(int line, int column) {
        usedLines.add(line);
        claim(line, column);
    }

    /** Claims a cell for what an item or a warning says of it. */
    public void claim(int line, int column) {
        claimed.computeIfAbsent(line, _ -> new BitSet()).set(column);
    }

    boolean isClaimed(int line, int column) {
        BitSet cells = claimed.get(line);
        return cells != null && cells.get(column);
    }

    /** Lists what a part serves as. That claims none of its cells. */
    public void use(String part, String as) {
        parts.add(new Item(source, part, true, as));
    }

    void useEmpty(int line) {
        withEmpty.add(line);
    }

    /** Lists a part as left out. That claims none of its cells. */
    public void leaveOut(String part, String reason) {
        parts.add(new Item(source, part, false, reason));
    }

    /** Leaves out a line, even one that was read. One that nothing asked for or checked is doubtful, and gets a warning. */
    public void leaveOutLine(int line, String reason, boolean isDoubtful) {
        usedLines.remove(line);
        IntStream.range(0, Objects.requireNonNull(lines.get(line)).cells().size())
                .forEach(column -> claim(line, column));
        leftOut.computeIfAbsent(reason, _ -> new TreeSet<>()).add(line);
        if (isDoubtful) {
            doubtful.add(reason);
        }
    }

    /** Says what a line that is not read was taken for. Its reader may know that it has the shape of a row. */
    public void passOver(int line, String what, boolean likeData) {
        if (likeData) {
            leaveOutLine(line, what + LIKE_DATA, true);
        } else {
            prose.put(line, what);
        }
    }

    /** Notes that some numbers were read in this unit. */
    void scaledBy(Unit unit) {
        scales.add(unit.exponent);
    }

    /** For numbers whose unit the user has set, or has no effect. */
    void allowAnyUnit() {
        anyUnit = true;
    }

    /** For numbers whose unit has no effect, so long as all rows have the same. */
    void allowOneUnit() {
        oneUnit = true;
    }

    /** Notes that some of its numbers are animals. */
    public void countsAnimals() {
        animals = true;
    }

    public boolean hasAnimals() {
        return animals;
    }

    /** The keys of its ways are this table's reading options, if the model file names the table itself. */
    public void raise(Doubt doubt) {
        raised.add(doubt);
    }

    public List<Doubt> raised() {
        return List.copyOf(raised);
    }

    /** Takes a whole message, which begins with its place. */
    public void warn(String warning) {
        warnings.add(warning);
    }

    /** A warning that may also explain an error elsewhere. */
    public void doubt(String warning) {
        doubts.add(warning);
    }

    /** The cells of a line that nothing has claimed, with the others blank. */
    private List<String> unclaimed(Line line) {
        return IntStream.range(0, line.cells().size())
                .mapToObj(column -> isClaimed(line.number(), column) ? "" : line.cell(column))
                .toList();
    }

    private Stream<Line> unfinished() {
        return lines.values().stream()
                .filter(line ->
                        claimed.getOrDefault(line.number(), new BitSet()).nextClearBit(0)
                                < line.cells().size());
    }

    /** The lines that were left out whole, by reason. */
    private Map<String, SortedSet<Integer>> leftOutLines() {
        Map<String, SortedSet<Integer>> all = new LinkedHashMap<>();
        prose.forEach((number, what) -> all.computeIfAbsent(
                        what
                                + (Prose.isLikeData(unclaimed(Objects.requireNonNull(lines.get(number))), spaced)
                                        ? LIKE_DATA
                                        : ""),
                        _ -> new TreeSet<>())
                .add(number));
        leftOut.forEach((reason, numbers) ->
                all.computeIfAbsent(reason, _ -> new TreeSet<>()).addAll(numbers));
        return all;
    }

    /** By line, the first number in it that nothing has claimed. */
    private SortedMap<Integer, String> strays() {
        SortedMap<Integer, String> strays = new TreeMap<>();
        unfinished()
                .filter(line -> !prose.containsKey(line.number()))
                .forEach(line -> Prose.strayIn(unclaimed(line), spaced)
                        .ifPresent(column -> strays.put(
                                line.number(),
                                spaced
                                        ? Numbers.quote(String.join(
                                                " ",
                                                line.cells()
                                                        .subList(
                                                                column,
                                                                line.cells().size())))
                                        : Numbers.quote(line.cell(column)) + " in column " + (column + 1))));
        return strays;
    }

    public List<Item> items() {
        List<Item> items = new ArrayList<>(parts.stream().filter(Item::used).toList());
        if (!usedLines.isEmpty()) {
            items.add(new Item(source, lines(usedLines), true, "data"));
        }
        if (!withEmpty.isEmpty()) {
            items.add(new Item(source, "empty cells of " + lines(withEmpty), true, "0, as `empty` asks"));
        }
        leftOutLines().forEach((reason, numbers) -> items.add(new Item(source, lines(numbers), false, reason)));
        parts.stream().filter(item -> !item.used).forEach(items::add);
        Set<Integer> strays = strays().keySet();
        if (!strays.isEmpty()) {
            items.add(new Item(source, "numbers in " + lines(strays), false, "nothing reads them"));
        }
        return items;
    }

    /** The lines that look like data and were left out, and totals that disagree, which may explain an error elsewhere. */
    public List<String> doubts() {
        List<String> all = new ArrayList<>();
        leftOutLines().forEach((reason, numbers) -> {
            if (doubtful.contains(reason) || reason.endsWith(LIKE_DATA)) {
                all.add(place(numbers) + ": left out as " + reason + ".");
            }
        });
        all.addAll(doubts);
        return all;
    }

    /** Closes the account, once every reader has had its turn. */
    public List<String> warnings() {
        List<String> all = new ArrayList<>(doubts());
        all.addAll(warnings);
        SortedMap<Integer, String> strays = strays();
        if (!strays.isEmpty()) {
            all.add(
                    place(strays.keySet()) + ": " + strays.firstEntry().getValue()
                            + (strays.size() > 1 ? ", and more like it, are" : " is")
                            + " left out, since nothing is read from there. Look for a cell that is shifted, surplus or split in two.");
        }
        all.addAll(ofUnits());
        return all;
    }

    /** Words that no reader claimed, and that speak of a unit in which the numbers were not read. */
    private List<String> ofUnits() {
        Map<String, SortedSet<Integer>> byUnit = new LinkedHashMap<>();
        unfinished()
                .filter(line -> !anyUnit && (!oneUnit || usedLines.contains(line.number())))
                .forEach(line -> {
                    Unit unit = Unit.in(String.join(" ", unclaimed(line)).strip());
                    if (unit.isFactor() && !(unit.isMultiple() && scales.equals(Set.of(unit.exponent)))) {
                        byUnit.computeIfAbsent(unit.label, _ -> new TreeSet<>()).add(line.number());
                    }
                });
        return byUnit.entrySet().stream()
                .filter(unit -> !(oneUnit && unit.getValue().equals(usedLines)))
                .map(unit -> place(unit.getValue()) + ": this speaks of " + unit.getKey() + ", but the numbers are "
                        + (scales.stream().allMatch(exponent -> exponent == 0) ? "read as they stand" : "not read so")
                        + (animals
                                ? ". Set `unit` to the animals that 1 stands for."
                                : ". If that is right, set unit = 1 for this table."))
                .toList();
    }

    /** The file and some rising line numbers. */
    public String place(Collection<Integer> numbers) {
        return source + ", " + lines(numbers);
    }

    String place(int line, int column) {
        return lines.containsKey(line) ? place(List.of(line)) + (headed ? ", column " + (column + 1) : "") : source;
    }

    /** Rising line numbers in words, as in "lines 2-5, 9". */
    static String lines(Collection<Integer> numbers) {
        return (numbers.size() == 1 ? "line " : "lines ") + Text.runs(numbers);
    }
}
