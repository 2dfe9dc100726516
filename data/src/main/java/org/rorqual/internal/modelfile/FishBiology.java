package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Datum;

/** M, the weights, maturity and the shares before spawning: each the model file's number, list or table, or else the source's. */
final class FishBiology {
    private final Section root;
    private final TableFiles files;
    private final FishStock stock;
    private final Map<String, ByAge> inUse = new HashMap<>();

    FishBiology(Section root, TableFiles files, FishStock stock) {
        this.root = root;
        this.files = files;
        this.stock = stock;
    }

    /** By key. The year after the last has NaN where it has no values of its own. */
    Map<String, AgeTable> read() {
        boolean ownCatchWeights = root.has("catch_weights") || stock.data.tables.containsKey("catch_weights");
        Map<String, AgeTable> biology = new HashMap<>();
        AgeTable weights = values("weights", null, 0, 1e15);
        biology.put("weights", weights);
        biology.put("M", values("M", null, 1e-6, 10));
        if (ownCatchWeights) {
            biology.put("catch_weights", values("catch_weights", null, 0, 1e15));
        }
        AgeTable maturity = values("maturity", null, 0, 1);
        biology.put("maturity", maturity);
        List.of("f_before_spawning", "m_before_spawning").forEach(key -> biology.put(key, values(key, 0.0, 0, 1)));
        root.problems.throwIfAny();
        // One month of a VPA-2BOX file gives both shares, so nothing is left out before all has been taken.
        stock.data.tables.forEach((key, table) -> {
            if (inUse.containsKey(key) && root.has(key)) {
                FishSources.replace(table, key);
            }
        });
        warnOfZeros(
                "weights",
                weights,
                (year, age) -> maturity.at(year, age) > 0,
                "fish are mature. They add nothing to SSB, which comes out too low; in the last year that also raises F30%, F40% and Fmed");
        warnOfZeros(
                ownCatchWeights ? "catch_weights" : "weights",
                biology.getOrDefault("catch_weights", weights),
                (year, age) ->
                        stock.caught.at(year, age).value() > 0 && (ownCatchWeights || maturity.at(year, age) == 0),
                "fish were caught. They add nothing to the yield, which comes out too low; in the last year that also moves Fmax and F0.1");
        return biology;
    }

    private void warnOfZeros(String key, AgeTable weights, ByAge.Choice matters, String effect) {
        ByAge table = Objects.requireNonNull(inUse.get(key));
        List<Datum> cells = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (int year = stock.firstYear; year <= stock.lastYear(); year++) {
            for (int age = stock.firstAge; age <= table.lastAge(); age++) {
                int own = Math.min(age, stock.lastAge());
                boolean counts = stock.weighting(year, own, table.lastAge()).applyAsDouble(age) > 0;
                boolean zero = weights.at(year, own) == 0 || table.at(year, age).value() == 0;
                if (zero && counts && matters.has(year, own)) {
                    cells.add(table.at(year, age));
                    names.add(year + " age " + age);
                }
            }
        }
        if (!cells.isEmpty()) {
            files.warn(Datum.place(cells) + ": the weight is 0 in " + Text.some(names) + ", where " + effect
                    + ". Give a weight, such as the mean of the years around.");
        }
    }

    private Optional<ByAge> table(String key, @Nullable Double fallback, double least, double most) {
        ByAge ofSource = stock.data.tables.get(key);
        if (root.isText(key) || (root.has(key) && root.hasFile(key))) {
            return new FishSources(root, files).table(key);
        }
        if (!root.has(key) && (ofSource != null || fallback == null)) {
            if (ofSource == null) {
                root.require(key, "a number, a list with one for each age, or the name of a table");
            }
            return Optional.ofNullable(ofSource);
        }
        if (!root.has(key) && root.has("lowestoft")) {
            files.warn(root.place("lowestoft") + ": the folder has no "
                    + (key.startsWith("f") ? "pf.dat or fprop.txt" : "pm.dat or mprop.txt") + ", so " + key
                    + " is taken as 0, which raises SSB. Set " + key + " to confirm or change it.");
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
            return stock.table((_, _) -> Double.NaN);
        }
        inUse.put(key, table);
        AgeTable values = stock.table(
                (year, own) -> stock.mean(year, own, table.lastAge(), age -> take(table, key, year, age, least, most)));
        stock.leaveOutCut(table, key);
        int next = stock.lastYear() + 1;
        Datum.leaveOut(
                table.where((year, _) -> year < stock.firstYear || year > next),
                key + " outside " + stock.firstYear + "-" + next,
                "those years have no catches");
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
                    + " and ages " + table.firstAge() + "-" + table.lastAge() + ", but the catches have "
                    + stock.firstYear + "-" + stock.lastYear() + " and ages " + stock.firstAge + "-"
                    + stock.caught.lastAge());
        }
        return covers;
    }

    /** NaN for a value that cannot be used. */
    private double take(ByAge table, String key, int year, int age, double least, double most) {
        Datum cell = table.at(year, age);
        double value = cell.take();
        if (value >= least && value <= most) {
            return value;
        }
        boolean missing = Double.isNaN(value) || FishStock.MISSING.contains(value);
        // A weight of nothing that was caught is never asked for.
        if (missing
                && key.equals("catch_weights")
                && year < stock.lastYear()
                && !(stock.caught.at(year, age).value() > 0)) {
            return 0;
        }
        String fault = cell.place() + ": " + key + " at age " + age + " must be from " + Text.number(least) + " to "
                + Text.number(most) + ", but is " + (missing ? "missing" : Text.number(value)) + " in " + year;
        if (year <= stock.lastYear()) {
            root.problems.add(fault);
        } else if (!missing && stock.lastYear() == stock.caught.lastYear()) {
            files.warn(fault + ". That of the year before is used.");
        }
        return Double.NaN;
    }
}
