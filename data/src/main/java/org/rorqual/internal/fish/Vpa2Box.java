package org.rorqual.internal.fish;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.FishData;
import org.rorqual.internal.table.FishData.Series;
import org.rorqual.internal.table.Inputs;

/** Reads the data file of VPA-2BOX, for one area. Its indices are named by their numbers. */
public final class Vpa2Box {
    private static final int MOST_INDICES = 1000;

    /** VPA-2BOX reports SSB in thousands of the unit of its weights. */
    private static final double SSB_UNIT = 1000;

    /** Rows by year, with where each was read. */
    private record Rows(SortedMap<Integer, double[]> values, Map<Integer, String> places) {
        Rows() {
            this(new TreeMap<>(), new HashMap<>());
        }
    }

    private final FreeFormat file;
    private final FishData data = new FishData();
    private final Map<Integer, Series> indices = new LinkedHashMap<>();
    private int firstAge;
    private int ages;

    private Vpa2Box(FreeFormat file) {
        this.file = file;
    }

    public static FishData read(Inputs inputs, String name) {
        // A minus sign in the first column starts a comment too, unless it is that of the -1 which ends a block.
        return new Vpa2Box(new FreeFormat(inputs, name, line -> line.matches("(?s)([#!*]|-(?!\\d)).*"), true)).read();
    }

    private FishData read() {
        data.accounts.add(file.account);
        int[] years = file.range("year", 0, 9999);
        double[] span = file.numbers("the first age, the last, and that of the plus group", 3, 4);
        firstAge = file.whole(span[0], "the first age", 0, 200);
        int lastAge = file.whole(span[1], "the last age", firstAge, 200);
        if (span[2] < lastAge) {
            throw file.fault(
                    "the plus group is younger than the last age; add the older ages into it, since they are not merged here");
        }
        ages = lastAge - firstAge + 1;
        data.plusGroup = span[2] == lastAge;
        int count = file.whole(file.numbers("the number of indices", 1)[0], "the number of indices", 0, MOST_INDICES);
        double[] spawning = new double[ages];
        Arrays.fill(spawning, file.numbers("the month of spawning", 1)[0] / 12);
        data.tables.put("f_before_spawning", ByAge.constant(file.place(), years[0], years[1], firstAge, spawning));
        data.tables.put("m_before_spawning", ByAge.constant(file.place(), years[0], years[1], firstAge, spawning));
        double[] maturity = file.numbers("the maturity at age", ages, span.length > 3 ? 200 : ages);
        if (maturity.length > ages) {
            file.account.warn(file.place() + ": the maturities past the plus group are left out.");
        }
        data.tables.put(
                "maturity", ByAge.constant(file.place(), years[0], years[1], firstAge, Arrays.copyOf(maturity, ages)));
        if (FreeFormat.isNumber(file.line("the title").split("[\\s,]+", 2)[0])) {
            throw file.fault("the title, in single quotes, should stand here");
        }
        file.leaveOutLast("the title, and the error of the catches, which are taken as exact", false);
        ByAge catches = byYear("the catches", 1);
        if (catches.firstYear() != years[0]
                || catches.lastYear() != years[1]
                || Arrays.stream(catches.values())
                        .anyMatch(row -> Arrays.stream(row).allMatch(Double::isNaN))) {
            throw file.fault("the catches must have a row for each year from " + years[0] + " to " + years[1]);
        }
        data.tables.put("catches", catches);
        readIndices(count);
        data.tables.put("weights", byYear("the weights for SSB", 1 / SSB_UNIT));
        if (file.hasMore()) {
            file.line("");
            throw file.fault("more data follow the weights for SSB; a second area and tags cannot be read");
        }
        return data;
    }

    /** Reads the -1 that ends a block, if it is next. */
    private boolean blockEnds(String what) {
        boolean ends = file.peek().matches("(?s)-1([\\s,].*)?");
        if (ends || !file.hasMore()) {
            file.line("the -1 that ends " + what);
        }
        return ends;
    }

    private void add(Rows rows, double[] line, int from, double factor) {
        int year = file.whole(line[from], "the year", 0, 9999);
        if (rows.values.put(
                        year,
                        Arrays.stream(line)
                                .skip(from + 1L)
                                .map(value -> factor * value)
                                .toArray())
                != null) {
            throw file.fault("the year " + year + " is given twice");
        }
        rows.places.put(year, file.place());
    }

    private ByAge byYear(String what, double factor) {
        var rows = new Rows();
        while (!blockEnds(what)) {
            add(rows, file.numbers("a year's row of " + what, 1 + ages), 0, factor);
        }
        if (rows.values.isEmpty()) {
            throw file.fault(what + " have no rows");
        }
        return ByAge.of(file.account.source(), firstAge, rows.values, rows.places);
    }

    private void readIndices(int count) {
        while (!blockEnds("the specifications of the indices")) {
            specify(file.numbers("an index's specification", 7));
        }
        if (indices.size() != count) {
            throw file.fault(indices.size() + " indices are specified, but the file announces " + count);
        }
        while (!blockEnds("the values of the indices")) {
            double[] line = file.numbers("an index's number, year, value and CV", 4);
            Series series = series(line[0]);
            int year = file.whole(line[1], "the year", 0, 9999);
            if (series.values.put(year, line[2]) != null) {
                throw file.fault("index " + series.name + " has a second value for " + year);
            }
            series.cvs.put(year, line[3]);
        }
        byIndex("the selectivities or partial catches", (series, table) -> series.byAge = table);
        byIndex("the weights of the indices", (series, table) -> series.weights = table);
        data.indices.addAll(indices.values());
    }

    private void specify(double[] line) {
        int number = file.whole(line[0], "the index's number", 1, MOST_INDICES);
        var series = new Series(Integer.toString(number), file.place());
        int error = file.whole(line[1], "the code of its distribution", 0, 20);
        int selectivity = file.whole(line[3], "the code of its selectivity", 1, 4);
        series.used = error > 0;
        series.group = "all";
        series.unit = file.whole(line[2], "the code of its unit", 1, 2) == 1 ? "numbers" : "biomass";
        series.selectivity = List.of("given", "fractional", "annual", "pooled").get(selectivity - 1);
        series.obstacle = error > 1 ? "its errors are not lognormal" : "";
        if (line[4] != -1 && !(line[4] >= 0 && line[4] <= 12)) {
            throw file.fault("the timing must be -1 or a month from 0 to 12");
        }
        series.timing = line[4] < 0 ? null : line[4] / 12;
        int first = file.whole(line[5], "its first age", firstAge, firstAge + ages - 1);
        series.ages = List.of(first, file.whole(line[6], "its last age", first, firstAge + ages - 1));
        if (indices.put(number, series) != null) {
            throw file.fault("index " + number + " is specified twice");
        }
    }

    private Series series(double number) {
        Series series = indices.get(file.whole(number, "the index's number", 1, MOST_INDICES));
        if (series == null) {
            throw file.fault("index " + Text.number(number) + " has no specification");
        }
        return series;
    }

    private void byIndex(String what, BiConsumer<Series, ByAge> keep) {
        Map<Series, Rows> tables = new LinkedHashMap<>();
        while (!blockEnds(what)) {
            double[] line = file.numbers("an index's row of " + what, 2 + ages);
            add(tables.computeIfAbsent(series(line[0]), _ -> new Rows()), line, 1, 1);
        }
        tables.forEach(
                (series, rows) -> keep.accept(series, ByAge.of(series.place, firstAge, rows.values, rows.places)));
    }
}
