package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.InputException;

/**
 * Reads tables by age and year as frasyr keeps them: one quantity with ages or indices in rows and years in columns, or the
 * other way round; or all of a stock in one long table.
 */
public final class FishTables {
    private static final Map<String, String> LABELS =
            Map.of("caa", "catches", "waa", "weights", "maa", "maturity", "m", "M", "waa.catch", "catch_weights");
    private static final Pattern YEAR = Pattern.compile("X?([12]\\d{3})");
    private static final Pattern AGE = Pattern.compile("(?i)(?:age|a|X)?[ _.]?(\\d{1,3})[+.]?");

    /** A cell with the line that it is on. */
    private record Cell(Line line, int column) {
        String text() {
            return line.cell(column);
        }
    }

    private final Sheet sheet;
    private final TableOptions options;
    private final Line heading;
    private final List<Line> body = new ArrayList<>();
    private final Numbers numbers;

    private FishTables(Sheet sheet, TableOptions options) {
        this.sheet = sheet;
        this.options = options;
        List<Line> lines = new ArrayList<>();
        for (Line line : sheet.lines()) {
            if (line.cell(0).startsWith("#") && !Numbers.isError(line.cell(0))) {
                sheet.account()
                        .leaveOutLine(
                                line.number(),
                                "a comment",
                                line.cells().stream().filter(Numbers::isNumber).count() > 1);
            } else if (lines.isEmpty() && line.cells().size() == 1) {
                sheet.account().leaveOutLine(line.number(), "a title", false);
            } else {
                lines.add(line);
            }
        }
        InputException.require(lines.size() > 1, sheet.source() + ": there is no table with a heading and rows");
        heading = lines.getFirst();
        sheet.account().heading(List.of(heading.number()));
        body.addAll(lines.subList(1, lines.size()));
        for (Line line : body) {
            InputException.require(
                    line.cells().size() <= heading.cells().size()
                            && line.fields() >= heading.cells().size(),
                    sheet.place(line) + ": the row has " + line.fields() + " cells, and the heading "
                            + heading.cells().size() + "; write NA for a missing number");
            sheet.account().useLine(line.number());
        }
        numbers = new Numbers(
                sheet,
                options,
                body.stream().flatMap(line -> line.cells().stream().skip(1)).toList());
    }

    public static Read<ByAge> byAge(Inputs inputs, String name, TableOptions options) {
        return Sheet.read(inputs, name, options, sheet -> new FishTables(sheet, options).byAge());
    }

    public static Read<List<FishData.Series>> indices(Inputs inputs, String name, TableOptions options) {
        return Sheet.read(inputs, name, options, sheet -> new FishTables(sheet, options).indices());
    }

    public static Read<FishData> stock(Inputs inputs, String name, TableOptions options) {
        return Sheet.read(inputs, name, options, sheet -> new FishTables(sheet, options).stock());
    }

    private String place(Cell cell) {
        return sheet.place(cell.line, cell.column);
    }

    private double number(Cell cell) {
        InputException.require(
                !cell.line.merged().contains(cell.column),
                place(cell) + ": this cell is merged with another, so one number would count twice");
        return Numbers.isMissing(cell.text())
                ? Double.NaN
                : numbers.read(cell.text(), () -> place(cell)) * (options.unit() > 0 ? options.unit() : 1);
    }

    private int label(Cell cell, Pattern form, String what) {
        Matcher label = form.matcher(cell.text());
        InputException.require(label.matches(), place(cell) + ": " + Numbers.quote(cell.text()) + " is not " + what);
        return Integer.parseInt(label.group(1));
    }

    /** The cells with the years along the first row and the other labels down the first column, whichever way they were written. */
    private List<List<Cell>> grid() {
        List<Line> lines = Stream.concat(Stream.of(heading), body.stream()).toList();
        int width = heading.cells().size();
        boolean across = YEAR.matcher(heading.cell(1)).matches()
                || !YEAR.matcher(body.getFirst().cell(0)).matches();
        sheet.account().use(across ? "the columns" : "the rows", "years");
        InputException.require(width > 1, sheet.place(heading) + ": the table has only one column");
        return IntStream.range(0, across ? lines.size() : width)
                .mapToObj(i -> IntStream.range(0, across ? width : lines.size())
                        .mapToObj(j -> across ? new Cell(lines.get(i), j) : new Cell(lines.get(j), i))
                        .toList())
                .toList();
    }

