package org.rorqual.internal.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.table.Columns.Kind;
import org.rorqual.internal.table.FishData.Evidence;
import org.rorqual.internal.table.FishData.Series;

/** Reads a whole stock in frasyr's long table, whose `label` says what each row holds. */
public final class StockReader {
    private static final Kind KIND = new Kind(List.of("year", "label", "fishery"), List.of("value"), List.of());
    private static final Map<String, String> KEYS =
            Map.of("caa", "catches", "waa", "weights", "maa", "maturity", "m", "M", "waa.catch", "catch_weights");

    private final Sheet sheet;
    private final TableOptions options;
    private final Heading heading;
    private final Map<String, Integer> named = new HashMap<>();
    private final Map<Integer, AgeGroup> ages = new LinkedHashMap<>();
    private final Body body;
    private final Cells cells;
    private final Unit unit;
    private final Problems problems = new Problems();
    private final Map<Object, String> seen = new HashMap<>();
    private final Map<String, AgeGrid> grids = new LinkedHashMap<>();
    private final Map<String, Series> indices = new LinkedHashMap<>();

    private StockReader(Sheet sheet, TableOptions options) {
        this.sheet = sheet;
        this.options = options;
        heading = Columns.find(sheet, options, KIND).orElseThrow(() -> Columns.missing(sheet, options, KIND));
        KIND.required().forEach(name -> named.put(name, Columns.candidates(heading, name, options)[0]));
        IntStream.range(0, heading.width())
                .filter(i -> !options.ignores(heading.cell(i)))
                .forEach(i -> Labels.plainAges(heading.cell(i)).ifPresent(group -> ages.put(i, group)));
        InputException.require(!ages.isEmpty(), sheet.place(heading.main()) + ": there are no columns of ages");
        int[] numeric = IntStream.concat(ages.keySet().stream().mapToInt(i -> i), IntStream.of(column("value")))
                .toArray();
        body = new Body(
                sheet,
                heading,
                new Body.Shape(column("year"), cell -> Labels.year(cell).isPresent(), numeric));
        cells = new Cells(body, options, numeric);
        unit = cells.unitOf(Measure.FISH, "", column("year"));
        KIND.required().forEach(name -> sheet.account().use(heading.describe(sheet.source(), column(name)), name));
        ages.forEach((i, group) -> problems.attempt(() -> {
            Columns.requireNew(seen, group, sheet.place(heading.main(), i), "age " + group.label());
            return body.label(heading.main(), i);
        }));
        IntStream.range(0, heading.width())
                .filter(i -> !named.containsValue(i) && Arrays.stream(numeric).noneMatch(own -> own == i))
                .filter(i -> body.isUnexplained(i, options))
                .forEach(i -> body.refuseColumn(i, i < column("year"), "an age", problems));
    }

    public static Read<FishData> read(Inputs inputs, String name, TableOptions options) {
        return Sheet.read(inputs, name, options, sheet -> new StockReader(sheet, options).read());
    }

    private int column(String name) {
        return named.getOrDefault(name, -1);
    }

    private FishData read() {
        body.rows.forEach(row -> problems.attempt(() -> readRow(row)));
        problems.throwIfAny();
        var data = new FishData();
        grids.forEach((key, grid) -> data.tables.put(key, grid.byAge()));
        data.indices.addAll(indices.values());
        return data;
    }

    /** The cells that a row of its kind does not use stay unclaimed. */
    private String readRow(Line row) {
        String label = body.label(row, column("label")).toLowerCase(Locale.ROOT);
        String key = KEYS.get(label);
        if (key == null && !label.equals("abund")) {
            // frasyr's own tables also hold the total catch, which a VPA has no use for.
            boolean idle = label.startsWith("catch") || repeatsAnother(row, label);
            sheet.account()
                    .leaveOutLine(
                            row.number(),
                            "rows labelled " + Numbers.quote(label)
                                    + (idle
                                            ? ", which have no effect"
                                            : ", which is none of caa, waa, maa, M and abund"),
                            !idle);
            return label;
        }
        int year = body.year(row, column("year"));
        String fishery = body.label(row, column("fishery"));
        if (key == null) {
            Series series =
                    indices.computeIfAbsent(fishery, _ -> new Series(fishery, sheet.place(row), Evidence.FORMAT));
            Columns.requireNew(
                    seen, List.of(series, year), sheet.place(row), "the year " + year + " of index " + series.name);
            series.values.put(year, cells.datum(row, column("value"), Unit.NONE, Measure.INDEX));
            return label;
        }
        Columns.requireNew(seen, List.of(key, year), sheet.place(row), label + " of " + year);
        Measure measure = Measure.ofFishTable(key);
        AgeGrid grid = grids.computeIfAbsent(key, _ -> new AgeGrid(sheet.account(), options, measure));
        grid.noteYear(year, sheet.place(row) + " (" + label + ")");
        ages.forEach((i, group) -> {
            grid.noteAges(group, heading.cell(i), sheet.place(heading.main(), i));
            grid.put(year, group, cells.datum(row, i, unit, measure));
        });
        return label;
    }

    /** Whether a row such as maa.tune has the numbers of its year's maa. */
    private boolean repeatsAnother(Line row, String label) {
        return body.rows.stream()
                .filter(other -> label.startsWith(other.cell(column("label")).toLowerCase(Locale.ROOT) + "."))
                .filter(other -> other.cell(column("year")).equals(row.cell(column("year"))))
                .anyMatch(other ->
                        ages.keySet().stream().allMatch(i -> other.cell(i).equals(row.cell(i))));
    }
}
