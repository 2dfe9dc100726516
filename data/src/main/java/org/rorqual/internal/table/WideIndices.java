package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.table.FishData.Evidence;
import org.rorqual.internal.table.FishData.Series;

/** Reads a table with one index to a column or to a row. One that is the total of the others is left out. */
final class WideIndices {
    private final Sheet sheet;
    private final Heading heading;
    private final TableOptions options;
    private final Set<String> named;
    private final Problems problems = new Problems();
    private final Map<Object, String> seen = new HashMap<>();
    private final Map<Series, String> labels = new LinkedHashMap<>();

    WideIndices(Sheet sheet, Heading heading, TableOptions options, Set<String> named) {
        this.sheet = sheet;
        this.heading = heading;
        this.options = options;
        this.named = named;
    }

    List<Series> inColumns(int key) {
        int[] candidates = IntStream.range(0, heading.width())
                .filter(i -> i != key && !Spellings.names(heading.cell(i), "notes"))
                .toArray();
        var body = new Body(
                sheet, heading, new Body.Shape(key, cell -> Labels.year(cell).isPresent(), candidates));
        int[] columns = IntStream.range(0, heading.width())
                .filter(i -> i != key)
                // A column that the model file names gets an error for each cell that is no number.
                .filter(i -> (named.contains(Series.plain(heading.cell(i))) && !options.ignores(heading.cell(i)))
                        || body.isUnexplained(i, options))
                .toArray();
        InputException.require(
                columns.length > 0, sheet.place(heading.main()) + ": no column beside the years holds numbers");
        var cells = new Cells(body, options, columns);
        sheet.account().use(heading.describe(sheet.source(), key), "year");
        Map<Line, Integer> years = new LinkedHashMap<>();
        body.rows.forEach(row -> problems.attempt(() -> years.put(row, year(body, row, key))));
        for (int column : columns) {
            body.claimHeading(column);
            Series series = series(
                    surveyOver(key, column),
                    heading.name(column),
                    sheet.place(heading.main(), column),
                    !surveyOver(key, column).isEmpty());
            series.heading = heading.text(column);
            years.forEach((row, year) -> put(series, year, () -> cells.datum(row, column, Unit.NONE, Measure.INDEX)));
        }
        problems.throwIfAny();
        cells.checkColumnTotals(body.totals, columns);
        return withoutTotals();
    }

    /** Rows without names, as frasyr takes them, are numbered from 1. */
    List<Series> inRows() {
        int[] columns = IntStream.range(0, heading.width())
                .filter(i -> Labels.isCalendarYear(heading.cell(i)) && !options.ignores(heading.cell(i)))
                .toArray();
        InputException.require(columns.length > 0, sheet.place(heading.main()) + ": `ignore` leaves no year");
        int key = IntStream.range(0, columns[0])
                .filter(i -> !Labels.isRowNumbers(heading.cell(i)))
                .findFirst()
                .orElse(columns[0] - 1);
        var body = new Body(sheet, heading, Body.Shape.named(key, columns));
        var cells = new Cells(body, options, columns);
        sheet.account().use("the columns headed by years", "index values");
        body.accountForOtherColumns(key, columns, cells, options, problems);
        Map<Integer, Integer> years = new LinkedHashMap<>();
        Arrays.stream(columns).forEach(i -> problems.attempt(() -> years.put(i, year(body, heading.main(), i))));
        for (Line row : body.rows) {
            String name = key < 0 ? Integer.toString(labels.size() + 1) : body.label(row, key);
            if (options.ignores(name)) {
                sheet.account().leaveOutLine(row.number(), "as `ignore` asks", false);
                continue;
            }
            Series series = series("", name, sheet.place(row), Spellings.names(heading.cell(key), "age"));
            series.heading = key < 0 ? "" : name;
            years.forEach((i, year) -> put(series, year, () -> cells.datum(row, i, Unit.NONE, Measure.INDEX)));
        }
        problems.throwIfAny();
        return withoutTotals();
    }

