package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rorqual.internal.model.InputException;

/**
 * The rows of data under a heading. A row is data unless it shows itself to be something else, so a row with a mistake
 * in it gets its error. Every other row goes into the account.
 */
final class Body {
    private static final Pattern NOTE =
            Pattern.compile("(?is)(sources?|notes?|nb)\\b.*|.*:|[^\\d\\s]\\S*(\\s+\\S+){2}.*");
    private static final Pattern COMMENTED = Pattern.compile("(?s)([^#]*[\\d%])\\s*#.*");

    /** What makes a row one of this table's: the column with its year or age, and those with its numbers. */
    record Shape(int key, Predicate<String> isKey, int[] numeric) {}

    final Sheet sheet;
    final Heading heading;
    final List<Line> rows = new ArrayList<>();
    final List<Line> totals = new ArrayList<>();
    private final Shape shape;
    private final Account account;
    // Words outside the table that name a unit.
    private final List<Line> unitNotes = new ArrayList<>();

    Body(Sheet sheet, Heading heading, Shape shape) {
        this.sheet = sheet;
        this.heading = heading;
        this.shape = shape;
        account = sheet.account();
        List<Line> lines = sheet.lines();
        account.heading(lines.subList(heading.from(), heading.to()).stream()
                .map(Line::number)
                .toList());
        lines.subList(0, heading.from()).forEach(line -> leaveOut(line, line.isComment() ? "a comment" : "a title"));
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
            leaveOut(line, "a comment");
        } else if (shape.isKey.test(key)) {
            keep(line, problems);
        } else if (repeatsHeading(line)) {
            account.leaveOutLine(line.number(), "the heading again", false);
        } else if ((Spellings.names(key, "year") || Spellings.names(key, "age") || namesKeyElsewhere(line))
                && 2 * line.filled().count() > heading.width()) {
            problems.add(sheet.place(line) + ": this is a second heading, unlike that on line "
                    + heading.main().number() + "; give each table a file or a sheet of its own");
        } else if (Labels.isTotal(key) || line.filled().limit(2).anyMatch(Labels::isTotal)) {
            totals.add(line);
            account.leaveOutLine(line.number(), "a total", false);
        } else if (isNote(line)) {
            leaveOut(line, "a note");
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
            problems.add(sheet.place(row) + ": the row has " + row.cells().size() + " cells, but the heading on line "
                    + heading.main().number() + " has " + heading.width());
        }
        rows.add(row);
        account.useLine(row.number());
    }

    private void leaveOut(Line line, String what) {
        long numbers = Arrays.stream(shape.numeric)
                .filter(i -> Numbers.isNumber(line.cell(i)))
                .count();
        boolean keyed = shape.isKey.test(line.cell(shape.key).replaceFirst("^(#+|//)\\s*", ""));
        boolean likeData = keyed ? 2 * numbers >= shape.numeric.length : numbers >= Math.max(2, shape.numeric.length);
        account.leaveOutLine(line.number(), what + (likeData ? ", although it looks like data" : ""), likeData);
        if (!likeData && Unit.in(String.join(" ", line.cells())).isFactor()) {
            unitNotes.add(line);
        }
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
        account.leaveOut("the end of line " + line.number(), "a comment");
        return line.with(cells);
    }

    /** Warns if a title or a note speaks of a unit that no heading or setting has applied. */
    void doubtUnits() {
        unitNotes.forEach(line -> account.warn(sheet.place(line) + ": this speaks of "
                + Unit.in(String.join(" ", line.cells())).label
                + ", but the numbers are read as they stand. Set `unit` to the animals that 1 stands for."));
    }

    /** Accounts for a column that is not read; returns whether it holds numbers that nothing explains. */
    boolean leaveOutColumn(int column, TableOptions options) {
        List<String> cells = rows.stream()
                .map(row -> row.cell(column))
                .filter(cell -> !cell.isEmpty())
                .toList();
        String text = heading.cell(column);
        Optional<String> reason = Optional.empty();
        if (options.ignores(text)) {
            reason = Optional.of("as `ignore` asks");
        } else if (cells.isEmpty()) {
            reason = Optional.of("it is empty");
        } else if (2
                        * cells.stream()
                                .filter(cell -> Numbers.isValueLike(cell) && cell.matches("(?s)[^\\p{L}].*"))
                                .count()
                < cells.size()) {
            reason = Optional.of("it holds words");
        } else if (Labels.word(text).matches("|x|id|no|row|unnamed0")
                && cells.stream().allMatch(Numbers::isDigits)
                && cells.stream().distinct().count() == rows.size()
                && column < shape.key) {
            reason = Optional.of("it numbers the rows");
        } else if (cells.stream().allMatch(Labels::isCalendarYear)
                && Labels.word(text).matches(".*(year|season).*")) {
            reason = Optional.of("it is another way to write the year");
        }
        if (!text.isEmpty() || !cells.isEmpty()) {
            account.leaveOut(heading.describe(column), reason.orElse("no column of this table has such a heading"));
        }
        return reason.isEmpty();
    }

    /** How to silence the message about a column. */
    String ignoreHint(int column) {
        return "ignore = [\"" + heading.cell(column).replace("\"", "\\\"") + "\"]";
    }

    String place(Line row, int column) {
        return sheet.place(row) + ", column "
                + (heading.text(column).isEmpty() ? Integer.toString(column + 1) : Numbers.quote(heading.text(column)));
    }

    int year(Line row, int column) {
        Numbers.requireComputed(row.cell(column), () -> sheet.place(row, column));
        return Labels.year(row.cell(column))
                .orElseThrow(() -> new InputException(sheet.place(row, column) + ": "
                        + (row.cell(column).isEmpty()
                                ? "the year is missing"
                                : Numbers.quote(row.cell(column)) + " is not a year or a season such as 1971/72")));
    }
}
