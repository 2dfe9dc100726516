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
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fishery.Reference;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.FishSurvey;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.stock.Trait;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData;

/** A fish stock's files, and the years and ages of them that the model file keeps. {@link #read} gives the stock as it was observed. */
final class FishFile {
    final FishData data;
    final ByAge caught;
    final int firstYear;
    final int firstAge;
    final int ages;
    final int years;

    /** Whether advice follows ICES's conventions. */
    final boolean byIces;

    private final Section root;
    private final TableFiles files;
    private String sumOfProducts = "";

    /** Takes what messages call the model, such as "a tuned VPA". */
    FishFile(Section root, TableFiles files, String model) {
        this(root, files, model, null);
    }

    /** Takes a table of F that gives the years and ages, and stands for the catches, if the files have none. */
    FishFile(Section root, TableFiles files, String model, @Nullable ByAge f) {
        this.root = root;
        this.files = files;
        data = new FishSources(root, files).read(f == null);
        byIces = root.has("conventions") && root.choice("conventions", "ices").equals("ices");
        caught = Objects.requireNonNull(data.tables.getOrDefault("catches", f));
        firstYear = Math.max(caught.firstYear(), root.year("first_year", caught.firstYear()));
        firstAge = caught.firstAge();
        ages = root.integer("max_age", caught.lastAge(), firstAge, caught.lastAge()) - firstAge + 1;
        int lastYear = Math.min(caught.lastYear(), root.year("last_year", caught.lastYear()));
        years = lastYear - firstYear + 1;
        InputException.require(
                ages >= 3 && years >= 3 && years <= StockModel.MOST_YEARS && ages <= Section.OLDEST,
                caught.source() + ": " + model + " needs at least 3 ages and 3 years, and at most " + Section.OLDEST
                        + " and " + StockModel.MOST_YEARS + "; from " + firstYear + " to " + lastYear
                        + " and up to age " + lastAge() + (hasCatches() ? " these catches have " : " this table has ")
                        + ages + " and " + Math.max(0, years));
    }

    /** The catches, every survey in all its years, and the biology. A model that adds keys of its own to an index takes the parts. */
    FishStock read() {
        var catches = new FishCatches(root, files, this, _ -> true);
        catches.noteGaps();
        List<FishSurvey> surveys = new IndexFile(root, files, this, List.of()).readWhole();
        Span span = surveys.stream().map(FishSurvey::years).reduce(new Span(firstYear, lastYear()), Span::with);
        return stock(catches.observed, surveys, new FishBiology(root, files, this, span).read());
    }

    FishStock stock(AgeTable catches, List<FishSurvey> surveys, Map<Trait, AgeTable> biology) {
        var stock = new FishStock(caught.source(), catches, plusGroup(root), surveys, biology);
        sumOfProducts =
                data.totalWeight == null ? "" : new SumOfProducts(stock, data.totalWeight, data.totalIsLanded).words();
        return stock;
    }

    boolean plusGroup(Section section) {
        boolean plusGroup = section.flag("plus_group", data.plusGroup || isMerged());
        if (isMerged() && !plusGroup) {
            section.problem("plus_group", "cannot be false, since max_age adds the older ages into one");
        }
        return plusGroup;
    }

    /** From the first to the last that the files have any row for, whatever the model file cuts off. */
    Span filedYears() {
        return data.indices.stream()
                .flatMap(series -> series.values.keySet().stream())
                .map(year -> new Span(year, year))
                .reduce(new Span(caught.firstYear(), caught.lastYear()), Span::with);
    }

    boolean hasCatches() {
        return data.tables.containsKey("catches");
    }

    /** What gives the years and ages, as a message goes on from it. */
    String frame() {
        return hasCatches() ? "the catches have" : "f has";
    }

    int lastYear() {
        return firstYear + years - 1;
    }

    int lastAge() {
        return firstAge + ages - 1;
    }

    /** Counted from the first. */
    Span fbarAges() {
        return root.span("fbar_ages", new Span(0, ages - 1), firstAge, lastAge());
    }

    /** The table [reference_points]. Takes the model's defaults for the yield, the unit of F and the count of biology_years, and its last year with a catch. */
    Reference reference(boolean baranov, boolean byFbar, int biologyYears, int lastCatch) {
        Section points = root.section("reference_points");
        boolean ofLandings = points.choice("yield_of", "catch", "landings").equals("landings");
        if (ofLandings && !isSplit()) {
            points.problem("yield_of", CatchSplit.NEEDED);
        }
        return new Reference(
                recentYears(points, "current_years", lastCatch - firstYear, lastCatch),
                points.get("biology_years") == null
                        ? new Span(1 - biologyYears, 0)
                        : recentYears(points, "biology_years", lastCatch - firstYear, lastCatch),
                hasOwnYears(),
                points.choice("f_unit", byFbar || byIces ? "fbar" : "largest", List.of("largest", "fbar"))
                        .equals("fbar"),
                points.choice("yield", baranov || byIces ? "baranov" : "pope", List.of("baranov", "pope"))
                        .equals("baranov"),
                ofLandings,
                points.numbers("spr", List.of(30.0, 40.0), 1, 99));
    }

    /** Whether the files say what part of the catch is landed. */
    boolean isSplit() {
        return root.has(Trait.LANDED_SHARE.key) || data.tables.containsKey(Trait.LANDED_SHARE.key);
    }

    /** Some years up to the latest that they may be, counted from the last. */
    Span recentYears(Section section, String key, int latest) {
        return recentYears(section, key, latest, lastYear());
    }

    private Span recentYears(Section section, String key, int latest, int last) {
        Span given = section.span(key, new Span(latest, latest), firstYear, firstYear + latest);
        return section.get(key) == null ? Reference.LATEST : given.plus(firstYear - last);
    }

    /** The first of the years whose biology the reference points rest on. */
    int firstBiologyYear() {
        return firstYearAt("reference_points", "biology_years", lastYear());
    }

    /** Whoever reads that key for the model checks it. */
    int firstYearAt(String table, String key, int fallback) {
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
        if (!hasCatches()) {
            read.clear();
        }
        if (!sumOfProducts.isEmpty()) {
            read.put("sum of products", sumOfProducts);
        }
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
