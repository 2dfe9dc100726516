package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.tuned.TunedProblem.Biology;
import org.rorqual.internal.model.tuned.TunedProblem.Index;
import org.rorqual.internal.model.tuned.TunedProblem.Selectivity;
import org.rorqual.internal.model.tuned.TunedProblem.Span;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.FishData.Series;

/** Lays a model file's settings over the indices that were read: [index_defaults], then a survey's own, then an index's own. */
final class IndexFile {
    private static final List<String> KEYS =
            List.of("use", "ages", "unit", "timing", "selectivity", "b", "weight", "sigma", "sigma_group", "cv");

    final Map<String, Double> sigmas = new TreeMap<>();

    private final Section root;
    private final TableFiles files;
    private final FishStock stock;
    private final double[][] catches;
    private final Biology biology;
    private final Map<String, Double> held;

    /** Takes the estimates of the full data, for a peel. */
    IndexFile(
            Section root,
            TableFiles files,
            FishStock stock,
            double[][] catches,
            Biology biology,
            Map<String, Double> held) {
        this.root = root;
        this.files = files;
        this.stock = stock;
        this.catches = catches;
        this.biology = biology;
        this.held = held;
    }

    List<Index> read(boolean tuned) {
        Set<String> names = new HashSet<>();
        List<Index> indices = new ArrayList<>();
        for (Series series : stock.data.indices) {
            if (series.name.isEmpty() || !names.add(series.name)) {
                root.problems.add(
                        series.place + ": each index needs a name of its own, and '" + series.name + "' is not one");
            }
            List<Section> layers = List.of(
                    root.section("indices").section(series.name),
                    root.section("indices").section(series.survey),
                    root.section("index_defaults"));
            layers.forEach(layer -> layer.allow(KEYS.toArray(String[]::new)));
            Function<String, Section> with = key -> layers.stream()
                    .filter(layer -> layer.get(key) != null)
                    .findFirst()
                    .orElse(layers.getFirst());
            if (tuned
                    && !with.apply("use").has("use")
                    && series.name.matches("(?i)(.*[_-])?(cv|se|sd|lower|upper)([_-].*)?")) {
                leaveOut(
                        series,
                        "its name is that of a precision and not of an index; set indices." + series.name
                                + ".use to settle it");
            } else if (tuned && with.apply("use").flag("use", series.used)) {
                index(series, with).ifPresent(indices::add);
            } else {
                files.keepNote(
                        source(series),
                        "index " + series.name,
                        tuned ? "it is switched off" : "an untuned VPA uses no index");
            }
        }
        if (root.text("objective", "likelihood").equalsIgnoreCase("likelihood")) {
            warnOfFewValues(indices);
        }
        return indices;
    }

    /** The fit can pass through so few values, and the likelihood then has no maximum. */
    private void warnOfFewValues(List<Index> indices) {
        indices.stream()
                .filter(index -> !sigmas.containsKey(index.group()))
                .collect(Collectors.groupingBy(
                        Index::group,
                        TreeMap::new,
                        Collectors.summingInt(index -> index.count() - (index.power() == null ? 2 : 1))))
                .forEach((group, spare) -> {
                    if (spare <= 2) {
                        files.warn(
                                "Index " + group
                                        + " has too few values for a sigma of its own, which can fall to 0 and stop the fit. Give it a sigma or a sigma_group, or set its use to false.");
                    }
                });
    }

    private static String source(Series series) {
        return series.place.replaceFirst(", line \\d+(, column \\d+)?$", "");
    }

