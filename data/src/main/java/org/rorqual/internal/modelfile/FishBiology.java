package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.modelfile.CatchTable.Cell;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.stock.Trait;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Confirmations;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData;
import org.rorqual.internal.table.WeightUnit;

/** M, the weights, maturity and the shares before spawning: each the model file's number, list or table, or else the source's. */
final class FishBiology {
    private final Section root;
    private final TableFiles files;
    private final FishFile stock;
    private final Span observed;
    private final Map<String, ByAge> inUse = new HashMap<>();
    private final String missingWeight;
    // That of the results: the model file's, or else the first that a table states.
    private Optional<WeightUnit> weightUnit;
    // By key, the cells that were filled in, and those after the catches that cannot be used.
    private final Map<String, Map<Cell, Datum>> filled = new LinkedHashMap<>();
    private final Map<String, Map<Cell, Datum>> unusable = new LinkedHashMap<>();

    /** Takes the years that have any data. */
    FishBiology(Section root, TableFiles files, FishFile stock, Span observed) {
        this.observed = observed;
        this.root = root;
        this.files = files;
        this.stock = stock;
        missingWeight = root.choice("missing_weight", "refuse", "zero", "fill");
        weightUnit = WeightUnit.in(root.section("units").text("weight", ""));
    }

    /** A year outside the catches has NaN where it has no values of its own. */
    Map<Trait, AgeTable> read() {
        boolean ownCatchWeights = root.has("catch_weights") || stock.data.tables.containsKey("catch_weights");
        Map<Trait, AgeTable> biology = new EnumMap<>(Trait.class);
        AgeTable weights = values("weights", null, 0, 1e15);
        biology.put(Trait.WEIGHTS, weights);
        biology.put(Trait.M, values("M", null, 1e-6, 10));
        if (ownCatchWeights) {
            biology.put(Trait.CATCH_WEIGHTS, values("catch_weights", null, 0, 1e15));
        }
        AgeTable maturity = values("maturity", null, 0, 1);
        biology.put(Trait.MATURITY, maturity);
        List.of(Trait.F_BEFORE_SPAWNING, Trait.M_BEFORE_SPAWNING)
                .forEach(trait -> biology.put(trait, values(trait.key, 0.0, 0, 1)));
        biology.putAll(new CatchSplit(
                        root,
                        files,
                        stock,
                        biology.getOrDefault(Trait.CATCH_WEIGHTS, weights),
                        (key, most) -> table(key, null, 0, most))
                .read());
        root.problems.throwIfAny();
        // One month of a VPA-2BOX file gives both shares, so nothing is left out before all has been taken.
        stock.data.tables.forEach((key, table) -> {
            if (inUse.containsKey(key) && root.has(key)) {
                FishSources.replace(table, key);
            }
        });
        ByAge.Choice caught = (year, age) -> stock.agesIn(age, stock.caught.lastAge())
                .anyMatch(own -> stock.caught.at(year, own).value() > 0);
        ByAge.Choice current = (year, _) -> year >= stock.firstBiologyYear();
        judgeZeros(
                "weights",
                (year, age) -> maturity.at(year, age) > 0,
                (year, age) -> current.has(year, age) || caught.has(year, age),
                "fish are mature, so they add nothing to SSB");
        judgeZeros(
                ownCatchWeights ? "catch_weights" : "weights",
                (year, age) -> caught.has(year, age) && (ownCatchWeights || maturity.at(year, age) == 0),
                current,
                "fish were caught, so they add nothing to the yield");
        judgeUnits("weights", (year, age) -> maturity.at(year, age) > 0 || caught.has(year, age));
        if (ownCatchWeights) {
            judgeUnits("catch_weights", caught);
        }
        judgeImmature((year, age) -> current.has(year, age) || caught.has(year, age));
        filled.forEach((key, cells) -> files.raise(Doubt.assumed(describe(key, cells)
                + " is zero or missing, and is taken from the nearest years, as missing_weight asks.")));
        unusable.forEach(
                (key, cells) -> files.raise(Doubt.assumed(describe(key, cells) + " cannot be meant, so that of "
                        + Math.clamp(cells.keySet().iterator().next().year(), stock.firstYear, stock.lastYear())
                        + " is used.")));
        return biology;
    }

    private static String describe(String key, Map<Cell, Datum> cells) {
        return Datum.place(List.copyOf(cells.values())) + ": " + key + " in "
                + CatchTable.inWords(List.copyOf(cells.keySet()));
    }

