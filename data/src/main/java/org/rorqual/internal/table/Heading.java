package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.Message;

/**
 * The heading of a table, in one row or two.
 *
 * @param upper the row above the main one, or an empty line
 * @param from the position among the sheet's lines of its first row; {@code to} is that of the first line after it
 */
record Heading(Line upper, Line main, int from, int to) {
    static final int MOST_TITLE_LINES = 100;
    private static final int MOST_COLUMNS = 1000;
    private static final Line NO_LINE = Line.of(0, List.of());
    private static final Pattern COMMENTED = Pattern.compile("(\\S+)\\s+#\\s.*");

    /** The first row that passes, with any row of units under it; failing that, two rows together, or a comment on the first row. */
    static Optional<Heading> find(Sheet sheet, Predicate<Heading> passes) {
        List<Line> lines = sheet.lines();
        List<Integer> candidates = IntStream.range(0, Math.min(lines.size(), MOST_TITLE_LINES))
                .filter(i -> !lines.get(i).isComment())
                .boxed()
                .toList();
        return Stream.of(1, 2)
                .flatMap(rows -> candidates.stream()
                        .filter(i -> rows == 1 || isPair(sheet, i))
                        .map(i -> of(sheet, i, rows))
                        .filter(passes)
                        .limit(1))
                .findFirst()
                .map(found -> found.completed(sheet, passes))
                .or(() -> candidates.stream()
                        .filter(i -> i > 0 && lines.get(i - 1).isComment())
                        .limit(1)
                        .filter(i -> lines.get(i).filled().anyMatch(Numbers::isNumber)
                                && lines.get(i).filled().noneMatch(cell -> Spellings.names(cell, "year")))
                        .map(i -> uncommented(lines.get(i - 1), i - 1))
                        .filter(found -> found.width() == lines.get(found.to).fields() && passes.test(found))
                        .findFirst());
    }

    /** NumPy writes its heading as a comment. */
    private static Heading uncommented(Line line, int at) {
        List<String> cells = new ArrayList<>(line.cells());
        cells.set(0, cells.getFirst().replaceFirst("^(#+|//)\\s*", ""));
        return new Heading(NO_LINE, line.with(cells), at, at + 1);
    }

    static Heading of(Sheet sheet, int from, int rows) {
        Line main = sheet.lines().get(from + rows - 1);
        Matcher commented = COMMENTED.matcher(main.cells().getLast());
        List<String> cells = main.cells().stream()
                .map(cell -> cell.equals(main.cells().getLast()) && commented.matches() ? commented.group(1) : cell)
                .toList();
        return new Heading(rows == 1 ? NO_LINE : sheet.lines().get(from), main.with(cells), from, from + rows);
    }

    private static boolean isPair(Sheet sheet, int first) {
        List<Line> lines = sheet.lines();
        return sheet.separator() != ' '
                && first >= 0
                && first + 1 < lines.size()
                && !lines.get(first).isComment()
                && !lines.get(first + 1).isComment()
                && lines.get(first).filled().count() > 1
                && lines.get(first).filled().noneMatch(Numbers::isNumber)
                && !Prose.isLikeData(lines.get(first).cells(), false);
    }

    /** Takes in a row of units below, a row above that heads the empty cells, and the column of R's row names. */
    private Heading completed(Sheet sheet, Predicate<Heading> passes) {
        List<Line> lines = sheet.lines();
        if (to - from == 1 && sheet.separator() != ' ' && to < lines.size() && isUnits(lines.get(to))) {
            Line units = lines.get(to);
            List<String> cells = IntStream.range(
                            0, Math.max(width(), units.cells().size()))
                    .mapToObj(i -> units.cell(i).isEmpty() || units.cell(i).equals(main.cell(i))
                            ? main.cell(i)
                            : main.cell(i) + " (" + units.cell(i).replaceAll("^[(\\[]|[)\\]]$", "") + ")")
                    .toList();
            return new Heading(NO_LINE, main.with(cells), from, to + 1);
        }
        if (to - from == 1
                && isPair(sheet, from - 1)
                && lines.get(from - 1).cells().size() <= width() + 1) {
            Heading both = of(sheet, from - 1, 2);
            boolean fills = IntStream.range(0, both.width())
                    .anyMatch(i -> main.cell(i).isEmpty() != both.upper.cell(i).isEmpty());
            if (fills && both.upper.cells().size() > 1 && passes.test(both)) {
                return both;
            }
        }
        return hasRowNames(sheet) ? shifted() : this;
    }