    private Optional<Index> index(Series series, Function<String, Section> with) {
        if (!series.obstacle.isEmpty() && !with.apply("use").has("use")) {
            root.problems.add(
                    series.place + ": index " + series.name + " cannot be used as it stands, since " + series.obstacle
                            + "; set indices." + series.name + ".use to false, or to true to take them as lognormal");
        }
        Span own = series.ages.isEmpty()
                ? new Span(0, stock.ages - 1)
                : new Span(series.ages.getFirst() - stock.firstAge, series.ages.getLast() - stock.firstAge);
        Span ages = with.apply("ages").span("ages", own, stock.firstAge, stock.lastAge());
        if (ages.first() < 0 || ages.last() >= stock.ages) {
            return leaveOut(series, "its ages lie outside those of the catches");
        }
        double[] values = values(series, ages);
        Double power = with.apply("b").fixedOrEstimated("b", 1.0, -10, 10);
        power = power == null ? held.get("b." + series.name) : power;
        if (Arrays.stream(values).filter(value -> value > 0).count() < (power == null ? 3 : 2)) {
            return leaveOut(
                    series,
                    "it has too few values in the fitted years to say anything beyond its own q"
                            + (power == null ? " and b" : ""));
        }
        Section timed = with.apply("timing");
        Double timing = timed.isText("timing") && timed.choice("timing", "mean").equals("mean")
                ? null
                : timed.has("timing") ? (Double) timed.number("timing", 0, 0, 1) : series.timing;
        Section selected = with.apply("selectivity");
        boolean listed = selected.has("selectivity") && !selected.isText("selectivity");
        String kind = listed
                ? "given"
                : selected.choice("selectivity", series.selectivity, List.of("given", "fishery", "annual", "pooled"));
        if (kind.equals("fractional")) {
            root.problems.add(series.place + ": selectivity from fractional catches is not offered; set indices."
                    + series.name + ".selectivity to \"annual\" or \"pooled\"");
            return Optional.empty();
        }
        var selectivity = Selectivity.valueOf(kind.toUpperCase(Locale.ROOT));
        double[][] unit = unit(
                series,
                with.apply("unit").choice("unit", series.unit, List.of("numbers", "biomass", "ssb")),
                ages,
                values);
        double[] given =
                listed ? selected.each("selectivity", ages.last() - ages.first() + 1, 1, 0, 1e15) : new double[0];
        double[][] share = select(series, selectivity, given, ages, values, unit);
        String group = with.apply("sigma_group").text("sigma_group", series.group);
        Double sigma = with.apply("sigma").fixedOrEstimated("sigma", null, 1e-6, 100);
        if (sigma != null && !sigma.equals(Objects.requireNonNullElse(sigmas.put(Series.plain(group), sigma), sigma))) {
            with.apply("sigma").problem("sigma", "differs from that of another index in the group '" + group + "'");
        }
        return Optional.of(new Index(
                series.name,
                values,
                variances(series, with.apply("cv"), values),
                ages,
                unit,
                selectivity,
                share,
                timing,
                power,
                with.apply("weight").number("weight", 1, 1e-9, 1e9),
                Series.plain(group)));
    }

    private Optional<Index> leaveOut(Series series, String reason) {
        files.keepNote(source(series), "index " + series.name, reason);
        files.warn(series.place + ": index " + series.name + " is left out, since " + reason + ".");
        return Optional.empty();
    }

    /** An index keeps a value after the last year only if it has one after the last year of all the catches. */
    private double[] values(Series series, Span ages) {
        boolean ahead = ages.first() > 0 && series.values.getOrDefault(stock.caught.lastYear() + 1, 0.0) > 0;
        int end = stock.lastYear() + (ahead ? 1 : 0);
        double[] values = new double[stock.years + 1];
        Arrays.setAll(
                values,
                y -> stock.firstYear + y <= end && series.values.getOrDefault(stock.firstYear + y, 0.0) > 0
                        ? series.values.getOrDefault(stock.firstYear + y, 0.0)
                        : Double.NaN);
        note(series, (_, value) -> !(value > 0), "missing, zero or negative");
        if (series.values.values().stream().anyMatch(value -> value < 0 && !FishStock.MISSING.contains(value))) {
            files.warn(
                    series.place + ": index " + series.name
                            + " has negative values, which are left out. If it is centred or on a log scale, give it on its own scale.");
        }
        List<Integer> late = note(
                series,
                (year, value) -> value > 0 && year > end && year <= stock.caught.lastYear() + 1,
                stock.lastYear() < stock.caught.lastYear()
                        ? "after last_year"
                        : "the first age has no numbers after the last catch");
        if (!late.isEmpty() && !root.has("last_year")) {
            files.warn(series.place + ": the value of index " + series.name + " for " + Text.runs(late)
                    + " is left out, since the catches end in " + stock.lastYear()
                    + " and the first age has no numbers after that. Set last_year to confirm it.");
        }
        List<Integer> outside = note(
                series,
                (year, value) -> value > 0 && (year < stock.firstYear || year > stock.caught.lastYear() + 1),
                "outside the years of the catches");
        if (!outside.isEmpty()) {
            files.warn(series.place + ": the values of index " + series.name + " for " + Text.runs(outside)
                    + " are left out, since they lie outside the years of the catches.");
        }
        return values;
    }

