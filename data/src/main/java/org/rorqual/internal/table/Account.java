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
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Message;

/**
 * The ledger of one input. Each number in it is used; or left out by something that the user wrote or that was checked; or
 * ends as a {@link Doubt}. The account holds every cell from the start, and a reader can only claim them, so whatever it forgets
 * is doubted. Titles, comments and notes are never claimed: {@link Prose} judges them here.
 */
public final class Account {
    /** Some rows, a column or a sheet, with what it served as or why it was left out. */
    public record Item(String source, String part, boolean used, String note) {}

    private static final String LIKE_DATA = ", although it looks like data";

    final boolean spaced;
    final Scale scale = new Scale();
    final Set<Integer> usedLines = new TreeSet<>();
    private final String source;
    private final SortedMap<Integer, Line> lines = new TreeMap<>();
    private final Map<Integer, BitSet> claimed = new HashMap<>();
    private final Map<Integer, String> prose = new TreeMap<>();
    private final List<Item> parts = new ArrayList<>();
    private final SortedSet<Integer> withEmpty = new TreeSet<>();
    private final Map<String, SortedSet<Integer>> leftOut = new LinkedHashMap<>();
    private final Set<String> doubtful = new LinkedHashSet<>();

    private final Set<Doubt> raised = new LinkedHashSet<>();

    // The titles and notes that fill the table's columns as a row does.
    private final Set<Integer> shapedAsRows = new HashSet<>();
    private final Set<Integer> wordColumns = new HashSet<>();
    // By line and column, where a cell of a wrapped table stands in the file.
    private final Map<List<Integer>, List<Integer>> moved = new HashMap<>();
    private int headingLine;
    private int numbersInRow = 2;
    private boolean freeFormat;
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

    /** A copy, whose further claims are its own. */
    Account(Account other) {
        this(other.source, List.of(), other.spaced);
        scale.take(other.scale);
        usedLines.addAll(other.usedLines);
        lines.putAll(other.lines);
        other.claimed.forEach((line, cells) -> claimed.put(line, (BitSet) cells.clone()));
        prose.putAll(other.prose);
        parts.addAll(other.parts);
        withEmpty.addAll(other.withEmpty);
        other.leftOut.forEach((reason, numbers) -> leftOut.put(reason, new TreeSet<>(numbers)));
        doubtful.addAll(other.doubtful);
        raised.addAll(other.raised);
        shapedAsRows.addAll(other.shapedAsRows);
        wordColumns.addAll(other.wordColumns);
        moved.putAll(other.moved);
        headingLine = other.headingLine;
        numbersInRow = other.numbersInRow;
        freeFormat = other.freeFormat;
        animals = other.animals;
        headed = other.headed;
    }

    /** The account of a file of words, line by line. Its format knows no units. */
    public static Account ofWords(String source, List<List<String>> words) {
        var account = new Account(
                source,
                IntStream.range(0, words.size())
                        .mapToObj(i -> new Line(i + 1, words.get(i), 0, Set.of()))
                        .toList(),
                true);
        account.scale.settle();
        account.freeFormat = true;
        return account;
    }

    public String source() {
        return source;
    }

    /** Puts in place of a line the same words, parted otherwise. */
    void restate(Line line) {
        lines.put(line.number(), line);
    }

    void noteMove(int line, int column, int fromLine, int fromColumn) {
        moved.put(List.of(line, column), List.of(fromLine, fromColumn));
    }

    /** The line and the column that a cell has in the file. */
    List<Integer> origin(int line, int column) {
        List<Integer> cell = List.of(line, column);
        return moved.getOrDefault(cell, cell);
    }

    /** Notes that the sheet has the table's heading, whatever goes wrong from here. */
    void expect() {
        headed = true;
    }

    boolean isFreeFormat() {
        return freeFormat;
    }

    /** Takes the lines of the heading, and how many numbers a row under it has. */
    void heading(List<Integer> numbers, int inRow) {
        expect();
        headingLine = numbers.getFirst();
        numbersInRow = inRow;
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

    /** Claims a cell for what an item or a doubt says of it. */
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

    /** Leaves out a line, even one that was read. One that nothing asked for or checked is doubtful, and must be confirmed. */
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
        prose.put(line, what);
        if (likeData) {
            shapedAsRows.add(line);
        }
    }

    boolean isProse(int line) {
        return prose.containsKey(line);
    }

    void noteWords(int column) {
        wordColumns.add(column);
    }

    boolean holdsWords(int column) {
        return wordColumns.contains(column);
    }

    /** The way to settle a doubt about some lines by saying that they are right as they are read. */
    public Doubt.Way asWritten(String meaning, Collection<Integer> numbers) {
        return Confirmations.way(meaning, source, "line", numbers);
    }

