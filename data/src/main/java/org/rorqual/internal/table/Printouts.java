package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;

/** Rearranges what R and pandas print or write into one heading with rows under it. */
final class Printouts {
    /** The most lines between two blocks of a wrapped table, its heading included. */
    private static final int MOST_BETWEEN = 4;

    private final Sheet sheet;
    private final Account account;
    private final List<Line> lines;

    private Printouts(Sheet sheet) {
        this.sheet = sheet;
        account = sheet.account();
        lines = new ArrayList<>(sheet.lines());
    }

    static Sheet rearranged(Sheet sheet) {
        var printout = new Printouts(sheet);
        printout.readTimeSeries();
        printout.foldIndexNames();
        for (int i = 0; i < Math.min(Heading.MOST_TITLE_LINES, printout.lines.size() - 5); i++) {
            printout.unwrap(i);
        }
        return sheet.with(printout.lines);
    }

    private void replace(int at, List<String> cells) {
        lines.set(at, lines.get(at).with(cells));
        account.restate(lines.get(at));
    }

    private void remove(int at, String as) {
        Line line = lines.remove(at);
        account.restate(line.with(List.of()));
        account.use(Message.line(account.source(), line.number()), as);
    }

    /** Moves the last cells of a line to the end of an earlier one, whose columns start so far to the left of its rows'. */
    private void append(int to, Line from, int count, int shift) {
        Line line = lines.get(to);
        int first = from.cells().size() - count;
        for (int i = 0; i < count; i++) {
            account.noteMove(line.number(), shift + line.cells().size() + i, from.number(), first + i + shift);
        }
        replace(
                to,
                Stream.concat(line.cells().stream(), from.cells().stream().skip(first))
                        .toList());
    }

    /** R prints a ts under its start, end and frequency. One series has no years but those, and runs on over numbered lines. */
    private void readTimeSeries() {
        int at = IntStream.range(0, Math.min(Heading.MOST_TITLE_LINES, lines.size() - 4))
                .filter(i -> lines.get(i).cells().equals(List.of("Time", "Series:")))
                .findFirst()
                .orElse(-1);
        if (at < 0) {
            return;
        }
        Line start = lines.get(at + 1);
        String end = lines.get(at + 2).cell(2);
        InputException.require(
                lines.get(at + 3).cell(2).equals("1") && Numbers.isDigits(start.cell(2)) && Numbers.isDigits(end),
                sheet.place(start) + ": this time series is not of whole years; give one value for each year");
        remove(at + 3, "the frequency of a time series");
        remove(at + 2, "its end");
        remove(at, "the mark of a time series");
        if (!lines.get(at + 1).cell(0).equals("[1]")) {
            remove(at, "its start");
            return;
        }
        while (at + 2 < lines.size() && lines.get(at + 2).cell(0).matches("\\[\\d+]")) {
            append(at + 1, lines.get(at + 2), lines.get(at + 2).cells().size() - 1, 0);
            remove(at + 2, "more of the series");
        }
        int first = Integer.parseInt(start.cell(2));
        List<String> row = new ArrayList<>(lines.get(at + 1).cells());
        InputException.require(
                row.size() - 2 == Integer.parseInt(end) - first,
                sheet.place(start) + ": the series runs from " + first + " to " + end + ", but has " + (row.size() - 1)
                        + " values");
        row.set(0, "value");
        replace(at + 1, row);
        replace(
                at,
                Stream.concat(
                                Stream.of("year"),
                                IntStream.range(first, first + row.size() - 1).mapToObj(Integer::toString))
                        .toList());
    }

    /** pandas names the rows on a line of its own under the heading, whose corner then names the columns. */
    private void foldIndexNames() {
        for (int i = 1; i + 1 < lines.size(); i++) {
            Line line = lines.get(i);
            if (line.cells().size() == 1 && !Numbers.isValueLike(line.cell(0)) && !line.isComment()) {
                fold(i);
            } else if (i < Heading.MOST_TITLE_LINES
                    && Spellings.isAxis(line.cell(0))
                    && line.cell(1).isEmpty()
                    && lines.get(i - 1).cell(0).isEmpty()
                    && Spellings.isAxis(lines.get(i - 1).cell(1))) {
                // After reset_index, the corner stands over the row numbers.
                List<String> cells = new ArrayList<>(labelled(line));
                cells.set(0, "");
                cells.set(1, lines.get(i - 1).cell(1));
                replace(i, cells);
                replace(
                        i - 1,
                        Stream.concat(
                                        Stream.of("", ""),
                                        lines.get(i - 1).cells().stream().skip(2))
                                .toList());
            }
        }
    }

