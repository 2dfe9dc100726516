package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.tuned.TunedProblem.Span;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.IndexSeries;
import org.rorqual.internal.stock.IndexSeries.Own;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData.Series;

/** Takes one index's numbers for the model's years and ages, and accounts for the rest of them. */
final class IndexNumbers {
    /** Whether it has a value after the last year of all the catches. Only then does it keep one after last_year. */
    final boolean runsAhead;

    final NavigableMap<Integer, Double> values = new TreeMap<>();

    /** The model's ages that it covers, counted from the first. */
    final Span ages;

    private final Section root;
    private final TableFiles files;
    private final FishStock stock;
    private final Series series;
    private final int oldest;
    private final int end;
    private final NavigableMap<Integer, Double> cvs = new TreeMap<>();
    private final Map<Own, AgeTable> tables = new EnumMap<>(Own.class);

    /** Takes the first and last of its ages in the data. */
    IndexNumbers(Section root, TableFiles files, FishStock stock, Series series, int youngest, int oldest) {
        this.root = root;
        this.files = files;
        this.stock = stock;
        this.series = series;
        this.oldest = oldest;
        ages = new Span(youngest - stock.firstAge, Math.min(oldest, stock.lastAge()) - stock.firstAge);
        runsAhead = ages.first() > 0 && series.value(stock.caught.lastYear() + 1) > 0;
        end = stock.lastYear() + (runsAhead ? 1 : 0);
        series.values.forEach((year, value) -> {
            if (year >= stock.firstYear && year <= end && value.value() > 0) {
                values.put(year, value.value());
            }
        });
    }

    /** The first age's value after the catches is not fitted, but a trial's later assessments have it. */
    IndexSeries asData() {
        var all = new TreeMap<>(values);
        int next = stock.lastYear() + 1;
        if (next > stock.caught.lastYear() && series.value(next) > 0) {
            all.put(next, series.value(next));
        }
        return new IndexSeries(series.name, series.place, all, cvs, tables);
    }

    /** Takes the values, and says why any other is left out. */
    void takeValues() {
        series.values.forEach((year, value) -> {
            if (values.containsKey(year)) {
                value.take();
            }
        });
        leaveOut((year, _) -> year < stock.firstYear && root.has("first_year"), "before first_year", "");
        leaveOut((year, _) -> year > end && root.has("last_year"), "after last_year", "");
        leaveOut(
                (_, value) -> value < 0 && !FishStock.MISSING.contains(value),
                "negative",
                "index %s has negative values in %s, which are left out. If it is centred or on a log scale, give it on its own scale.");
        leaveOut((_, value) -> !(value > 0), "missing or zero", "");
        leaveOut(
                (year, _) -> year == stock.lastYear() + 1,
                "the first age has no numbers after the last catch",
                "the value of index %s for %s is left out, since the catches end in " + stock.lastYear()
                        + " and the first age has no numbers after that. Set last_year to confirm it.");
        leaveOut(
                (year, _) -> year < stock.firstYear || year > stock.lastYear(),
                "outside the years of the catches",
                "the values of index %s for %s are left out, since they lie outside the years of the catches.");
    }

    /** Takes a warning with places for the index and the years, or none. */
    private void leaveOut(BiPredicate<Integer, Double> test, String reason, String warning) {
        List<Integer> years = new ArrayList<>();
        List<Datum> cells = new ArrayList<>();
        series.values.forEach((year, value) -> {
            if (value.isOpen() && test.test(year, value.value())) {
                years.add(year);
                cells.add(value);
            }
        });
        Datum.leaveOut(cells, "index " + series.name + " in " + Text.runs(years), reason);
        if (!cells.isEmpty() && !warning.isEmpty()) {
            files.warn(Datum.place(cells) + ": " + warning.formatted(series.name, Text.runs(years)));
        }
    }

    /** Returns the CV of every year: NaN for none, and null for its own. */
    @Nullable
    Double takeCvs(Section section) {
        boolean own = section.isText("cv") && section.choice("cv", "file").equals("file");
        series.cvs.forEach((year, cv) -> {
            if (own && values.containsKey(year)) {
                cvs.put(year, cv.take());
            }
        });
        Datum.leaveOut(
                series.cvs.values(),
                (own ? "some" : "the") + " CVs of index " + series.name,
                own ? "they have no fitted value" : "its cv is not \"file\"");
        return own ? null : (Double) (section.has("cv") ? section.number("cv", 1, 1e-6, 1e6) : Double.NaN);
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
        tables.put(
                own,
                AgeTable.of(stock.firstYear, end, stock.firstAge + ages.first(), stock.firstAge + ages.last(), cells));
    }

    /** The same for a mean over the ages of the data, in the years with a value. */
    private void keepMean(Own own, int last, AgeTable.Cells cells) {
        keep(
                own,
                (year, age) -> values.containsKey(year)
                        ? stock.mean(year, age, last, each -> cells.at(year, each))
                        : Double.NaN);
    }

    /** For an index of biomass. Takes the stock's weights and maturity. */
    void takeWeights(AgeTable weights, AgeTable maturity) {
        if (series.weights != null) {
            keepMean(Own.WEIGHTS, oldest, (year, age) -> needed(series.weights, Own.WEIGHTS.words, year, age));
        }
        int next = stock.lastYear() + 1;
        for (int age = stock.firstAge + ages.first();
                values.containsKey(next) && age <= stock.firstAge + ages.last();
                age++) {
            if (tables.getOrDefault(Own.WEIGHTS, weights).at(next, age) == 0
                    && maturity.at(stock.lastYear(), age) > 0) {
                files.warn(series.place + ": index " + series.name + " has a value in " + next + ", when the weight"
                        + " at age " + age + " is 0. The other ages then come out too high.");
            }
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
    void selectAsFiled() {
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
            files.warn(series.place + ": index " + series.name + " has no selectivity for " + Text.runs(lacking)
                    + ", so it is taken as 1 at every age then. Add those rows, or set indices." + series.name
                    + ".selectivity to a list by age.");
        }
    }

    /** A value in the year after the catches has the last year's. Other years are kept unclaimed, since a peel may end in one. */
    void takePartialCatches(double[][] catches) {
        ByAge rows = series.byAge;
        keep(Own.PARTIAL_CATCHES, (year, own) -> {
            boolean used = year <= stock.lastYear()
                    && (values.containsKey(year) || (year == stock.lastYear() && values.containsKey(year + 1)))
                    && catches[own - stock.firstAge][year - stock.firstYear] > 0;
            return stock.agesIn(own, oldest)
                    .mapToDouble(age -> used
                            ? needed(rows, Own.PARTIAL_CATCHES.words, year, age)
                            : rows == null ? Double.NaN : rows.at(year, age).value())
                    .sum();
        });
    }

    /** Accounts for what is left of its own tables. A row for a year that the stock does not have is more likely a slip. */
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
                files.warn(Datum.place(outside) + ": " + what + " are left out, since they lie outside the years of the"
                        + " catches. Is a year mistyped?");
            }
            Datum.leaveOut(outside, what, "outside the years of the catches");
            Datum.leaveOut(table.all(), what, "its values, ages, unit and selectivity do not call for them");
        }
    }
}
