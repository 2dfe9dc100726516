package org.rorqual.internal.modelfile;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fish.Lowestoft;
import org.rorqual.internal.fish.Vpa2Box;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.tuned.TunedProblem.Biology;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.FishData;
import org.rorqual.internal.table.FishTables;

/** A fish stock's tables, from whichever source and with the model file's own laid over it, on the years and ages of its catches. */
final class FishStock {
    /** These files mark a missing number by -1, or by nines. */
    static final Set<Double> MISSING = Set.of(-1.0, -9.0, -99.0, -999.0, -9999.0);

    private static final List<String> SOURCES = List.of("lowestoft", "vpa2box", "frasyr");

    final FishData data;
    final ByAge caught;
    final int firstYear;
    final int firstAge;
    final int ages;
    final int years;

    private final Section root;
    private final TableFiles files;

    FishStock(Section root, TableFiles files) {
        this.root = root;
        this.files = files;
        data = source();
        files.keep(data.accounts);
        if (root.has("catches") || !data.tables.containsKey("catches")) {
            files.one(root, "catches", FishTables::byAge).ifPresent(table -> data.tables.put("catches", table));
        }
        if (root.has("index_values")) {
            files.all(root, "index_values", FishTables::indices).forEach(data.indices::addAll);
        }
        root.problems.throwIfAny();
        caught = Objects.requireNonNull(data.tables.get("catches"));
        firstYear = caught.firstYear();
        firstAge = caught.firstAge();
        ages = caught.values()[0].length;
        int lastYear = Math.min(caught.lastYear(), root.year("last_year", caught.lastYear()));
        years = lastYear - firstYear + 1;
        InputException.require(
                ages >= 3 && years >= 3 && years <= ModelFile.MOST_YEARS && ages <= Section.OLDEST,
                caught.source() + ": a tuned VPA needs at least 3 ages and 3 years, and at most " + Section.OLDEST
                        + " and " + ModelFile.MOST_YEARS + "; up to " + lastYear + " these catches have " + ages
                        + " and " + Math.max(0, years));
        if (lastYear < caught.lastYear()) {
            files.keepNote(caught.source(), "the years after " + lastYear, "after last_year");
        }
    }

    private FishData source() {
        List<String> named = SOURCES.stream().filter(root::has).toList();
        if (named.size() > 1) {
            root.problem(named.getLast(), "and " + named.getFirst() + " are alternatives; give one");
        }
        String key = named.isEmpty() ? "" : named.getFirst();
        String name = key.isEmpty() || key.equals("frasyr") ? "" : files.resolve(root.text(key, ""));
        FishData read = root.problems.attempt(() -> switch (key) {
            case "lowestoft" -> Lowestoft.read(files.inputs, name.isEmpty() ? "." : name);
            case "vpa2box" -> {
                files.open(root, key, name);
                yield Vpa2Box.read(files.inputs, name);
            }
            case "frasyr" -> files.one(root, key, FishTables::stock).orElseGet(FishData::new);
            default -> new FishData();
        });
        root.problems.throwIfAny();
        return Objects.requireNonNull(read);
    }

    int lastYear() {
        return firstYear + years - 1;
    }

    int lastAge() {
        return firstAge + ages - 1;
    }

    /** What was read, in the words of `check`. */
    Map<String, String> understood() {
        double sum = Arrays.stream(caught.values())
                .flatMapToDouble(Arrays::stream)
                .filter(value -> value > 0)
                .sum();
        long values = data.indices.stream()
                .flatMap(series -> series.values.values().stream())
                .filter(value -> value > 0)
                .count();
        Map<String, String> read = new LinkedHashMap<>();
        read.put(
                "catches read",
                caught.values().length + " years by " + ages + " ages, adding up to "
                        + new BigDecimal(sum)
                                .round(new MathContext(10))
                                .stripTrailingZeros()
                                .toPlainString());
        read.put("indices read", data.indices.size() + ", with " + values + " values above 0");
        return read;
    }

    double[][] catches() {
        double replacement = root.number("zero_catch", 1, 0, 1e15);
        double[][] catches = new double[ages][years];
        List<String> replaced = new ArrayList<>();
        for (int y = 0; y < years; y++) {
            for (int a = 0; a < ages; a++) {
                double value = caught.at(firstYear + y, firstAge + a);
                catches[a][y] = value > 0 ? value : replacement;
                if (!(value > 0)) {
                    replaced.add(firstYear + y + " age " + (firstAge + a));
                    checkLacking(
                            value, replacement == 0 && (y == years - 1 || a >= ages - 2), firstYear + y, firstAge + a);
                }
            }
        }
        if (!replaced.isEmpty()) {
            files.keepNote(
                    caught.source(),
                    "the zero or missing catches of " + Text.some(replaced),
                    "each becomes zero_catch, " + Text.number(replacement));
            if (!root.has("zero_catch")) {
                files.warn(caught.source() + ": "
                        + (replaced.size() == 1
                                ? "a catch is zero or missing, and is"
                                : replaced.size() + " catches are zero or missing, and each is")
                        + " taken as 1: " + Text.some(replaced)
                        + ". That is small only in a table of single fish. Set zero_catch to confirm or change it.");
            }
        }
        return catches;
    }