    private int year(Body body, Line line, int column) {
        int year = body.year(line, column);
        Columns.requireNew(seen, year, sheet.place(line, column), "the year " + year);
        return year;
    }

    /** The survey of a column of one age, where a row above the ages names them as pandas does; or empty. */
    private String surveyOver(int key, int column) {
        int main = heading.to() - 1;
        Line above = sheet.lines().get(Math.max(0, main - 1));
        if (main == 0
                || !(Spellings.names(above.cell(key), "survey")
                        || Labels.word(above.cell(key)).equals("fleet"))
                || sheet.separator() == ' ') {
            return "";
        }
        return IntStream.iterate(column, i -> i > key, i -> i - 1)
                .mapToObj(above::cell)
                .filter(cell -> !cell.isEmpty())
                .findFirst()
                .orElse("");
    }

    private Series series(String survey, String label, String place, boolean isAge) {
        Series series = Labels.plainAges(label)
                .filter(_ -> isAge)
                .map(ages -> IndexReader.ofAges(survey, label, ages, place))
                .orElseGet(() -> new Series(label, place, Evidence.PLACE));
        series.heading = label;
        labels.put(series, label);
        return series;
    }

    private void put(Series series, int year, Supplier<Datum> value) {
        problems.attempt(() -> series.values.put(year, value.get()));
    }

    private boolean mayBeTotal(Series series) {
        return Labels.isTotal(labels.getOrDefault(series, "")) && !named.contains(series.name);
    }

    private List<Series> withoutTotals() {
        labels.keySet().removeAll(WidePrecisions.attach(List.copyOf(labels.keySet()), named));
        List<Series> parts = labels.keySet().stream()
                .filter(series -> !mayBeTotal(series) && !Spellings.isPrecision(series.name))
                .toList();
        List<Series> kept = new ArrayList<>(labels.keySet());
        kept.removeIf(series -> mayBeTotal(series) && !parts.isEmpty() && isTotal(series, parts));
        return kept;
    }

    /** One that is the sum in most years is a total, whose other years are slips. */
    private boolean isTotal(Series total, List<Series> parts) {
        List<Datum> stated = total.values.values().stream()
                .filter(value -> !Double.isNaN(value.value()))
                .toList();
        List<Datum> wrong = total.values.entrySet().stream()
                .filter(each -> !Cells.addsUp(each.getValue().value(), valuesIn(each.getKey(), parts)))
                .map(Map.Entry::getValue)
                .toList();
        if (2 * wrong.size() >= stated.size()) {
            sheet.account()
                    .raise(Doubt.refused(
                            total.place + ": '" + total.name + "' is not the sum of the other indices.",
                            sheet.account()
                                    .asWritten(
                                            "If it is an index of its own",
                                            List.of(heading.main().number())),
                            options.ignoring("If it is no index", List.of(labels.getOrDefault(total, "")))));
            return false;
        }
        Datum.leaveOut(stated, "'" + total.name + "'", "a total, which is checked against the other indices");
        if (!wrong.isEmpty()) {
            double share = total.values.entrySet().stream()
                    .filter(each -> wrong.contains(each.getValue()))
                    .mapToDouble(each -> Math.abs(Arrays.stream(valuesIn(each.getKey(), parts))
                                            .filter(value -> value > 0)
                                            .sum()
                                    / each.getValue().value()
                            - 1))
                    .max()
                    .orElseThrow();
            sheet.account()
                    .raise(Doubt.ofShare(
                            share,
                            Datum.place(wrong) + ": '" + total.name
                                    + "' is not the sum of the other indices here. Look for a mistyped, shifted or missing cell.",
                            sheet.account()
                                    .asWritten(
                                            "If the parts are right",
                                            wrong.stream().map(Datum::line).toList())));
        }
        return true;
    }

    private static double[] valuesIn(int year, List<Series> parts) {
        return parts.stream().mapToDouble(part -> part.value(year)).toArray();
    }
}