    private List<Integer> note(Series series, BiPredicate<Integer, Double> test, String reason) {
        List<Integer> years = series.values.entrySet().stream()
                .filter(entry -> test.test(entry.getKey(), entry.getValue()))
                .map(Map.Entry::getKey)
                .toList();
        if (!years.isEmpty()) {
            files.keepNote(source(series), "index " + series.name + " in " + Text.runs(years), reason);
        }
        return years;
    }

    private double[] variances(Series series, Section section, double[] values) {
        boolean own = section.isText("cv") && section.choice("cv", "file").equals("file");
        double cv = section.has("cv") && !own ? section.number("cv", 1, 1e-6, 1e6) : Double.NaN;
        double[] variances = new double[values.length];
        for (int y = 0; y < values.length; y++) {
            double each = own ? series.cvs.getOrDefault(stock.firstYear + y, 0.0) : cv;
            variances[y] = Double.isNaN(each) ? 1 : StrictMath.log1p(each * each);
            if (own && values[y] > 0 && !(each > 0)) {
                root.problems.add(series.place + ": index " + series.name + " has no CV above 0 for "
                        + (stock.firstYear + y) + ", which cv = \"file\" needs");
            }
        }
        return variances;
    }

    /** A number of an index's own table, which a year with a value must have. The year after the last may borrow the last's. */
    private double needed(Series series, @Nullable ByAge table, String what, int age, int year) {
        double value = table == null ? Double.NaN : table.at(stock.firstYear + year, stock.firstAge + age);
        if (table != null && year == stock.years && !(value >= 0)) {
            return needed(series, table, what, age, year - 1);
        }
        if (!(value >= 0)) {
            root.problems.add((table == null ? series.place : table.place(stock.firstYear + year, stock.firstAge + age))
                    + ": index " + series.name + " needs " + what
                    + (table == null ? ", and has none" : " of 0 or more in " + (stock.firstYear + year)));
        }
        return value;
    }

    private double[][] unit(Series series, String kind, Span ages, double[] values) {
        double[][] unit = new double[stock.ages][values.length];
        for (int a = ages.first(); a <= ages.last(); a++) {
            for (int y = 0; y < values.length; y++) {
                double weight = kind.equals("numbers") || !(values[y] > 0)
                        ? 1
                        : series.weights == null
                                ? biology.weight()[a][y]
                                : needed(series, series.weights, "weights", a, y);
                unit[a][y] = weight * (kind.equals("ssb") ? biology.maturity()[a][y] : 1);
            }
        }
        return unit;
    }

    /** Puts a given selectivity into the unit, and returns the index's shares of the catch. */
    private double[][] select(
            Series series, Selectivity selectivity, double[] given, Span ages, double[] values, double[][] unit) {
        double[][] share = new double[stock.ages][values.length];
        Arrays.stream(share).forEach(row -> Arrays.fill(row, 1));
        ByAge rows = series.selectivity.equals("given") ? series.byAge : null;
        for (int y = 0; y < values.length; y++) {
            double sum = 0;
            for (int a = ages.first(); a <= ages.last() && values[y] > 0; a++) {
                if (selectivity == Selectivity.GIVEN) {
                    boolean inFile = rows != null && !Double.isNaN(rows.at(stock.firstYear + y, stock.firstAge + a));
                    unit[a][y] *= given.length > 0
                            ? given[a - ages.first()]
                            : inFile ? needed(series, rows, "a selectivity", a, y) : 1;
                } else if (selectivity != Selectivity.FISHERY) {
                    int fished = Math.min(y, stock.years - 1);
                    share[a][y] = catches[a][fished] > 0
                            ? needed(series, series.byAge, "partial catches", a, fished) / catches[a][fished]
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
}
