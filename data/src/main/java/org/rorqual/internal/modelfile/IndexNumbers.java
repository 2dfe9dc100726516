package org.rorqual.internal.modelfile;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.IndexSeries;
import org.rorqual.internal.stock.IndexSeries.Own;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData;
import org.rorqual.internal.table.FishData.Series;

/** Takes one index's numbers for the model's years and ages, and accounts for the rest of them. */
final class IndexNumbers {
    static final String OUTSIDE = "outside the years of the catches";

    final Series series;
    final NavigableMap<Integer, Double> values = new TreeMap<>();

    /** The model's ages that it covers, counted from the first. */
    final Span ages;

    private final Section root;
    private final TableFiles files;
    private final FishFile stock;
    private final Function<String, Section> with;
    private final int oldest;

    private final Span years;
    private final NavigableMap<Integer, Double> cvs = new TreeMap<>();
    private final Map<Own, AgeTable> tables = new EnumMap<>(Own.class);
    private Span covered = new Span(1, 0);

    /** Takes its ages in the data, counted from the first, and which table has each of its keys. */
    IndexNumbers(
            Section root,
            TableFiles files,
            FishFile stock,
            Series series,
            Span inData,
            Function<String, Section> with) {
        this.root = root;
        this.files = files;
        this.stock = stock;
        this.series = series;
        this.with = with;
        years = new Span(
                with("first_year").year("first_year", 0), with("last_year").year("last_year", Section.LAST_YEAR));
        oldest = stock.firstAge + inData.last();
        ages = inData.between(0, stock.ages - 1);
    }

    /** The table that has a key for it: its own, its survey's or the defaults. */
    Section with(String key) {
        return with.apply(key);
    }

    /** Whether it has a value after the last year of all the catches. Only then does it keep one after last_year. */
    boolean runsAhead() {
        return hasValue(stock.caught.lastYear() + 1);
    }

    /** Finds its values in the years that the model can use. */
    void cover(Span usable) {
        covered = usable;
        series.values.forEach((year, value) -> {
            if (covered.has(year) && hasValue(year)) {
                values.put(year, value.value());
            }
        });
    }

    /** Those of the covered years that it has rows for. */
    Span rows() {
        return series.values.keySet().stream()
                .filter(year -> years.has(year) && covered.has(year))
                .map(year -> new Span(year, year))
                .reduce(new Span(1, 0), Span::with);
    }

    private boolean hasValue(int year) {
        return years.has(year) && series.value(year) > 0;
    }

    /** Its values in the model's years that are below 0, and no mark of a gap. */
    List<Datum> negative() {
        return series.values.entrySet().stream()
                .filter(each -> years.has(each.getKey()) && covered.has(each.getKey()))
                .map(Map.Entry::getValue)
                .filter(value -> isNegative(value.value()))
                .toList();
    }

    private static boolean isNegative(double value) {
        return value < 0 && !FishData.MISSING.contains(value);
    }

    /** A value in the year after the catches stays even if it is not covered, since a trial's later assessments have it. */
    IndexSeries asData() {
        var all = new TreeMap<>(values);
        int next = stock.lastYear() + 1;
        if (next > stock.caught.lastYear() && hasValue(next)) {
            all.put(next, series.value(next));
        }
        return new IndexSeries(series.name, series.place, all, cvs, tables);
    }

    /** Takes the values, and says why any other is left out. Takes the reason for one in the year after the catches. */
    void takeValues(IndexOmissions omissions, String whyNotNext) {
        series.values.forEach((year, value) -> {
            if (values.containsKey(year)) {
                value.take();
            }
        });
        refuseNines();
        leaveOut(
                (year, _) -> year < years.first() || (year < stock.firstYear && root.has("first_year")),
                "before first_year");
        leaveOut(
                (year, _) -> year > years.last() || (year > covered.last() && root.has("last_year")),
                "after last_year");
        omissions.add("negative", series.name, leaveOut((_, value) -> isNegative(value), "negative"));
        int next = stock.lastYear() + 1;
        String zero = "zero, which has no logarithm";
        omissions.add(
                zero, series.name, leaveOut((year, value) -> value == 0 && (covered.has(year) || year == next), zero));
        leaveOut((_, value) -> !(value > 0), "missing or zero");
        omissions.add(whyNotNext, series.name, leaveOut((year, _) -> year == next, whyNotNext));
        omissions.add(OUTSIDE, series.name, leaveOut((_, _) -> true, OUTSIDE));
    }