    /** The first of some labels, which must rise by one. */
    private int first(List<Cell> labels, Pattern form, String what) {
        int first = label(labels.getFirst(), form, what);
        for (int i = 0; i < labels.size(); i++) {
            InputException.require(
                    label(labels.get(i), form, what) == first + i,
                    place(labels.get(i)) + ": " + Numbers.quote(labels.get(i).text()) + " stands where " + (first + i)
                            + " should");
        }
        return first;
    }

    private ByAge byAge() {
        List<List<Cell>> grid = grid();
        int years = grid.getFirst().size() - 1;
        int firstYear = first(grid.getFirst().subList(1, years + 1), YEAR, "a year");
        int firstAge = first(grid.stream().skip(1).map(List::getFirst).toList(), AGE, "an age");
        double[][] values = new double[years][];
        Arrays.setAll(
                values,
                y -> grid.stream()
                        .skip(1)
                        .mapToDouble(row -> number(row.get(y + 1)))
                        .toArray());
        return new ByAge(
                sheet.source(),
                firstYear,
                firstAge,
                values,
                (year, age) -> place(grid.get(age + 1).get(year + 1)));
    }

    private List<FishData.Series> indices() {
        List<List<Cell>> grid = grid();
        List<FishData.Series> all = new ArrayList<>();
        for (List<Cell> row : grid.subList(1, grid.size())) {
            var series = new FishData.Series(row.getFirst().text(), place(row.getFirst()));
            for (int i = 1; i < row.size(); i++) {
                put(series, grid.getFirst().get(i), row.get(i));
            }
            all.add(series);
        }
        return all;
    }

    private void put(FishData.Series series, Cell year, Cell value) {
        InputException.require(
                series.values.put(label(year, YEAR, "a year"), number(value)) == null,
                place(year) + ": the year " + year.text() + " is given twice");
    }

    private int column(String name) {
        int column = heading.cells().stream()
                .map(cell -> cell.toLowerCase(Locale.ROOT))
                .toList()
                .indexOf(name);
        InputException.require(
                column >= 0,
                sheet.place(heading) + ": there is no column '" + name
                        + "'; the table needs year, label, fishery, value and one for each age");
        sheet.account().use("column '" + name + "'", name);
        return column;
    }

    private FishData stock() {
        List<Integer> keys =
                Stream.of("year", "label", "fishery", "value").map(this::column).toList();
        List<Cell> ages = IntStream.range(0, heading.cells().size())
                .filter(i -> !keys.contains(i))
                .mapToObj(i -> new Cell(heading, i))
                .toList();
        InputException.require(!ages.isEmpty(), sheet.place(heading) + ": there are no columns of ages");
        int firstAge = first(ages, AGE, "an age");
        var data = new FishData();
        Map<String, SortedMap<Integer, double[]>> rows = new LinkedHashMap<>();
        Map<String, Map<Integer, String>> places = new HashMap<>();
        Map<String, FishData.Series> indices = new LinkedHashMap<>();
        for (Line line : body) {
            String label = line.cell(keys.get(1)).toLowerCase(Locale.ROOT);
            var year = new Cell(line, keys.getFirst());
            String key = LABELS.get(label);
            if (label.equals("abund")) {
                put(
                        indices.computeIfAbsent(
                                line.cell(keys.get(2)), name -> new FishData.Series(name, sheet.place(line))),
                        year,
                        new Cell(line, keys.get(3)));
            } else if (key == null) {
                // frasyr's own tables also hold the total catch, which a VPA has no use for.
                sheet.account()
                        .leaveOutLine(
                                line.number(),
                                "rows labelled " + Numbers.quote(label)
                                        + ", which is none of caa, waa, maa, M and abund",
                                !label.startsWith("catch"));
            } else {
                double[] values = ages.stream()
                        .mapToDouble(age -> number(new Cell(line, age.column)))
                        .toArray();
                InputException.require(
                        rows.computeIfAbsent(key, _ -> new TreeMap<>()).put(label(year, YEAR, "a year"), values)
                                == null,
                        place(year) + ": " + label + " is given twice for " + year.text());
                places.computeIfAbsent(key, _ -> new HashMap<>()).put(label(year, YEAR, "a year"), sheet.place(line));
            }
        }
        rows.forEach((key, own) ->
                data.tables.put(key, ByAge.of(sheet.source(), firstAge, own, places.getOrDefault(key, Map.of()))));
        data.indices.addAll(indices.values());
        return data;
    }
}