    /** The unit that it gives to weights, if any. */
    public Optional<WeightUnit> weightUnit() {
        return scale.weightUnit(this);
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

    /** The doubts so far, which may explain why reading has failed. */
    public List<Doubt> raised() {
        List<Doubt> all = new ArrayList<>();
        doubtful.forEach(
                reason -> all.add(leftOut(Doubt.End.REFUSED, reason, Objects.requireNonNull(leftOut.get(reason)))));
        for (Doubt.End end : Doubt.End.values()) {
            prose.keySet().stream()
                    .filter(number -> isLikeData(number) && endOf(number) == end)
                    .collect(Collectors.groupingBy(prose::get, LinkedHashMap::new, Collectors.toList()))
                    .forEach((what, numbers) -> all.add(leftOut(end, what + LIKE_DATA, numbers)));
        }
        all.addAll(raised);
        return all;
    }

    /** All the doubts, once every reader has had its turn. */
    public List<Doubt> close() {
        return Stream.of(raised(), new Leftovers(this).doubts(), scale.doubts(this))
                .flatMap(List::stream)
                .toList();
    }

    private Doubt leftOut(Doubt.End end, String reason, Collection<Integer> numbers) {
        String text = place(numbers) + ": left out as " + reason + ".";
        return end == Doubt.End.REFUSED
                ? Doubt.refused(
                        text + " If it is data, write it as the other rows are.",
                        asWritten("If it is no data", numbers))
                : new Doubt(end, text, List.of());
    }

    private boolean isLikeData(int number) {
        return shapedAsRows.contains(number)
                || Prose.isLikeData(unclaimed(Objects.requireNonNull(lines.get(number))), spaced);
    }

    /** A comment is left out on purpose. A title or a note matters if it has the numbers to be a row that went astray. */
    private Doubt.End endOf(int number) {
        String what = Objects.requireNonNull(prose.get(number));
        if (what.equals("a comment")) {
            return Doubt.End.ASSUMED;
        }
        List<String> numbers = Prose.numbersIn(unclaimed(Objects.requireNonNull(lines.get(number))));
        boolean enough = 2 * numbers.size() >= numbersInRow
                && (number > headingLine
                        || numbers.size() > 2
                        || (numbers.size() == 2 && numbers.stream().anyMatch(Labels::isCalendarYear)));
        return shapedAsRows.contains(number) || (enough && !what.equals("a total"))
                ? Doubt.End.REFUSED
                : Doubt.End.HARMLESS;
    }

    /** The cells of a line that nothing has claimed, with the others blank. */
    List<String> unclaimed(Line line) {
        return IntStream.range(0, line.cells().size())
                .mapToObj(column -> isClaimed(line.number(), column) ? "" : line.cell(column))
                .toList();
    }

    Stream<Line> unfinished() {
        return lines.values().stream()
                .filter(line ->
                        claimed.getOrDefault(line.number(), new BitSet()).nextClearBit(0)
                                < line.cells().size());
    }

    /** The lines that were left out whole, by reason. */
    private Map<String, SortedSet<Integer>> leftOutLines() {
        Map<String, SortedSet<Integer>> all = new LinkedHashMap<>();
        prose.forEach((number, what) -> all.computeIfAbsent(
                        what + (isLikeData(number) ? LIKE_DATA : ""), _ -> new TreeSet<>())
                .add(number));
        leftOut.forEach((reason, numbers) ->
                all.computeIfAbsent(reason, _ -> new TreeSet<>()).addAll(numbers));
        return all;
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
        Set<Integer> strays = new Leftovers(this).lines();
        if (!strays.isEmpty()) {
            items.add(new Item(source, "numbers in " + lines(strays), false, "nothing reads them"));
        }
        return items;
    }

    /** The rows that are commented out, which may explain an error elsewhere. */
    public Optional<String> commentedRows() {
        List<Integer> commented = prose.keySet().stream()
                .filter(number -> isLikeData(number) && endOf(number) == Doubt.End.ASSUMED)
                .toList();
        return commented.isEmpty()
                ? Optional.empty()
                : Optional.of(leftOut(Doubt.End.ASSUMED, "a comment" + LIKE_DATA, commented)
                        .text());
    }

    /** The file and some rising line numbers. */
    public String place(Collection<Integer> numbers) {
        return source + ", " + lines(numbers);
    }

    String place(int line, int column) {
        List<Integer> cell = origin(line, column);
        return lines.containsKey(line)
                ? place(List.of(cell.getFirst())) + (headed ? ", " + Message.column(source, cell.getLast(), "") : "")
                : source;
    }

    /** Rising line numbers in words, as in "lines 2-5, 9". */
    String lines(Collection<Integer> numbers) {
        return Message.lines(source, numbers);
    }
}
