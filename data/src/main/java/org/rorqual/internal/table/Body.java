package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;

/**
 * The rows of data under a heading. A row is data unless it shows itself to be something else, so a row with a mistake
 * in it gets its error. Every other row is passed over, for the account to judge.
 */
final class Body {
    private static final Pattern NOTE =
            Pattern.compile("(?is)(sources?|notes?|nb|table)\\b.*|.*:|[^\\d\\s]\\S*(\\s+\\S+){2}.*");
    private static final Pattern SUMMARY = Pattern.compile(
            "(?i)(mean|average|avg|median|min(imum)?|max(imum)?|sd|std|st\\.? ?dev)\\.?:?( \\(?\\d{2,4}-\\d{2,4}\\)?)?");
    private static final Pattern COMMENTED = Pattern.compile("(?s)([^#]*[\\d%])\\s*#.*");

    /** What makes a row one of this table's: the column with its year or age, and those with its numbers. */
    record Shape(int key, @Nullable Predicate<String> isKey, int[] numeric) {
        /** Rows that any name may head, so that only their numbers show them. */
        static Shape named(int key, int[] numeric) {
            return new Shape(key, null, numeric);
        }

        private boolean fits(Line line, String label) {
            return isKey != null
                    ? isKey.test(label)
                    : !Prose.cites(label)
                            && 2
                                            * Arrays.stream(numeric)
                                                    .mapToObj(line::cell)
                                                    .filter(cell -> Numbers.isValueLike(cell)
                                                            || (Numbers.isMissing(cell)
                                                                    && line.fields() > numeric.length
                                                                    && line.cells()
                                                                                    .size()
                                                                            > 1))
                                                    .count()
                                    > numeric.length;
        }
    }

    final Sheet sheet;
    final Heading heading;
    final List<Line> rows = new ArrayList<>();
    final List<Line> totals = new ArrayList<>();
    private final Shape shape;
    private final Account account;

    Body(Sheet sheet, Heading heading, Shape shape) {
        this.sheet = sheet;
        this.heading = heading;
        this.shape = shape;
        account = sheet.account();
        List<Line> lines = sheet.lines();
        account.heading(
                lines.subList(heading.from(), heading.to()).stream()
                        .map(Line::number)
                        .toList(),
                shape.numeric.length);
        // The heading may have moved past row names, or taken in the row of units under it.
        lines.subList(heading.from(), heading.to()).forEach(line -> account.restate(line.with(List.of())));
        Stream.of(heading.upper(), heading.main()).forEach(account::restate);
        lines.subList(0, heading.from()).forEach(line -> passOver(line, line.isComment() ? "a comment" : "a title"));
        var problems = new Problems();
        lines.subList(heading.to(), lines.size()).forEach(line -> sort(withoutComment(line), problems));
        if (rows.isEmpty()) {
            problems.add(sheet.place(heading.main()) + ": there are no data under this heading");
        }
        problems.throwIfAny();
    }

    private void sort(Line line, Problems problems) {
        String key = line.cell(shape.key);
        if (line.isComment()) {
            passOver(line, "a comment");
        } else if (shape.fits(line, key) && (shape.isKey != null || !repeatsHeading(line))) {
            keep(line, problems);
        } else if (repeatsHeading(line)) {
            account.leaveOutLine(line.number(), "the heading again", false);
        } else if ((Spellings.names(key, "year") || Spellings.names(key, "age") || namesKeyElsewhere(line))
                && 2 * line.filled().count() > heading.width()) {
            problems.add(sheet.place(line) + ": this is a second heading, unlike that on "
                    + Message.line(sheet.source(), heading.main().number())
                    + "; give each table a file or a sheet of its own");
        } else if (Labels.isTotal(key) || line.filled().limit(2).anyMatch(Labels::isTotal)) {
            totals.add(line);
            account.passOver(line.number(), "a total", false);
        } else if (SUMMARY.matcher(firstWords(line)).matches()) {
            account.leaveOutLine(line.number(), "a summary of the rows", false);
        } else if (isNote(line)) {
            passOver(line, "a note");
        } else {
            keep(line, problems);
        }
    }

    /** Words without numbers; or words that read as a note, with no more numbers than a date or a page would give. */
    private boolean isNote(Line line) {
        long values = values(line);
        String words = firstWords(line);
        boolean full = Arrays.stream(shape.numeric).allMatch(i -> Numbers.isValueLike(line.cell(i)));
        return values == 0
                || (Prose.takesDate(words) && !Prose.isLikeData(line.cells(), sheet.separator() == ' '))
                || (NOTE.matcher(words).matches()
                        && (sheet.separator() == ' ' || !full || (values == 1 && !words.matches("(?s).*\\d.*"))));
    }

