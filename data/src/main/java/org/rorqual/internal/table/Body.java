package org.rorqual.internal.table;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.table.Sheet.Line;

/** A heading row with the data rows under it: without titles, notes, totals or repeats of the heading. */
record Body(Sheet sheet, Line heading, List<Line> rows) {
    private static final int MOST_TITLE_LINES = 100;

    /** Finds the first row that passes as the heading. */
    static Optional<Body> find(Sheet sheet, Predicate<Line> isHeading) {
        List<Line> lines = sheet.lines();
        return IntStream.range(0, Math.min(lines.size(), MOST_TITLE_LINES))
                .filter(i -> isHeading.test(lines.get(i)))
                .boxed()
                .findFirst()
                .map(at -> {
                    Line heading = lines.get(at);
                    List<Line> rows = lines.subList(at + 1, lines.size()).stream()
                            .filter(line -> isData(line) && !line.cells().equals(heading.cells()))
                            .toList();
                    if (rows.isEmpty()) {
                        throw new InputException(sheet.place(heading) + ": there are no data under this heading");
                    }
                    // R's write.table leaves out the heading of its row names.
                    boolean rowNames = rows.stream()
                                    .allMatch(row -> row.cells().size()
                                            == heading.cells().size() + 1)
                            && (Labels.ages(heading.cell(0)).isPresent()
                                    || Labels.isCalendarYear(heading.cell(0))
                                    || rows.stream().allMatch(row -> row.cell(0).matches("\\d{1,3}")));
                    return new Body(
                            sheet,
                            rowNames
                                    ? new Line(
                                            heading.number(),
                                            Stream.concat(Stream.of(""), heading.cells().stream())
                                                    .toList())
                                    : heading,
                            rows);
                });
    }

    /** A note is mostly words. A data row with a mistake in it is not, so it gets its error. */
    private static boolean isData(Line line) {
        if (Numbers.isDigits(line.cell(0)) && Numbers.isDigits(line.cell(1))) {
            return true;
        }
        List<String> filled =
                line.cells().stream().filter(cell -> !cell.isEmpty()).toList();
        if ((filled.stream().limit(2).anyMatch(Labels::isTotal)
                        && filled.stream().limit(3).noneMatch(Labels::isCalendarYear))
                || Labels.isTotal(filled.getFirst())) {
            return false;
        }
        Predicate<String> value = cell -> Labels.year(cell).isPresent()
                || Numbers.isNumber(cell)
                || Labels.ages(cell).isPresent();
        if (filled.getFirst().endsWith(":") || filled.getFirst().matches("(?i)(source|note|notes)\\b.*")) {
            return false;
        }
        return value.test(filled.getFirst()) || filled.stream().anyMatch(value);
    }

    /** Reports rows whose cells do not match the headings, which would otherwise shift their values unnoticed. */
    void checkWidth(Problems problems) {
        for (Line row : rows) {
            if (sheet.separator() == ' ' && row.cells().size() < heading.cells().size()) {
                problems.add(sheet.place(row)
                        + ": the row lacks a cell, and spaces cannot show which; write 0 or NA for it");
            }
            if (row.cells().size() > heading.cells().size()
                    && !row.cell(heading.cells().size()).startsWith("#")) {
                problems.add(
                        sheet.place(row) + ": the row has " + row.cells().size() + " cells, but the heading on line "
                                + heading.number() + " has " + heading.cells().size());
            }
        }
    }

    int year(Line row, int column) {
        return Labels.year(row.cell(column))
                .orElseThrow(() -> new InputException(sheet.place(row, column) + ": "
                        + (row.cell(column).isEmpty()
                                ? "the year is missing"
                                : Numbers.quote(row.cell(column)) + " is not a year or a season such as 1971/72")));
    }
}