    /** Takes where a weight of 0 is suspect, and where among those it could move a result. */
    private void judgeZeros(String key, ByAge.Choice suspect, ByAge.Choice matters, String effect) {
        ByAge table = Objects.requireNonNull(inUse.get(key));
        Map<Cell, Datum> zeros = new LinkedHashMap<>();
        boolean anyMatters = false;
        for (int year = stock.firstYear; year <= stock.lastYear(); year++) {
            for (int age = stock.firstAge; age <= table.lastAge(); age++) {
                int own = Math.min(age, stock.lastAge());
                var cell = new Cell(year, age);
                if (table.at(year, age).value() == 0
                        && stock.weighting(year, own, table.lastAge()).applyAsDouble(age) > 0
                        && suspect.has(year, own)
                        && !filled.getOrDefault(key, Map.of()).containsKey(cell)) {
                    zeros.put(cell, table.at(year, age));
                    anyMatters |= matters.has(year, own);
                }
            }
        }
        if (zeros.isEmpty()) {
            return;
        }
        String text = describe(key, zeros) + " is 0, where " + effect + ".";
        List<Way> ways = new ArrayList<>();
        if (zeros.keySet().stream().allMatch(cell -> fromNearest(table, cell) > 0)) {
            ways.add(Way.text("To take it from the nearest years", "missing_weight", "fill"));
        }
        ways.add(Way.text("If 0 is meant", "missing_weight", "zero"));
        files.raise(
                missingWeight.equals("zero")
                        ? Doubt.assumed(text)
                        : anyMatters
                                ? Doubt.refused(text + " Give a weight.", ways.toArray(Way[]::new))
                                : Doubt.harmless(text + " No reference point rests on those years."));
    }

    private IntStream years() {
        return IntStream.rangeClosed(stock.firstYear, stock.lastYear());
    }

    /** Takes where a weight counts. */
    private void judgeUnits(String key, ByAge.Choice counts) {
        ByAge table = Objects.requireNonNull(inUse.get(key));
        Map<Cell, Datum> slips = new LinkedHashMap<>();
        IntStream.rangeClosed(stock.firstAge, stock.lastAge())
                .forEach(age -> UnitSlip.years(
                                years().filter(year -> counts.has(year, age)),
                                year -> table.at(year, age).value())
                        .forEach(year -> slips.put(new Cell(year, age), table.at(year, age))));
        refuseUnconfirmed(key, slips, UnitSlip.FINDING + ". Give all years in one unit.");
    }

    /** An age that is mostly mature has none mature in some year, and not because that year's fish mature later. */
    private void judgeImmature(ByAge.Choice matters) {
        ByAge table = Objects.requireNonNull(inUse.get("maturity"));
        Map<Cell, Datum> zeros = new LinkedHashMap<>();
        for (int year : years().toArray()) {
            int firstMature = IntStream.rangeClosed(stock.firstAge, stock.lastAge())
                    .filter(age -> table.at(year, age).value() > 0)
                    .findFirst()
                    .orElse(stock.firstAge);
            IntStream.rangeClosed(firstMature, stock.lastAge())
                    .filter(age -> table.at(year, age).value() == 0 && matters.has(year, age))
                    .filter(age -> CatchTable.median(years().mapToDouble(
                                            other -> table.at(other, age).value()))
                            >= 0.5)
                    .forEach(age -> zeros.put(new Cell(year, age), table.at(year, age)));
        }
        refuseUnconfirmed(
                "maturity", zeros, "0, although most fish of that age are mature in other years. Give the share.");
    }

    private void refuseUnconfirmed(String key, Map<Cell, Datum> cells, String finding) {
        if (!cells.isEmpty()) {
            files.raise(Doubt.refused(
                    describe(key, cells) + " is " + finding,
                    Confirmations.way(
                            "If that is right",
                            Objects.requireNonNull(inUse.get(key)).source(),
                            "year",
                            cells.keySet().stream().map(Cell::year).toList())));
        }
    }

    /** The mean of an age's nearest weight before a year and its nearest after; 0 if it has neither. */
    private static double fromNearest(ByAge table, Cell cell) {
        return IntStream.of(-1, 1)
                .mapToDouble(step -> IntStream.iterate(
                                cell.year() + step,
                                year -> year >= table.firstYear() && year <= table.lastYear(),
                                year -> year + step)
                        .mapToDouble(year -> table.at(year, cell.age()).value())
                        .filter(weight -> weight > 0)
                        .findFirst()
                        .orElse(0))
                .filter(weight -> weight > 0)
                .average()
                .orElse(0);
    }

    private ByAge inOneUnit(ByAge table, String key) {
        Optional<WeightUnit> own = table.cells()[0][0].account().weightUnit();
        weightUnit = weightUnit.or(() -> own);
        if (own.isEmpty() || own.equals(weightUnit)) {
            return table;
        }
        WeightUnit to = weightUnit.orElseThrow();
        files.raise(Doubt.assumed((table.source() + ": " + key + " are converted from ")
                + (own.get() + " to " + to + ", the unit of the results.").toLowerCase(Locale.ROOT)));
        return table.map(weight -> weight > 0 ? own.get().convert(weight, to) : weight);
    }

