package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.InputException;

/**
 * Reads tables by age and year as frasyr keeps them: one quantity with ages or indices in rows and years in columns, or the
 * other way round, or long; or all of a stock in one long table.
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
        IntStream.range(0, heading.cells().size()).forEach(i -> sheet.account().claim(heading.number(), i));
        body.addAll(lines.subList(1, lines.size()));
        for (Line line : body) {
            InputException.require(
                    line.cells().size() <= heading.cells().size()
                            && line.fields() >= heading.cells().size(),
                    sheet.place(line) + ": the row has " + line.fields() + " cells, and the heading "
                            + heading.cells().size() + "; write NA for a missing number");
            IntStream.range(0, line.cells().size()).forEach(i -> sheet.account().use(line.number(), i));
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

    /** One number, with its year and its age or index. */
    private record Entry(Cell year, Cell label, Cell value) {}

    /** Every number, whether the years run across or down or the table is long. */
    private List<Entry> entries() {
        boolean numbered =
                heading.cell(0).matches("|X|\\.\\.\\.1") && heading.cell(1).matches("(?i)years?|ages?");
        if (numbered) {
            sheet.account().leaveOut("the first column", "row numbers");
        }
        List<Integer> columns = IntStream.range(
                        numbered ? 1 : 0, heading.cells().size())
                .boxed()
                .toList();
        InputException.require(columns.size() > 1, sheet.place(heading) + ": the table has only one column");
        Function<String, Optional<Integer>> headed = form -> columns.stream()
                .filter(i -> heading.cell(i).matches("(?i)" + form))
                .findFirst();
        Optional<Integer> years = headed.apply("years?");
        Optional<Integer> labels = headed.apply("ages?|series|survey|fleet|index");
        if (columns.size() == 3 && years.isPresent() && labels.isPresent() && isLong(years.get(), labels.get())) {
            int values = columns.stream().mapToInt(i -> i).sum() - years.get() - labels.get();
            sheet.account()
                    .use(
                            "column " + Numbers.quote(heading.cell(values)),
                            "values, by year and " + heading.cell(labels.get()));
            return body.stream()
                    .map(line -> new Entry(
                            new Cell(line, years.get()), new Cell(line, labels.get()), new Cell(line, values)))
                    .toList();
        }
        int side = columns.getFirst();
        boolean across = YEAR.matcher(heading.cell(side + 1)).matches()
                || !YEAR.matcher(body.getFirst().cell(side)).matches();
        InputException.require(
                !across
                        || columns.size() > 2
                        || YEAR.matcher(heading.cell(side + 1)).matches(),
                sheet.place(heading)
                        + ": the table has no years; for the same values in every year, give a list by age");
        sheet.account().use(across ? "the columns" : "the rows", "years");
        return body.stream()
                .flatMap(line -> columns.stream()
                        .skip(1)
                        .map(i -> across
                                ? new Entry(new Cell(heading, i), new Cell(line, side), new Cell(line, i))
                                : new Entry(new Cell(line, side), new Cell(heading, i), new Cell(line, i))))
                .toList();
    }

    /** A column headed "index" or "survey" may also be one of two indices. */
    private boolean isLong(int years, int labels) {
        return heading.cell(labels).matches("(?i)ages?")
                || body.stream().map(line -> line.cell(years)).distinct().count() < body.size()
                || body.stream().noneMatch(line -> Numbers.isNumber(line.cell(labels)));
    }

    /** The least of some labels, which may come in any order but must leave no gap. */
    private int least(Stream<Cell> cells, Pattern form, String what) {
        Map<Integer, Cell> labels = new LinkedHashMap<>();
        cells.forEach(cell -> labels.putIfAbsent(label(cell, form, what), cell));
        int least = Collections.min(labels.keySet());
        return Collections.max(labels.keySet()) - least + 1 == labels.size()
                ? least
                : first(List.copyOf(labels.values()), form, what);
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
        List<Entry> entries = entries();
        int firstYear = least(entries.stream().map(Entry::year), YEAR, "a year");
        int firstAge = least(entries.stream().map(Entry::label), AGE, "an age");
        Map<List<Integer>, Cell> cells = new HashMap<>();
        for (Entry entry : entries) {
            InputException.require(
                    cells.put(
                                    List.of(
                                            label(entry.year, YEAR, "a year") - firstYear,
                                            label(entry.label, AGE, "an age") - firstAge),
                                    entry.value)
                            == null,
                    place(entry.value) + ": age " + entry.label.text() + " in " + entry.year.text()
                            + " is given twice");
        }
        ToIntFunction<Integer> count = axis ->
                1 + cells.keySet().stream().mapToInt(key -> key.get(axis)).max().orElseThrow();
        double[][] values = new double[count.applyAsInt(0)][count.applyAsInt(1)];
        Arrays.stream(values).forEach(row -> Arrays.fill(row, Double.NaN));
        entries.forEach(entry ->
                values[label(entry.year, YEAR, "a year") - firstYear][label(entry.label, AGE, "an age") - firstAge] =
                        number(entry.value));
        return new ByAge(
                sheet.source(),
                firstYear,
                firstAge,
                values,
                (year, age) -> Optional.ofNullable(cells.get(List.of(year, age)))
                        .map(this::place)
                        .orElse(sheet.source()));
    }

    private List<FishData.Series> indices() {
        Map<String, FishData.Series> all = new LinkedHashMap<>();
        for (Entry entry : entries()) {
            put(
                    all.computeIfAbsent(entry.label.text(), name -> new FishData.Series(name, place(entry.label))),
                    entry.year,
                    entry.value);
        }
        return List.copyOf(all.values());
    }

    private void put(FishData.Series series, Cell year, Cell value) {
        InputException.require(
                series.values.put(label(year, YEAR, "a year"), number(value)) == null,
                place(year) + ": the year " + year.text() + " is given twice for index " + series.name);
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
        rows.forEach((key, own) -> IntStream.range(own.firstKey(), own.lastKey())
                .forEach(year -> InputException.require(
                        own.containsKey(year),
                        sheet.source() + ": there is no row of " + key + " for " + year + ", between " + own.firstKey()
                                + " and " + own.lastKey())));
        rows.forEach((key, own) ->
                data.tables.put(key, ByAge.of(sheet.source(), firstAge, own, places.getOrDefault(key, Map.of()))));
        data.indices.addAll(indices.values());
        return data;
    }
}