    private void checkLacking(double value, boolean needed, int year, int age) {
        if (value < 0 && !MISSING.contains(value)) {
            root.problems.add(caught.place(year, age) + ": a catch cannot be negative, but that of " + year + " at age "
                    + age + " is " + Text.number(value));
        } else if (needed) {
            root.problems.add(caught.place(year, age) + ": without a catch in " + year + " at age " + age
                    + ", F gives no numbers there; set zero_catch above 0");
        }
    }

    Biology biology() {
        double[][] weights = table("weights", null, 0, 1e15);
        return new Biology(
                table("M", null, 1e-6, 10),
                weights,
                root.has("catch_weights") || data.tables.containsKey("catch_weights")
                        ? table("catch_weights", null, 0, 1e15)
                        : weights,
                table("maturity", null, 0, 1),
                table("f_before_spawning", 0.0, 0, 1),
                table("m_before_spawning", 0.0, 0, 1));
    }

    private double[] byAge(Section section, double least, double most) {
        return IntStream.rangeClosed(firstAge, lastAge())
                .mapToObj(Integer::toString)
                .mapToDouble(age -> {
                    section.require(age, "the value at that age");
                    return section.number(age, most, least, most);
                })
                .toArray();
    }

    /** The model file's number, list or table, or else the source's. The year after the last has its own values if there are any. */
    private double[][] table(String key, @Nullable Double fallback, double least, double most) {
        ByAge table = data.tables.get(key);
        Set<String> keys =
                root.has(key) ? Objects.requireNonNull(root.get(key)).keys().keySet() : Set.of();
        if (!keys.isEmpty() && keys.stream().allMatch(age -> age.matches("\\d+"))) {
            table = ByAge.constant(
                    root.place(key), firstYear, lastYear(), firstAge, byAge(root.section(key), least, most));
        } else if (root.isText(key) || !keys.isEmpty()) {
            table = files.one(root, key, FishTables::byAge).orElse(null);
        } else if (root.has(key) || (table == null && fallback != null)) {
            if (!root.has(key) && root.has("lowestoft")) {
                files.warn(root.place("lowestoft") + ": the folder has no "
                        + (key.startsWith("f") ? "pf.dat or fprop.txt" : "pm.dat or mprop.txt") + ", so " + key
                        + " is taken as 0, which raises SSB. Set " + key + " to confirm or change it.");
            }
            table = ByAge.constant(
                    root.place(key),
                    firstYear,
                    lastYear(),
                    firstAge,
                    root.each(key, ages, Objects.requireNonNullElse(fallback, most), least, most));
        } else if (table == null) {
            root.require(key, "a number, a list with one for each age, or the name of a table");
        }
        double[][] values = new double[ages][years + 1];
        if (table == null) {
            return values;
        }
        if (table.firstAge() != firstAge
                || table.lastAge() != lastAge()
                || table.firstYear() > firstYear
                || table.lastYear() < lastYear()) {
            root.problems.add(table.source() + ": it has " + key + " for " + table.firstYear() + "-" + table.lastYear()
                    + " and ages " + table.firstAge() + "-" + table.lastAge() + ", but the catches have " + firstYear
                    + "-" + lastYear() + " and ages " + firstAge + "-" + lastAge());
            return values;
        }
        if (table.firstYear() < firstYear || table.lastYear() > caught.lastYear() + 1) {
            files.keepNote(
                    table.source(),
                    key + " outside " + firstYear + "-" + (caught.lastYear() + 1),
                    "those years have no catches");
        }
        for (int a = 0; a < ages; a++) {
            for (int y = 0; y <= years; y++) {
                double value = table.at(firstYear + y, firstAge + a);
                boolean valid = value >= least && value <= most;
                values[a][y] = y == years && !valid ? values[a][y - 1] : value;
                if (y < years && !valid) {
                    root.problems.add(
                            table.place(firstYear + y, firstAge + a) + ": " + key + " at age " + (firstAge + a)
                                    + " must be from " + Text.number(least) + " to " + Text.number(most) + ", but is "
                                    + (Double.isNaN(value) ? "missing in " + (firstYear + y) : Text.number(value)));
                }
            }
        }
        return values;
    }
}