    private boolean isUnits(Line line) {
        return !line.isComment()
                && line.cells().size() <= width()
                && (line.cell(0).isEmpty()
                        || line.cell(0).startsWith("(")
                        || line.merged().contains(0))
                && line.filled().noneMatch(cell -> Numbers.isValueLike(cell) && Unit.in(cell) == Unit.NONE)
                && line.filled().anyMatch(cell -> Unit.in(cell) != Unit.NONE);
    }

    /** R's write.table leaves out the heading of its row names. */
    boolean hasRowNames(Sheet sheet) {
        List<Line> rows = sheet.lines().subList(to, sheet.lines().size()).stream()
                .filter(line -> !line.isComment()
                        && Numbers.isValueLike(line.cells().getLast())
                        && (Numbers.isValueLike(line.cell(0)) || Labels.isCalendarYear(cell(0))))
                .toList();
        return !rows.isEmpty()
                && rows.stream().allMatch(row -> row.cells().size() == width() + 1)
                && (Labels.ages(cell(0)).isPresent()
                        || Labels.isCalendarYear(cell(0))
                        || (Character.isWhitespace(sheet.separator())
                                && !Spellings.names(cell(0), "year")
                                && rows.stream().allMatch(row -> Labels.isCalendarYear(row.cell(0))))
                        || rows.stream().allMatch(row -> row.cell(0).matches("\\d{1,3}")));
    }

    private Heading shifted() {
        return new Heading(
                upper,
                main.with(Stream.concat(Stream.of(""), main.cells().stream()).toList()),
                from,
                to);
    }

    int width() {
        return Math.max(upper.cells().size(), main.cells().size());
    }

    /** A column's own heading: that of the main row, or else the one above. */
    String cell(int column) {
        return main.cell(column).isEmpty() ? upper.cell(column) : main.cell(column);
    }

    /** The same, without what a row of units under it has added. */
    String name(int column) {
        boolean withUnits = upper.cells().isEmpty() && to - from == 2;
        return withUnits ? cell(column).replaceFirst(" \\([^(]*\\)$", "") : cell(column);
    }

    /** All that stands over a column. */
    String text(int column) {
        return upper.cell(column).isEmpty() || upper.cell(column).equals(cell(column))
                ? cell(column)
                : upper.cell(column) + " " + cell(column);
    }

    Stream<String> cells() {
        return IntStream.range(0, width()).mapToObj(this::cell);
    }

    /** The columns with a heading of this word, as {@link Labels#word} gives it. */
    int[] columnsOf(String word) {
        int[] own = matching(word, false);
        return own.length > 0 || upper.cells().isEmpty() ? own : matching(word, true);
    }

    private int[] matching(String word, boolean orAbove) {
        return IntStream.range(0, Math.min(width(), MOST_COLUMNS))
                .filter(i -> orAbove
                        ? Labels.word(text(i)).equals(word)
                                || (Labels.word(upper.cell(i)).equals(word) && !Spellings.isKnown(cell(i)))
                        : Labels.word(cell(i)).equals(word))
                .toArray();
    }

    /** A column in words, as in "column 3, 'cv'". */
    String describe(String source, int column) {
        return Message.column(source, column, text(column).isEmpty() ? "" : Numbers.quote(text(column)));
    }
}
