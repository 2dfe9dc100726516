package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.tuned.TunedProblem.Biology;
import org.rorqual.internal.model.tuned.TunedProblem.Selectivity;
import org.rorqual.internal.model.tuned.TunedProblem.Span;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData.Series;

/** Takes one index's numbers into arrays on the model's years and ages, and accounts for the rest of them. */
final class IndexArrays {
    /** By year, up to the one after the catches; NaN where there is none. */
    final double[] values;

    /** The model's ages that it covers, counted from the first. */
    final Span ages;

    private final Section root;
    private final TableFiles files;
    private final FishStock stock;
    private final Series series;
    private final int oldest;
    private final int end;

    /** Takes the first and last of its ages in the data. */
    IndexArrays(Section root, TableFiles files, FishStock stock, Series series, int youngest, int oldest) {
        this.root = root;
        this.files = files;
        this.stock = stock;
        this.series = series;
        this.oldest = oldest;
        ages = new Span(youngest - stock.firstAge, Math.min(oldest, stock.lastAge()) - stock.firstAge);
        // An index keeps a value after the last year only if it has one after the last year of all the catches.
        boolean ahead = ages.first() > 0 && series.value(stock.caught.lastYear() + 1) > 0;
        end = stock.lastYear() + (ahead ? 1 : 0);
        values = new double[stock.years + 1];
        Arrays.setAll(
                values,
                y -> stock.firstYear + y <= end && series.value(stock.firstYear + y) > 0
                        ? series.value(stock.firstYear + y)
                        : Double.NaN);
    }

    private boolean isFitted(int year) {
        return year >= stock.firstYear && year <= end && values[year - stock.firstYear] > 0;
    }

    /** Takes the values, and says why any other is left out. */
    void takeValues() {
        series.values.forEach((year, value) -> {
            if (isFitted(year)) {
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

    double[] variances(Section section) {
        boolean own = section.isText("cv") && section.choice("cv", "file").equals("file");
        double cv = section.has("cv") && !own ? section.number("cv", 1, 1e-6, 1e6) : Double.NaN;
        double[] variances = new double[values.length];
        for (int y = 0; y < values.length; y++) {
            Datum given = series.cvs.getOrDefault(stock.firstYear + y, Datum.at(series.place, 0));
            double each = !own ? cv : values[y] > 0 ? given.take() : given.value();
            variances[y] = Double.isNaN(each) ? 1 : StrictMath.log1p(each * each);
            if (own && values[y] > 0 && !(each > 0)) {
                root.problems.add(given.place() + ": index " + series.name + " has no CV above 0 for "
                        + (stock.firstYear + y) + ", which cv = \"file\" needs");
            }
        }
        Datum.leaveOut(
                series.cvs.values(),
                (own ? "some" : "the") + " CVs of index " + series.name,
                own ? "they have no fitted value" : "its cv is not \"file\"");
        return variances;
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

    /** By age and year: 1, a weight or a mature weight. */
    double[][] unit(String kind, Biology biology) {
        double[][] unit = new double[stock.ages][values.length];
        for (int a = ages.first(); a <= ages.last(); a++) {
            for (int y = 0; y < values.length; y++) {
                int year = stock.firstYear + y;
                double weight = kind.equals("numbers") || !(values[y] > 0)
                        ? 1
                        : series.weights == null
                                ? biology.weight()[a][y]
                                : stock.mean(
                                        year,
                                        stock.firstAge + a,
                                        oldest,
                                        age -> needed(series.weights, "weights", year, age));
                unit[a][y] = weight * (kind.equals("ssb") ? biology.maturity()[a][y] : 1);
                if (weight == 0 && y == stock.years && biology.maturity()[a][y] > 0) {
                    files.warn(series.place + ": index " + series.name + " has a value in " + year + ", when the weight"
                            + " at age " + (stock.firstAge + a) + " is 0. The other ages then come out too high.");
                }
            }
        }
        return unit;
    }

    /** Puts into the unit a selectivity from the model file: by the model's ages, or by those of the data. */
    void select(Section section, double[][] unit) {
        int youngest = stock.firstAge + ages.first();
        int last =
                section.count("selectivity") > ages.last() - ages.first() + 1 ? oldest : stock.firstAge + ages.last();
        double[] given = section.byAge("selectivity", youngest, last, 1, 0, 1e15);
        multiply(unit, last, (_, age) -> given[age - youngest]);
    }

    /** The same for the selectivity of its own file, which is 1 if that has no rows for it at all. */
    void selectAsFiled(double[][] unit) {
        ByAge rows = series.selectivity.equals("given") ? series.byAge : null;
        SortedSet<Integer> lacking = new TreeSet<>();
        multiply(unit, oldest, (year, age) -> {
            if (rows == null
                    || (Double.isNaN(rows.at(year, age).value())
                            && Double.isNaN(rows.at(Math.min(year, stock.lastYear()), age)
                                    .value()))) {
                lacking.add(year);
                return 1;
            }
            return needed(rows, "a selectivity", year, age);
        });
        if (rows != null && !lacking.isEmpty()) {
            files.warn(series.place + ": index " + series.name + " has no selectivity for " + Text.runs(lacking)
                    + ", so it is taken as 1 at every age then. Add those rows, or set indices." + series.name
                    + ".selectivity to a list by age.");
        }
    }

    @FunctionalInterface
    private interface Factor {
        double at(int year, int age);
    }

    private void multiply(double[][] unit, int last, Factor factor) {
        for (int y = 0; y < values.length; y++) {
            int year = stock.firstYear + y;
            for (int a = ages.first(); a <= ages.last() && values[y] > 0; a++) {
                unit[a][y] *= stock.mean(year, stock.firstAge + a, last, age -> factor.at(year, age));
            }
        }
    }

    /** By age and year, its share of the catch where its selectivity follows from that, and else 1. */
    double[][] share(Selectivity selectivity, double[][] catches, double[][] unit) {
        double[][] share = new double[stock.ages][values.length];
        Arrays.stream(share).forEach(row -> Arrays.fill(row, 1));
        for (int y = 0; y < values.length; y++) {
            double sum = 0;
            int fished = Math.min(y, stock.years - 1);
            for (int a = ages.first(); a <= ages.last() && values[y] > 0; a++) {
                if (selectivity == Selectivity.ANNUAL || selectivity == Selectivity.POOLED) {
                    share[a][y] = catches[a][fished] > 0
                            ? stock.agesIn(stock.firstAge + a, oldest)
                                            .mapToDouble(age -> needed(
                                                    series.byAge, "partial catches", stock.firstYear + fished, age))
                                            .sum()
                                    / catches[a][fished]
                            : 0;
                }
                sum += unit[a][y] * (selectivity == Selectivity.POOLED ? 1 : share[a][y]);
            }
            if (values[y] > 0 && sum == 0) {
                root.problems.add(series.place + ": index " + series.name + " has a value in " + (stock.firstYear + y)
                        + ", but its selectivity or unit is 0 at all its ages");
            }
        }
        return share;
    }

    /** Accounts for what is left of its own tables. A row for a year that the stock does not have is more likely a slip. */
    void leaveOutRest() {
        for (ByAge table :
                Stream.of(series.byAge, series.weights).filter(Objects::nonNull).toList()) {
            String what = "some " + (table == series.weights ? "weights" : "selectivities or partial catches")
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
