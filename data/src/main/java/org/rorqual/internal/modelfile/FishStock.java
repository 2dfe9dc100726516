package org.rorqual.internal.modelfile;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData;

/** A fish stock as it was read, and the years and ages of it that the model has. */
final class FishStock {
    final FishData data;
    final ByAge caught;
    final int firstYear;
    final int firstAge;
    final int ages;
    final int years;

    private final Section root;

    FishStock(Section root, FishData data) {
        this.root = root;
        this.data = data;
        caught = Objects.requireNonNull(data.tables.get("catches"));
        firstYear = Math.max(caught.firstYear(), root.year("first_year", caught.firstYear()));
        firstAge = caught.firstAge();
        ages = root.integer("max_age", caught.lastAge(), firstAge, caught.lastAge()) - firstAge + 1;
        int lastYear = Math.min(caught.lastYear(), root.year("last_year", caught.lastYear()));
        years = lastYear - firstYear + 1;
        InputException.require(
                ages >= 3 && years >= 3 && years <= StockModel.MOST_YEARS && ages <= Section.OLDEST,
                caught.source() + ": a tuned VPA needs at least 3 ages and 3 years, and at most " + Section.OLDEST
                        + " and " + StockModel.MOST_YEARS + "; from " + firstYear + " to " + lastYear
                        + " and up to age " + lastAge() + " these catches have " + ages + " and " + Math.max(0, years));
    }

    int lastYear() {
        return firstYear + years - 1;
    }

    int lastAge() {
        return firstAge + ages - 1;
    }

    /** The first year in which any index has a value. */
    int firstIndexYear() {
        return data.indices.stream()
                .flatMap(series -> series.values.keySet().stream().filter(year -> series.value(year) > 0))
                .reduce(Integer.MAX_VALUE, Math::min);
    }

    /** The first of the years whose F the reference points or the rule for the last F rest on. */
    int firstRecentYear() {
        return Math.min(
                firstYearAt("reference_points", "current_years", lastYear() - 2),
                firstYearAt("last_f", "reference_years", lastYear() - 3));
    }

    /** The first of the years whose biology the reference points rest on. */
    int firstBiologyYear() {
        return firstYearAt("reference_points", "biology_years", lastYear());
    }

    /** Whoever reads that key for the model checks it. */
    private int firstYearAt(String table, String key, int fallback) {
        return Stream.ofNullable(root.section(table).get(key))
                .flatMap(years -> years.items().stream())
                .mapToInt(year -> year.value() instanceof Number number ? number.intValue() : fallback)
                .min()
                .orElse(fallback);
    }

    /** Whether max_age adds older ages into the plus group. */
    boolean isMerged() {
        return lastAge() < caught.lastAge();
    }

    /** The ages of the data that one age of the model holds, in a table that goes up to some age. */
    IntStream agesIn(int age, int oldest) {
        return IntStream.rangeClosed(age, age == lastAge() ? Math.max(age, oldest) : age);
    }

    /** What each of those ages counts for in a mean: its catch, or 1 in a year with none. */
    IntToDoubleFunction weighting(int year, int age, int oldest) {
        IntToDoubleFunction catches =
                own -> caught.at(year, own).value() > 0 ? caught.at(year, own).value() : 0;
        return age == lastAge() && oldest > age && agesIn(age, oldest).anyMatch(own -> catches.applyAsDouble(own) > 0)
                ? catches
                : _ -> 1;
    }

    /** The mean of a value over those ages, by catch. An age that counts for nothing is not asked for. */
    double mean(int year, int age, int oldest, IntToDoubleFunction value) {
        if (age < lastAge() || oldest <= age) {
            return value.applyAsDouble(age);
        }
        IntToDoubleFunction weight = weighting(year, age, oldest);
        return agesIn(age, oldest)
                        .filter(own -> weight.applyAsDouble(own) > 0)
                        .mapToDouble(own -> weight.applyAsDouble(own) * value.applyAsDouble(own))
                        .sum()
                / agesIn(age, oldest).mapToDouble(weight).sum();
    }

    /** Whether a year after the catches has its own biology in a projection, where a table covers it. */
    boolean hasOwnYears() {
        return root.section("reference_points").get("biology_years") == null && lastYear() == caught.lastYear();
    }

    /** A table of the model's ages, from its first year up to some year. */
    AgeTable table(int end, AgeTable.Cells cells) {
        return AgeTable.of(firstYear, end, firstAge, lastAge(), cells);
    }

    /** Lets a file keep the keys of what one of its lines drops, so that such a line can be added by itself. */
    static void keepDormant(Section section, List<String> keys) {
        keys.stream().filter(key -> !Reading.isOfRun(section.place(key))).forEach(section::get);
    }

    /** Leaves out the years of a table that the model file has cut off. */
    void leaveOutCut(ByAge table, String what) {
        if (root.has("first_year")) {
            Datum.leaveOut(
                    table.where((year, _) -> year < firstYear), what + " before " + firstYear, "before first_year");
        }
        if (root.has("last_year")) {
            Datum.leaveOut(
                    table.where((year, _) -> year > lastYear()), what + " after " + lastYear(), "after last_year");
        }
    }

    /** What was read, in the words of `check`. */
    Map<String, String> understood() {
        double sum = caught.all().stream()
                .mapToDouble(Datum::value)
                .filter(value -> value > 0)
                .sum();
        long values = data.indices.stream()
                .flatMap(series -> series.values.values().stream())
                .filter(value -> value.value() > 0)
                .count();
        Map<String, String> read = new LinkedHashMap<>();
        read.put(
                "catches read",
                caught.cells().length + " years by " + caught.cells()[0].length + " ages, adding up to "
                        + new BigDecimal(sum)
                                .round(new MathContext(10))
                                .stripTrailingZeros()
                                .toPlainString());
        read.put("indices read", data.indices.size() + ", with " + values + " values above 0");
        if (isMerged()) {
            read.put(
                    "plus group",
                    "ages " + lastAge() + "-" + caught.lastAge() + ", with their biology averaged by catch");
        }
        if (!weightDivisors().isEmpty()) {
            read.put(
                    "weights",
                    "the file's, divided by " + Text.number(data.weightDivisor)
                            + " as VPA-2BOX does, so that weights in kg give SSB in tonnes");
        }
        return read;
    }

    /** The source's weights serve for the catch too, unless the model file has its own. */
    Map<String, Double> weightDivisors() {
        Map<String, Double> divisors = new LinkedHashMap<>();
        if (data.weightDivisor != 1 && !root.has("weights")) {
            divisors.put("weights", data.weightDivisor);
            if (!root.has("catch_weights")) {
                divisors.put("catch_weights", data.weightDivisor);
            }
        }
        return divisors;
    }
}
