package org.rorqual.internal.fish;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData;
import org.rorqual.internal.table.FishData.Series;
import org.rorqual.internal.table.Inputs;

/** Reads the data file of VPA-2BOX, for one area. Its indices are named by their numbers. */
public final class Vpa2Box {
    private static final int MOST_INDICES = 1000;

    /** VPA-2BOX reports SSB in thousands of the unit of its weights. */
    private static final double SSB_UNIT = 1000;

    private final FreeFormat file;
    private final FishData data = new FishData();
    private final Map<Integer, Series> indices = new LinkedHashMap<>();
    private int firstAge;
    private int ages;

    private Vpa2Box(FreeFormat file) {
        this.file = file;
    }

    public static FishData read(Inputs inputs, String name) {
        ForeignFormat.refuse(inputs, name);
        // A minus sign in the first column starts a comment too, unless it is that of the -1 which ends a block.
        return new Vpa2Box(new FreeFormat(inputs, name, line -> line.matches("(?s)([#!*]|-(?!\\d)).*"))).read();
    }

    private FishData read() {
        data.accounts.add(file.account);
        data.weightDivisor = SSB_UNIT;
        int[] years = file.range("year", 0, 9999);
        List<Datum> span = file.record("the first age, the last, and that of the plus group", 3, 4);
        firstAge = file.whole(span.get(0), "the first age", 0, 200);
        int lastAge = file.whole(span.get(1), "the last age", firstAge, 200);
        int plusGroup = file.whole(span.get(2), "the age of the plus group", 0, 9999);
        if (plusGroup < lastAge) {
            throw file.fault("the plus group is younger than the last age; write " + lastAge
                    + " for it here, and set max_age = " + plusGroup);
        }
        Datum.leaveOut(
                span,
                "the expanded plus group, " + Text.number(span.getLast().value()),
                "the plus group is not expanded");
        if (span.size() > 3 && span.getLast().value() > Math.max(plusGroup, lastAge)) {
            file.account.raise(Doubt.assumed(file.place() + ": the plus group is not expanded to age "
                    + Text.number(span.getLast().value()) + ", so its weight and maturity are those of the file."));
        }
        ages = lastAge - firstAge + 1;
        data.plusGroup = plusGroup == lastAge;
        int count = file.whole("the number of indices", 0, MOST_INDICES);
        Datum month = file.record("the month of spawning", 1).getFirst();
        ByAge spawning = constant(years, Collections.nCopies(ages, month.with(month.value() / 12)));
        data.tables.put("f_before_spawning", spawning);
        data.tables.put("m_before_spawning", spawning);
        List<Datum> maturity = file.record("the maturity at age", ages, span.size() > 3 ? 200 : ages);
        if (maturity.size() > ages) {
            Datum.leaveOut(
                    maturity.subList(ages, maturity.size()), "the last maturities", "they are past the plus group");
            file.account.raise(Doubt.harmless(file.place() + ": the maturities past the plus group are left out."));
        }
        data.tables.put("maturity", constant(years, maturity.subList(0, ages)));
        if (FreeFormat.numbersIn(file.line("the title")) > 0) {
            throw file.fault("the title, in single quotes, should stand here");
        }
        file.leaveOutLast("the title, and the error of the catches, which are taken as exact");
        SortedMap<Integer, List<Datum>> catches = byYear("the catches");
        if (catches.firstKey() != years[0] || catches.lastKey() != years[1] || catches.size() <= years[1] - years[0]) {
            throw file.fault("the catches must have a row for each year from " + years[0] + " to " + years[1]);
        }
        data.tables.put("catches", table(catches));
        readIndices(count);
        data.tables.put("weights", table(byYear("the weights for SSB")).map(weight -> 1 / SSB_UNIT * weight));
        file.skipNotes(0);
        if (file.hasMore()) {
            file.line("");
            throw file.fault("more data follow the weights for SSB; a second area and tags cannot be read");
        }
        return data;
    }

    private ByAge constant(int[] years, List<Datum> byAge) {
        return ByAge.constant(file.account.source(), years[0], years[1], firstAge, byAge);
    }

    private ByAge table(SortedMap<Integer, List<Datum>> rows) {
        return ByAge.of(file.account.source(), firstAge, rows);
    }