    /** The start of a row up to its key, where a note's words would be. */
    private String firstWords(Line line) {
        return sheet.separator() == ' '
                ? String.join(
                        " ",
                        line.cells().stream()
                                .takeWhile(cell -> !Numbers.isValueLike(cell))
                                .toList())
                : line.filled().findFirst().orElse("");
    }

    private boolean repeatsHeading(Line line) {
        return sheet.lines().subList(heading.from(), heading.to()).stream()
                .anyMatch(own -> own.cells().equals(line.cells()));
    }

    private boolean namesKeyElsewhere(Line line) {
        return sheet.separator() != ' '
                && line.cells().size() == heading.width()
                && line.filled().anyMatch(cell -> Spellings.names(cell, "year"));
    }

    /** How many of the cells that should hold the key and the numbers look as if they do. */
    private long values(Line line) {
        return IntStream.concat(IntStream.of(shape.key), Arrays.stream(shape.numeric))
                .filter(i -> Numbers.isValueLike(line.cell(i)))
                .count();
    }

    private void keep(Line row, Problems problems) {
        // Cells that do not match the headings would shift their values unnoticed.
        if (sheet.separator() == ' ' && row.cells().size() < heading.width()) {
            problems.add(
                    sheet.place(row) + ": the row lacks a cell, and spaces cannot show which; write 0 or NA for it");
        }
        if (row.cells().size() > heading.width()) {
            problems.add(sheet.place(row) + ": the row has " + row.cells().size() + " cells, but the heading on "
                    + Message.line(sheet.source(), heading.main().number()) + " has " + heading.width());
        }
        rows.add(row);
    }

    /** The account cannot know which columns hold the key and the numbers, so a row that fills them is pointed out to it. */
    private void passOver(Line line, String what) {
        long numbers = Arrays.stream(shape.numeric)
                .filter(i -> Numbers.isNumber(line.cell(i)))
                .count();
        boolean keyed = (sheet.separator() != ' ' || line.cells().size() <= heading.width())
                && shape.fits(line, line.cell(shape.key).replaceFirst("^(#+|//)\\s*", ""));
        String words = String.join(" ", line.cells());
        boolean dated = Prose.takesDate(words)
                && Arrays.stream(shape.numeric).allMatch(i -> Labels.isCalendarYear(line.cell(i)));
        // A reference has its year among its numbers, or more parts than the table has columns.
        boolean cited = Prose.cites(words)
                && (line.cells().size() != heading.width()
                        || Arrays.stream(shape.numeric).anyMatch(i -> Labels.isCalendarYear(line.cell(i))));
        boolean amongRows = line.number() > heading.main().number() && sheet.separator() != ' ' && !cited && !dated;
        account.passOver(
                line.number(),
                what,
                numbers > 0
                        && (keyed
                                ? 2 * numbers >= shape.numeric.length
                                : amongRows && numbers >= shape.numeric.length));
    }

    /** Cuts a # comment that follows the last number of a row. */
    private Line withoutComment(Line line) {
        int width = heading.width();
        if (line.isComment() || line.cells().size() < width) {
            return line;
        }
        Matcher last = COMMENTED.matcher(line.cell(width - 1));
        boolean within = line.cell(width - 1).indexOf('#') > 0 && last.matches() && Numbers.isNumber(last.group(1));
        if (!within && !(line.cell(width).startsWith("#") && !Numbers.isError(line.cell(width)))) {
            return line;
        }
        List<String> cells = new ArrayList<>(line.cells().subList(0, width));
        cells.set(width - 1, within ? last.group(1) : cells.getLast());
        List<String> parted = new ArrayList<>(cells);
        if (within) {
            parted.add(line.cell(width - 1).substring(line.cell(width - 1).indexOf('#')));
        }
        parted.addAll(line.cells().subList(width, line.cells().size()));
        account.restate(line.with(parted));
        account.leaveOut("the end of " + Message.line(sheet.source(), line.number()), "a comment");
        return line.with(cells);
    }

    /** Claims what stands over a column. */
    void claimHeading(int column) {
        account.claim(heading.upper().number(), column);
        account.claim(heading.main().number(), column);
    }

    /** Leaves out a whole column, for a reason that the user gave, that was checked or that a doubt gives. */
    void leaveOutColumn(int column, String reason) {
        claimHeading(column);
        Stream.concat(rows.stream(), totals.stream()).forEach(row -> account.claim(row.number(), column));
        account.leaveOut(heading.describe(sheet.source(), column), reason);
    }