    /** A row of nines far above the other values is how some programs mark a gap. */
    private void refuseNines() {
        DoublePredicate nines = value -> value >= 99 && Math.log10(value + 1) % 1 == 0;
        double others = values.values().stream()
                .mapToDouble(value -> value)
                .filter(nines.negate())
                .max()
                .orElse(Double.NaN);
        List<Datum> marks = series.values.entrySet().stream()
                .filter(each -> values.containsKey(each.getKey()))
                .map(Map.Entry::getValue)
                .filter(cell -> nines.test(cell.value()) && cell.value() > 3 * others)
                .toList();
        if (!marks.isEmpty()) {
            Datum first = marks.getFirst();
            files.raise(Doubt.refused(
                    Datum.place(marks) + ": index " + series.name + " is " + Text.number(first.value())
                            + ", and otherwise at most " + Text.number(others) + ". If that marks a gap, write NA.",
                    first.account()
                            .asWritten(
                                    "If it is a value",
                                    marks.stream().map(Datum::line).toList())));
        }
    }

    /** Returns the values that were still open, by year. */
    private Map<Integer, Datum> leaveOut(BiPredicate<Integer, Double> test, String reason) {
        Map<Integer, Datum> cells = new TreeMap<>(series.values);
        cells.entrySet()
                .removeIf(each -> !each.getValue().isOpen()
                        || !test.test(each.getKey(), each.getValue().value()));
        Datum.leaveOut(cells.values(), "index " + series.name + " in " + Text.runs(cells.keySet()), reason);
        return cells;
    }

    private boolean hasCv(int year) {
        Datum cv = series.cvs.get(year);
        return cv != null && cv.value() > 0;
    }

    /** The fitted years without a CV above 0. */
    List<Integer> yearsWithoutCv() {
        return values.keySet().stream().filter(year -> !hasCv(year)).toList();
    }

    /** Takes whether it is weighted by its own CVs. */
    void takeCvs(boolean own) {
        series.cvs.forEach((year, cv) -> {
            if (own && values.containsKey(year)) {
                cvs.put(year, cv.take());
            }
        });
        Datum.leaveOut(
                series.cvs.values(),
                (own ? "some" : "the") + " CVs of index " + series.name,
                own ? "they have no fitted value" : "its cv is not \"file\"");
    }

    /** A number of an index's own table, which a year with a value must have. The year after the last may borrow the last's. */
    private double needed(@Nullable ByAge table, String what, int year, int age) {
        Datum cell = table == null ? Datum.at(series.place, Double.NaN) : table.at(year, age);
        if (table != null && year > stock.lastYear() && !(cell.value() >= 0)) {
            return needed(table, what, year - 1, age);
        }
        if (!(cell.value() >= 0)) {
            root.problems.add(cell.place() + ": index " + series.name + " needs " + what
                    + (table == null ? ", and has none" : " of 0 or more in " + year));
        }
        return cell.take();
    }

    /** Keeps one of its own tables, on its own ages. */
    private void keep(Own own, AgeTable.Cells cells) {
        tables.put(own, AgeTable.of(covered, ages.plus(stock.firstAge), cells));
    }

    /** The same for a mean over the ages of the data, in the years with a value. */
    private void keepMean(Own own, int last, AgeTable.Cells cells) {
        keep(
                own,
                (year, age) -> values.containsKey(year)
                        ? stock.mean(year, age, last, each -> cells.at(year, each))
                        : Double.NaN);
    }