    private void fold(int at) {
        Line heading = lines.get(at - 1);
        Line row = lines.get(at + 1);
        String name = lines.get(at).cell(0);
        boolean cornerless = sheet.separator() == ' '
                && heading.cells().size() == row.cells().size() - 1;
        if (Spellings.isAxis(name)
                && !heading.isComment()
                && (cornerless || (heading.cells().size() > 1 && !Numbers.isValueLike(heading.cell(0))))
                && (Labels.year(row.cell(0)).isPresent()
                        || Labels.ages(row.cell(0)).isPresent())) {
            replace(
                    at - 1,
                    Stream.concat(Stream.of(name), labelled(heading).stream().skip(cornerless ? 0 : 1))
                            .toList());
            remove(at, "the name of the rows");
        }
    }

    /** A heading whose ages say what they are, since its corner will no longer. */
    private static List<String> labelled(Line heading) {
        boolean ofAges = Spellings.names(heading.cell(0), "age");
        return heading.cells().stream()
                .map(cell -> ofAges
                                && cell.matches("\\d.*")
                                && Labels.plainAges(cell).isPresent()
                        ? "age" + cell
                        : cell)
                .toList();
    }

    /** A table that is too wide is printed in blocks, each with the same rows under new headings. */
    private void unwrap(int top) {
        Line heading = lines.get(top);
        int shift = sheet.separator() == ' '
                ? lines.get(top + 1).cells().size() - heading.cells().size()
                : 0;
        if (heading.isComment()
                || !(shift == 1 || (shift == 0 && (heading.cell(0).isEmpty() || Spellings.isAxis(heading.cell(0)))))) {
            return;
        }
        for (Optional<Block> next = nextBlock(top, shift); next.isPresent(); next = nextBlock(top, shift)) {
            Block block = next.get();
            int width = lines.get(top).cells().size() + shift;
            Line other = lines.get(block.heading);
            append(top, other, other.cells().size() - 1 + shift, shift);
            for (int i = 1; i <= block.rows; i++) {
                Line row = lines.get(block.heading + 1);
                padTo(top + i, width);
                append(top + i, row, row.cells().size() - 1, 0);
                padTo(top + i, lines.get(top).cells().size() + shift);
                account.restate(lines.remove(block.heading + 1).with(List.of()));
            }
            remove(block.heading, "the heading of more columns, for the " + block.rows + " rows under it");
        }
    }

    /** Empty cells at the end of a row would otherwise be lost. */
    private void padTo(int at, int width) {
        List<String> cells = new ArrayList<>(lines.get(at).cells());
        while (cells.size() < width) {
            cells.add("NA");
        }
        replace(at, cells);
    }

    /** The position of a block's heading, and how many rows it has. */
    private record Block(int heading, int rows) {}

    private Optional<Block> nextBlock(int top, int shift) {
        String first = lines.get(top + 1).cell(0);
        int again = top + 4;
        while (again < lines.size() && !lines.get(again).cell(0).equals(first)) {
            again++;
        }
        int rows = 0;
        while (again + rows < lines.size()
                && top + 1 + rows < again - 1
                && lines.get(again + rows)
                        .cell(0)
                        .equals(lines.get(top + 1 + rows).cell(0))
                && isRow(top + 1 + rows, top, shift)
                && isRow(again + rows, again - 1, shift)) {
            rows++;
        }
        if (rows < 2 || again - (top + 1 + rows) > MOST_BETWEEN) {
            return Optional.empty();
        }
        Line heading = lines.get(top);
        Line other = lines.get(again - 1);
        Set<String> seen = new HashSet<>(heading.cells());
        // A row that the second block lacks would lie between the two.
        boolean whole = lines.subList(top + 1 + rows, again - 1).stream()
                .noneMatch(line -> line.filled().anyMatch(Numbers::isNumber));
        return whole
                        && (shift == 1 || other.cell(0).equals(heading.cell(0)))
                        && other.cells().stream().skip(1 - shift).allMatch(seen::add)
                ? Optional.of(new Block(again - 1, rows))
                : Optional.empty();
    }

    private boolean isRow(int at, int heading, int shift) {
        Line line = lines.get(at);
        int width = lines.get(heading).cells().size() + shift;
        return !line.cell(0).isEmpty()
                && line.cells().size() <= width
                && line.fields() >= width
                && line.cells().stream().skip(1).allMatch(cell -> Numbers.isValueLike(cell) || Numbers.isMissing(cell));
    }
}
