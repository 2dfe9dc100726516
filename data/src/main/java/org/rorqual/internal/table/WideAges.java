package org.rorqual.internal.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.stock.AgeGroup;

/** Reads numbers with the ages across and the years down, or the other way about. */
final class WideAges {
    private final Sheet sheet;
    private final Heading heading;
    private final TableOptions options;
    private final AgeGrid grid;
    private final boolean yearsAcross;
    private final int key;
    private final int[] columns;
    private final Body body;
    private final Problems problems = new Problems();
    private final Map<Object, String> seen = new HashMap<>();

    WideAges(Sheet sheet, Heading heading, TableOptions options, AgeGrid grid) {
        this.sheet = sheet;
        this.heading = heading;
        this.options = options;
        this.grid = grid;
        yearsAcross = heading.cells().anyMatch(Labels::isCalendarYear)
                || (Spellings.names(heading.cell(0), "age")
                        && sheet.lines().stream()
                                .skip(heading.to())
                                .noneMatch(row -> Labels.isCalendarYear(row.cell(0))));
        Predicate<String> isYear = cell -> Labels.year(cell).isPresent();
        Predicate<String> isAge = cell -> Labels.ages(cell).isPresent();
        columns = IntStream.range(0, heading.width())
                .filter(i -> (yearsAcross ? isYear : isAge).test(heading.cell(i)) && !options.ignores(heading.cell(i)))
                .toArray();
        key = IntStream.range(0, heading.width())
                .filter(i -> Spellings.isAxis(heading.cell(i)))
                .findFirst()
                .orElse(Math.max(0, Arrays.stream(columns).findFirst().orElse(0) - 1));
        body = new Body(sheet, heading, new Body.Shape(key, yearsAcross ? isAge : isYear, columns));
    }

    /** Mostly ages or mostly years, after a corner that is no number. Only a table from R has no corner. */
    static Optional<Heading> find(Sheet sheet, TableOptions options) {
        return Heading.find(sheet, heading -> {
            List<String> filled = heading.cells()
                    .filter(cell -> !cell.isEmpty() && !Labels.isTotal(cell) && !options.ignores(cell))
                    .toList();
            long most = Math.max(
                    filled.stream().filter(Labels::isCalendarYear).count(),
                    filled.stream()
                            .filter(cell -> Labels.ages(cell).isPresent())
                            .count());
            boolean labelled = (!filled.isEmpty() && Spellings.isAxis(filled.getFirst()))
                    ? most >= heading.to() - heading.from() && 2 * most >= filled.size() - 1
                    : most >= 2 && 3 * most >= 2L * (filled.size() - 1) && isNoTitle(sheet, heading);
            return labelled
                    && (!Numbers.isValueLike(heading.cell(0))
                            || heading.cell(0).matches("(?i)[b-w]\\d")
                            || filled.stream().anyMatch(Spellings::isAxis)
                            || Unit.in(heading.cell(0)) != Unit.NONE
                            || heading.hasRowNames(sheet));
        });
    }

    /** A title with two years in it stands above a row that has a corner. */
    private static boolean isNoTitle(Sheet sheet, Heading heading) {
        return sheet.lines().stream()
                .skip(heading.to())
                .filter(line -> !line.isComment())
                .limit(1)
                .noneMatch(
                        next -> Spellings.isAxis(next.cell(0)) && next.cells().size() > 1);
    }

    void read(Measure measure) {
        var cells = new Cells(body, options, columns);
        accountForColumns(measure.isAnimals() ? "catch" : "values");
        Unit unit = cells.unitOf(
                measure,
                heading.upper().cells().stream()
                        .filter(cell -> Unit.in(cell) != Unit.NONE)
                        .findFirst()
                        .orElse(heading.text(key)),
                key);
        Map<Integer, Object> across = new LinkedHashMap<>();
        for (int column : columns) {
            Object label = problems.attempt(() -> label(heading.main(), column, yearsAcross));
            if (label != null) {
                across.put(column, label);
            }
        }
        for (Line row : body.rows) {
            Object down = problems.attempt(() -> label(row, key, !yearsAcross));
            across.forEach((column, label) -> {
                Datum count = problems.attempt(() -> cells.datum(row, column, unit, measure));
                if (count != null
                        && (yearsAcross ? label : down) instanceof Integer year
                        && (yearsAcross ? down : label) instanceof AgeGroup ages) {
                    grid.put(year, ages, count);
                }
            });
        }
        problems.throwIfAny();
        refuseRowNumbers();
        IntStream.range(0, heading.width()).filter(this::isTotal).forEach(i -> cells.checkRowTotals(i, columns));
        cells.checkColumnTotals(body.totals, columns);
    }

    /** R's write.csv drops the years of a ts, and numbers its rows. */
    private void refuseRowNumbers() {
        if (!yearsAcross
                && heading.cell(key).isEmpty()
                && body.rows.getFirst().cell(key).equals("1")) {
            sheet.account()
                    .raise(Doubt.refused(
                            sheet.place(body.rows.getFirst(), key)
                                    + ": the years would count from 1, as row numbers do. Add a column 'year'.",
                            sheet.account()
                                    .asWritten(
                                            "If they are the years",
                                            List.of(body.rows.getFirst().number()))));
        }
    }

    private boolean isTotal(int column) {
        return column != key && Labels.isTotal(heading.cell(column)) && !options.ignores(heading.cell(column));
    }

    private void accountForColumns(String what) {
        Account account = sheet.account();
        if (columns.length == 0) {
            throw new InputException(sheet.place(heading.main()) + ": no heading here is " + expected());
        }
        InputException.require(
                Arrays.binarySearch(columns, key) < 0,
                sheet.place(heading.main()) + ": no column says which " + (yearsAcross ? "age" : "year")
                        + " each row is; add one, or give the rows names");
        account.use(heading.describe(account.source(), key), yearsAcross ? "age" : "year");
        account.use(
                "the columns " + Numbers.quote(heading.cell(columns[0])) + " to "
                        + Numbers.quote(heading.cell(columns[columns.length - 1])),
                what + " by " + (yearsAcross ? "year" : "age"));
        for (int i = 0; i < heading.width(); i++) {
            if (i != key && Arrays.binarySearch(columns, i) < 0 && !isTotal(i) && body.isUnexplained(i, options)) {
                body.refuseColumn(i, i < key && i < columns[0], expected(), problems);
            }
        }
    }

    private String expected() {
        return yearsAcross ? "a year" : "an age such as 5, 4-6 or 52+";
    }

    /** The year or age group in a cell, which must not have been seen before. */
    private Object label(Line line, int column, boolean isYear) {
        String place = sheet.place(line, column);
        if (isYear) {
            int year = body.year(line, column);
            Columns.requireNew(seen, year, place, "the year " + year);
            grid.noteYear(year, place);
            return year;
        }
        String cell = body.label(line, column);
        Numbers.requireComputed(cell, () -> place);
        AgeGroup ages = Labels.ages(cell)
                .orElseThrow(() -> new InputException(
                        place + ": " + Numbers.quote(cell) + " is not an age such as 5, 4-6 or 52+"));
        Columns.requireNew(seen, ages, place, "age " + ages.label());
        grid.noteAges(ages, cell, place);
        return ages;
    }
}