    /**
     * Accounts for a column that is not read, unless it holds numbers that nothing explains; returns whether it does. A column
     * of words stays unclaimed, so that a number among them is named.
     */
    boolean isUnexplained(int column, TableOptions options) {
        List<Line> filled = filled(column);
        List<String> cells = filled.stream().map(row -> row.cell(column)).toList();
        String text = heading.cell(column);
        if (options.ignores(text)) {
            leaveOutColumn(column, "as `ignore` asks");
        } else if (cells.isEmpty()) {
            if (!text.isEmpty()) {
                leaveOutColumn(column, "it is empty");
            }
        } else if (holdsWords(column)) {
            account.noteWords(column);
            account.leaveOut(heading.describe(sheet.source(), column), "it holds words");
        } else if (Labels.isRowNumbers(text)
                // The row names of R's reshape are like 1971.1.
                && cells.stream().allMatch(cell -> Numbers.isDigits(cell) || cell.matches("\\d{4}\\.\\d+[-+\\d]*"))
                && cells.stream().distinct().count() == rows.size()
                && column < shape.key) {
            leaveOutColumn(column, "it numbers the rows");
        } else if (Labels.word(text).matches(".*(year|season).*")
                && filled.stream().allMatch(row -> restatesYear(row, column))) {
            leaveOutColumn(column, "it is another way to write the year");
        } else {
            return true;
        }
        return false;
    }

    /** Deals with numbers under a heading that is not as expected. Those before the table are left out, and the rest are an error. */
    void refuseColumn(int column, boolean before, String expected, Problems problems) {
        String cell = heading.cell(column);
        String unread = sheet.place(heading.main(), column) + ": " + Numbers.quote(cell) + " is not " + expected;
        if (before) {
            leaveOutColumn(column, "no column of this table has such a heading");
            account.raise(Doubt.assumed(unread + ", so its numbers are left out, in " + linesOf(column) + "."));
        } else {
            // A label with a digit in it is most likely a marked or mistyped one, and must not be ignored.
            problems.add(unread
                    + (Numbers.isValueLike(cell) || cell.isEmpty() || cell.matches(".*\\d.*")
                            ? ""
                            : "; if the column holds no data, set " + ignoreHint(column)));
        }
    }

    /** Accounts for the columns of a table with years across, other than those and the names of its rows. */
    void accountForOtherColumns(int key, int[] years, Cells cells, TableOptions options, Problems problems) {
        for (int i = 0; i < heading.width(); i++) {
            if (i == key || Arrays.binarySearch(years, i) >= 0) {
                continue;
            }
            if (Labels.isTotal(heading.cell(i)) && !options.ignores(heading.cell(i))) {
                cells.checkRowTotals(i, years);
            } else if (isUnexplained(i, options)) {
                refuseColumn(i, i < key, "a year", problems);
            }
        }
    }

    /** The rows that have anything but a mark of absence in a column. */
    List<Line> filled(int column) {
        return rows.stream().filter(row -> !Numbers.isMissing(row.cell(column))).toList();
    }

    boolean holdsWords(int column) {
        List<Line> filled = filled(column);
        return 2
                        * filled.stream()
                                .map(row -> row.cell(column))
                                .filter(cell -> Numbers.isValueLike(cell) && cell.matches("(?s)(?!# )[^\\p{L}].*"))
                                .count()
                < filled.size();
    }

    /** A season's other year, or that of its block of years. */
    private boolean restatesYear(Line row, int column) {
        int year = Labels.year(row.cell(shape.key)).orElse(0);
        return Labels.isCalendarYear(row.cell(column))
                && Math.abs(Labels.year(row.cell(column)).orElseThrow() - year) <= 5;
    }

    /** The lines that have something in a column, in words. */
    String linesOf(int column) {
        return account.lines(filled(column).stream().map(Line::number).toList());
    }

    /** How to silence the message about a column. */
    String ignoreHint(int column) {
        return Message.toml("ignore = [\"" + heading.cell(column).replace("\"", "\\\"") + "\"]");
    }

    String place(Line row, int column) {
        return heading.text(column).isEmpty()
                ? sheet.place(row, column)
                : Message.row(
                                sheet.source(),
                                account.origin(row.number(), column).getFirst()) + ", column "
                        + Numbers.quote(heading.text(column));
    }

    /** A cell that is used as a label. */
    String label(Line row, int column) {
        account.claim(row.number(), column);
        return row.cell(column);
    }

    int year(Line row, int column) {
        Numbers.requireComputed(row.cell(column), () -> sheet.place(row, column));
        return Labels.year(label(row, column))
                .orElseThrow(() -> new InputException(sheet.place(row, column) + ": "
                        + (row.cell(column).isEmpty()
                                ? "the year is missing"
                                : Numbers.quote(row.cell(column)) + " is not a year or a season such as 1971/72")));
    }
}