    /** Reads the -1 that ends a block, if it is next. */
    private boolean blockEnds(String what) {
        file.skipNotes(0);
        List<String> words = file.peek();
        boolean ends = words.isEmpty() || words.getFirst().equals("-1");
        if (ends) {
            boolean isRow = FreeFormat.numbersIn(words) > 2
                    && words.stream().limit(FreeFormat.numbersIn(words)).anyMatch(word -> !word.matches("-1|0"));
            file.text("the -1 that ends " + what);
            if (isRow) {
                file.account.raise(Doubt.assumed(
                        file.place() + ": the -1 ends " + what + ", and the numbers after it are left out."));
            }
        }
        return ends;
    }

    /** Takes a year and its numbers by age. */
    private void add(SortedMap<Integer, List<Datum>> rows, List<Datum> line) {
        int year = file.whole(line.getFirst(), "the year", 0, 9999);
        if (rows.put(year, line.subList(1, line.size())) != null) {
            throw file.fault("the year " + year + " is given twice");
        }
    }

    private SortedMap<Integer, List<Datum>> byYear(String what) {
        SortedMap<Integer, List<Datum>> rows = new TreeMap<>();
        while (!blockEnds(what)) {
            add(rows, file.record("a year's row of " + what, 1 + ages));
        }
        if (rows.isEmpty()) {
            throw file.fault(what + " have no rows");
        }
        return rows;
    }

    private void readIndices(int count) {
        while (!blockEnds("the specifications of the indices")) {
            specify(file.record("an index's specification", 7));
        }
        if (indices.size() != count) {
            throw file.fault(indices.size() + " indices are specified, but the file announces " + count);
        }
        while (!blockEnds("the values of the indices")) {
            List<Datum> line = file.record("an index's number, year, value and CV", 4);
            Series series = series(line.get(0));
            int year = file.whole(line.get(1), "the year", 0, 9999);
            if (series.values.put(year, line.get(2)) != null) {
                throw file.fault("index " + series.name + " has a second value for " + year);
            }
            series.cvs.put(year, line.get(3));
        }
        byIndex("the selectivities or partial catches", (series, table) -> series.byAge = table);
        byIndex("the weights of the indices", (series, table) -> series.weights = table);
        data.indices.addAll(indices.values());
    }

    private void specify(List<Datum> line) {
        int number = file.whole(line.get(0), "the index's number", 1, MOST_INDICES);
        var series = new Series(Integer.toString(number), file.place(), FishData.Evidence.FORMAT);
        int error = file.whole(line.get(1), "the code of its distribution", 0, 20);
        int selectivity = file.whole(line.get(3), "the code of its selectivity", 1, 4);
        series.used = error > 0;
        series.group = "all";
        series.unit = file.whole(line.get(2), "the code of its unit", 1, 2) == 1 ? "numbers" : "biomass";
        series.selectivity = List.of("given", "fractional", "annual", "pooled").get(selectivity - 1);
        series.obstacle = error > 1 ? "its errors are not lognormal" : "";
        double month = line.get(4).take();
        if (month != -1 && !(month >= 0 && month <= 12)) {
            throw file.fault("the timing must be -1 or a month from 0 to 12");
        }
        series.timing = month < 0 ? null : month / 12;
        int first = file.whole(line.get(5), "its first age", firstAge, firstAge + ages - 1);
        series.ages = List.of(first, file.whole(line.get(6), "its last age", first, firstAge + ages - 1));
        if (indices.put(number, series) != null) {
            throw file.fault("index " + number + " is specified twice");
        }
    }

    private Series series(Datum number) {
        Series series = indices.get(file.whole(number, "the index's number", 1, MOST_INDICES));
        if (series == null) {
            throw file.fault("index " + Text.number(number.value()) + " has no specification");
        }
        return series;
    }

    private void byIndex(String what, BiConsumer<Series, ByAge> keep) {
        Map<Series, SortedMap<Integer, List<Datum>>> tables = new LinkedHashMap<>();
        while (!blockEnds(what)) {
            List<Datum> line = file.record("an index's row of " + what, 2 + ages);
            add(tables.computeIfAbsent(series(line.getFirst()), _ -> new TreeMap<>()), line.subList(1, line.size()));
        }
        tables.forEach((series, rows) -> keep.accept(series, ByAge.of(series.place, firstAge, rows)));
    }
}