    private Optional<ByAge> table(String key, @Nullable Double fallback, double least, double most) {
        ByAge ofSource = stock.data.tables.get(key);
        if (root.isText(key) || (root.has(key) && root.hasFile(key))) {
            return new FishSources(root, files)
                    .table(key)
                    .map(table -> key.endsWith("weights") ? inOneUnit(table, key) : table)
                    .map(table -> table.inYears(stock.firstYear, stock.lastYear()));
        }
        if (!root.has(key) && (ofSource != null || fallback == null)) {
            if (ofSource == null) {
                root.require(key, "a number, a list with one for each age, or the name of a table");
            }
            return Optional.ofNullable(ofSource);
        }
        if (!root.has(key) && root.has("lowestoft")) {
            files.raise(Doubt.refused(
                    root.place("lowestoft") + ": the folder has no "
                            + (key.startsWith("f") ? "pf.dat or fprop.txt" : "pm.dat or mprop.txt")
                            + ", so nothing says how much of the year's " + (key.startsWith("f") ? "F" : "M")
                            + " comes before spawning, on which SSB depends.",
                    new Way("For SSB on 1 January", key, 0),
                    new Way("For a later date, such as 1 July", key, "0.5")));
        }
        // With max_age, a list may be for the model's ages or for those of the data.
        int oldest = root.count(key) > stock.ages ? stock.caught.lastAge() : stock.lastAge();
        double[] byAge =
                root.byAge(key, stock.firstAge, oldest, Objects.requireNonNullElse(fallback, most), least, most);
        return Optional.of(ByAge.constant(
                root.place(key),
                stock.firstYear,
                stock.lastYear(),
                stock.firstAge,
                Arrays.stream(byAge)
                        .mapToObj(value -> Datum.at(root.place(key), value))
                        .toList()));
    }

    private AgeTable values(String key, @Nullable Double fallback, double least, double most) {
        ByAge table = table(key, fallback, least, most)
                .filter(found -> covers(found, key))
                .orElse(null);
        if (table == null) {
            return stock.table(stock.lastYear(), (_, _) -> Double.NaN);
        }
        inUse.put(key, table);
        int end = Math.max(Math.max(stock.lastYear() + 1, observed.last()), stock.hasOwnYears() ? table.lastYear() : 0);
        AgeTable values = AgeTable.of(
                observed.first(),
                end,
                stock.firstAge,
                stock.lastAge(),
                (year, own) -> stock.mean(year, own, table.lastAge(), age -> take(table, key, year, age, least, most)));
        stock.leaveOutCut(table, key);
        Datum.leaveOut(
                table.where((year, _) -> year < observed.first()),
                key + " before " + observed.first(),
                "those years have no catches");
        Datum.leaveOut(
                table.where((year, _) -> year > end), key + " after " + end, "biology_years sets that of the future");
        Datum.leaveOut(
                table.where((_, age) -> stock.isMerged() && age >= stock.lastAge()),
                key + " of some ages in the plus group",
                "they have no catch to be averaged by");
        return values;
    }

    private boolean covers(ByAge table, String key) {
        boolean covers = table.firstAge() == stock.firstAge
                && IntStream.of(stock.lastAge(), stock.caught.lastAge()).anyMatch(age -> age == table.lastAge())
                && table.firstYear() <= stock.firstYear
                && table.lastYear() >= stock.lastYear();
        if (!covers) {
            root.problems.add(table.source() + ": it has " + key + " for " + table.firstYear() + "-" + table.lastYear()
                    + " and ages " + table.firstAge() + "-" + table.lastAge() + ", but " + stock.frame() + " "
                    + stock.firstYear + "-" + stock.lastYear() + " and ages " + stock.firstAge + "-"
                    + stock.caught.lastAge());
        }
        return covers;
    }

    /** NaN for a value that cannot be used. */
    private double take(ByAge table, String key, int year, int age, double least, double most) {
        Datum cell = table.at(year, age);
        double value = cell.take();
        boolean missing = Double.isNaN(value) || FishData.MISSING.contains(value);
        boolean weighs = key.endsWith("weights");
        boolean ahead = year > stock.lastYear() || year < stock.firstYear;
        if (weighs && (missing || value == 0) && !ahead && missingWeight.equals("fill")) {
            double nearest = fromNearest(table, new Cell(year, age));
            if (nearest > 0) {
                filled.computeIfAbsent(key, _ -> new LinkedHashMap<>()).put(new Cell(year, age), cell);
                return nearest;
            }
        }
        // Sheets often have a row of zeros ready for the next year.
        boolean placeholder = ahead
                && value == 0
                && key.matches(".*weights|maturity")
                && table.at(stock.lastYear(), age).value() > 0
                && (weighs || table.where((other, _) -> other == year).stream().noneMatch(each -> each.value() > 0));
        if (value >= least && value <= most && !placeholder) {
            return value;
        }
        // A weight of nothing that was caught is never asked for.
        if (missing
                && key.equals("catch_weights")
                && year < stock.lastYear()
                && !(stock.caught.at(year, age).value() > 0)) {
            return 0;
        }
        if (!ahead) {
            root.problems.add(cell.place() + ": " + key + " at age " + age + " must be from " + Text.number(least)
                    + " to " + Text.number(most) + ", but is " + (missing ? "missing" : Text.number(value)) + " in "
                    + year
                    + (weighs && missing ? "; missing_weight = \"fill\" takes it from the nearest years" : ""));
        } else if (!missing && stock.lastYear() == stock.caught.lastYear()) {
            unusable.computeIfAbsent(key, _ -> new LinkedHashMap<>()).put(new Cell(year, age), cell);
        }
        return Double.NaN;
    }
}