    /** For an index of biomass. A weight of 0 in the year after the catches stands for none. */
    void takeWeights() {
        ByAge rows = series.weights;
        if (rows != null) {
            keepMean(
                    Own.WEIGHTS,
                    oldest,
                    (year, age) -> needed(
                            rows,
                            Own.WEIGHTS.words,
                            year > stock.lastYear() && rows.at(year, age).value() == 0 ? year - 1 : year,
                            age));
        }
    }

    /** Takes a selectivity from the model file: by the model's ages, or by those of the data. */
    void select(Section section) {
        int youngest = stock.firstAge + ages.first();
        int last =
                section.count("selectivity") > ages.last() - ages.first() + 1 ? oldest : stock.firstAge + ages.last();
        double[] given = section.byAge("selectivity", youngest, last, 1, 0, 1e15);
        keepMean(Own.SELECTIVITY, last, (_, age) -> given[age - youngest]);
    }

    /** Takes the selectivity of its own file, which is 1 if that has no rows for it at all. */
    void selectAsFiled(Section keys) {
        ByAge rows = series.selectivity.equals("given") ? series.byAge : null;
        if (rows == null) {
            return;
        }
        SortedSet<Integer> lacking = new TreeSet<>();
        keepMean(Own.SELECTIVITY, oldest, (year, age) -> {
            if (Double.isNaN(rows.at(year, age).value())
                    && Double.isNaN(
                            rows.at(Math.min(year, stock.lastYear()), age).value())) {
                lacking.add(year);
                return 1;
            }
            return needed(rows, Own.SELECTIVITY.words, year, age);
        });
        if (!lacking.isEmpty()) {
            String key = keys.dotted("selectivity");
            files.raise(Doubt.refused(
                    series.place + ": index " + series.name + " has a selectivity for some years, and none for "
                            + Text.runs(lacking) + ". Add those rows.",
                    new Way(
                            "For its latest row in every year",
                            key,
                            IntStream.rangeClosed(stock.firstAge + ages.first(), oldest)
                                    .mapToObj(age -> Double.toString(
                                            rows.at(rows.lastYear(), age).value()))
                                    .collect(Collectors.joining(", ", "[", "]"))),
                    new Way("For 1 at every age", key, 1)));
        }
    }

    /** A value in the year after the catches has the last year's. Other years are kept unclaimed, since a peel may end in one. */
    void takePartialCatches(AgeTable.Cells catches) {
        ByAge rows = series.byAge;
        keep(Own.PARTIAL_CATCHES, (year, own) -> {
            boolean used = year <= stock.lastYear()
                    && (values.containsKey(year) || (year == stock.lastYear() && values.containsKey(year + 1)))
                    && catches.at(year, own) > 0;
            return stock.agesIn(own, oldest)
                    .mapToDouble(age -> used
                            ? needed(rows, Own.PARTIAL_CATCHES.words, year, age)
                            : rows == null ? Double.NaN : rows.at(year, age).value())
                    .sum();
        });
    }

    /** Accounts for what is left of its own tables. A year that lacks its row is refused where it is needed. */
    void leaveOutRest() {
        for (ByAge table :
                Stream.of(series.byAge, series.weights).filter(Objects::nonNull).toList()) {
            String what = "some " + (table.equals(series.weights) ? "weights" : "selectivities or partial catches")
                    + " of index " + series.name;
            stock.leaveOutCut(table, what);
            List<Datum> outside =
                    table.where((year, _) -> year < stock.firstYear || year > stock.lastYear() + 1).stream()
                            .filter(Datum::isOpen)
                            .toList();
            if (!outside.isEmpty()) {
                files.raise(Doubt.harmless(Datum.place(outside) + ": " + what
                        + " are left out, since they lie outside the years of the catches."));
            }
            Datum.leaveOut(outside, what, OUTSIDE);
            Datum.leaveOut(table.all(), what, "its values, ages, unit and selectivity do not call for them");
        }
    }
}
