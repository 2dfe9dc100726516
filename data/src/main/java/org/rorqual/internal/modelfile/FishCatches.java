package org.rorqual.internal.modelfile;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.tuned.TunedSpecification;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.CatchAtAge;
import org.rorqual.internal.stock.FleetCatch;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Datum;

/** The catches of a tuned VPA. Replaces those that are zero or missing, and warns of those that cannot be meant. */
final class FishCatches {
    /** How many times its replacement the catches around a zero must be, for it to stand out: if it is the only one there, and among others. */
    private static final double FAR = 10;

    private static final double FAR_AMONG_ZEROS = 100;

    private static final int NEIGHBOURS = 3;

    /** By age and year. */
    final double[][] values;

    final double replacement;

    private final Section root;
    private final TableFiles files;
    private final FishStock stock;
    private final ByAge caught;
    private final boolean[][] replaced;
    private final boolean missingIsZero;
    // The cells that a warning has named, or the model file confirmed, as a year and an age.
    private final Set<List<Integer>> dealtWith = new HashSet<>();

    FishCatches(Section root, TableFiles files, FishStock stock) {
        this.root = root;
        this.files = files;
        this.stock = stock;
        caught = stock.caught;
        replacement = root.number("zero_catch", 1, 0, 1e15);
        missingIsZero = root.choice("missing_catch", "warn", "zero").equals("zero");
        values = new double[stock.ages][stock.years];
        replaced = new boolean[stock.ages][stock.years];
        for (int y = 0; y < stock.years; y++) {
            for (int a = 0; a < stock.ages; a++) {
                int year = stock.firstYear + y;
                double sum = stock.agesIn(stock.firstAge + a, caught.lastAge())
                        .mapToDouble(age -> take(year, age))
                        .sum();
                replaced[a][y] = sum == 0;
                values[a][y] = sum > 0 ? sum : replacement;
                if (values[a][y] == 0 && (y == stock.years - 1 || a >= stock.ages - 2)) {
                    root.problems.add(caught.at(year, stock.firstAge + a).place() + ": without a catch in " + year
                            + " at age " + (stock.firstAge + a) + ", F gives no numbers there; set zero_catch above 0");
                }
            }
        }
        stock.leaveOutCut(caught, "the catches");
        warnOfEmptyYears();
        warnOfChangingPlusGroup();
        warnOfMissing();
        warnOfOldestAges();
        warnOfZeros();
    }

    /** The catches as they were, with 0 for any that is missing. */
    FleetCatch asData() {
        double[][] counts = new double[stock.years][stock.ages];
        for (int y = 0; y < stock.years; y++) {
            for (int a = 0; a < stock.ages; a++) {
                counts[y][a] = replaced[a][y] ? 0 : values[a][y];
            }
        }
        List<AgeGroup> groups = IntStream.rangeClosed(stock.firstAge, stock.lastAge())
                .mapToObj(age -> new AgeGroup(age, age))
                .toList();
        return new FleetCatch(
                TunedSpecification.FLEET,
                List.of(new CatchAtAge(caught.source(), stock.firstYear, groups, counts)),
                List.of(),
                Map.of());
    }

    private double take(int year, int age) {
        Datum cell = caught.at(year, age);
        double value = cell.take();
        if ((value < 0 && !FishStock.MISSING.contains(value)) || value > 1e18) {
            root.problems.add(cell.place() + ": a catch cannot be " + (value < 0 ? "negative" : "above 1e18")
                    + ", but that of " + year + " at age " + age + " is " + Text.number(value));
        }
        return value > 0 ? value : 0;
    }

    private IntStream years() {
        return IntStream.rangeClosed(stock.firstYear, stock.lastYear());
    }

    private boolean isMissing(int year, int age) {
        return !(caught.at(year, age).value() >= 0);
    }

    private boolean isReplaced(int year, int age) {
        return replaced[Math.min(age, stock.lastAge()) - stock.firstAge][year - stock.firstYear];
    }

    private List<List<Integer>> cells(ByAge.Choice choice) {
        return years().boxed()
                .flatMap(year -> IntStream.rangeClosed(stock.firstAge, caught.lastAge())
                        .filter(age -> choice.has(year, age) && !dealtWith.contains(List.of(year, age)))
                        .mapToObj(age -> List.of(year, age)))
                .toList();
    }

    private String place(List<List<Integer>> cells) {
        return Datum.place(cells.stream()
                .map(cell -> caught.at(cell.getFirst(), cell.getLast()))
                .toList());
    }

    private static String inWords(List<List<Integer>> cells) {
        return Text.some(cells.stream()
                .map(cell -> cell.getFirst() + " age " + cell.getLast())
                .toList());
    }

    private static String yearsOf(List<List<Integer>> cells) {
        return Text.runs(new TreeSet<>(cells.stream().map(List::getFirst).toList()));
    }

    private boolean isEmpty(int year) {
        return Arrays.stream(replaced).allMatch(row -> row[year - stock.firstYear]);
    }

    private void warnOfEmptyYears() {
        int end = years().filter(year -> !isEmpty(year)).max().orElse(stock.firstYear - 1);
        List<List<Integer>> late = cells((year, _) -> year > end);
        if (!late.isEmpty()) {
            files.warn(place(late) + ": there is no catch at any age in " + yearsOf(late)
                    + ". The last year's numbers are its"
                    + " catch over its F, so they follow from zero_catch and not from the data, and come out too low. Set"
                    + " last_year = " + end + ".");
        }
        dealtWith.addAll(late);
        // A year that the table lacks is there only as `missing_years` asks.
        dealtWith.addAll(
                cells((year, age) -> isEmpty(year) && caught.at(year, age).line() == 0 && !isMissing(year, age)));
        List<List<Integer>> earlier = cells((year, _) -> isEmpty(year));
        if (!earlier.isEmpty() && !missingIsZero) {
            files.warn(place(earlier) + ": every catch of " + yearsOf(earlier) + " is "
                    + (earlier.stream().anyMatch(cell -> isMissing(cell.getFirst(), cell.getLast()))
                            ? "missing"
                            : "zero")
                    + ", which is taken as no fishing. If fish were caught, F then and the stock up to then come out"
                    + " too low. Give the catches, cut the year off with first_year or last_year, or set missing_catch ="
                    + " \"zero\" if there was no fishing.");
        }
        dealtWith.addAll(earlier);
    }

    /** The oldest age that has a catch. */
    private int top(int year) {
        return IntStream.rangeClosed(stock.firstAge, caught.lastAge())
                .filter(age -> caught.at(year, age).value() > 0)
                .max()
                .orElse(caught.lastAge());
    }

    /** The median ratio of an age's catch to that of the age before, over some years. */
    private double rise(int age, IntPredicate when) {
        return median(years().filter(when)
                .mapToDouble(year ->
                        caught.at(year, age).value() / caught.at(year, age - 1).value())
                .filter(ratio -> ratio > 0 && Double.isFinite(ratio))
                .toArray());
    }

    private static double median(double[] numbers) {
        return new Median().evaluate(numbers);
    }

    /**
     * Some years in a row end at the same younger age. If the ages past it are zero and not missing, that age must also hold
     * more than it does in other years.
     */
    private void warnOfChangingPlusGroup() {
        int[] tops = years().map(this::top).toArray();
        for (int from = 0, to = 0; from < tops.length; from = ++to) {
            int top = tops[from];
            while (to + 1 < tops.length && tops[to + 1] == top) {
                to++;
            }
            int first = stock.firstYear + from;
            int last = stock.firstYear + to;
            if (top == caught.lastAge() || from == to) {
                continue;
            }
            List<List<Integer>> past = cells((year, age) -> year >= first && year <= last && age > top);
            boolean absent = past.stream().allMatch(cell -> isMissing(cell.getFirst(), cell.getLast()));
            boolean swollen = to - from >= 2
                    && rise(top, year -> year >= first && year <= last)
                            > 1.5 * rise(top, year -> tops[year - stock.firstYear] > top);
            if (top >= stock.lastAge() && absent) {
                dealtWith.addAll(past);
            } else if (top < stock.lastAge() && (absent || swollen)) {
                files.doubt(place(past) + ": the catches of " + yearsOf(past) + " end at age " + top
                        + ", which looks like"
                        + " a plus group that changes. The older ages are taken as all but uncaught, so the stock of those"
                        + " years comes out too low. "
                        + (top >= stock.firstAge + 2
                                ? "Set max_age = " + top + " to have one plus group throughout."
                                : "Give the catches, or cut those years off."));
                dealtWith.addAll(past);
            }
        }
    }

    private void warnOfMissing() {
        List<List<Integer>> missing = cells(this::isMissing);
        if (missing.isEmpty() || missingIsZero) {
            return;
        }
        files.warn(place(missing) + ": "
                + (missing.size() == 1
                        ? "a catch is missing, and is"
                        : missing.size() + " catches are missing, and each is")
                + " taken as none (zero_catch, " + Text.number(replacement) + "): " + inWords(missing)
                + ". If fish were caught, their cohorts come out too small"
                + (missing.stream().anyMatch(cell -> cell.getLast() >= stock.lastAge() - 1)
                        ? ", and far so from the two oldest ages, whose catches set the size of every cohort that ends there"
                        : "")
                + ". Give an estimate, or set missing_catch = \"zero\" if there was no catch.");
        dealtWith.addAll(missing);
    }

    /** The median catch of an age in the years around. */
    private double around(int year, int age) {
        int a = age - stock.firstAge;
        return median(years().filter(other -> other != year && Math.abs(other - year) <= NEIGHBOURS)
                .mapToDouble(other -> isReplaced(other, age) ? 0 : values[a][other - stock.firstYear])
                .toArray());
    }

    private boolean isAlone(int year, int age) {
        return years().noneMatch(
                        other -> other != year && Math.abs(other - year) <= NEIGHBOURS && isReplaced(other, age));
    }

    private void warnOfOldestAges() {
        List<List<Integer>> low = cells((year, age) -> age >= stock.lastAge() - 1
                && age <= stock.lastAge()
                && isReplaced(year, age)
                && around(year, age) > (isAlone(year, age) ? FAR : FAR_AMONG_ZEROS) * replacement);
        if (!low.isEmpty()) {
            files.warn(place(low) + ": there is no catch in " + inWords(low) + ", although the years around have about "
                    + Text.number(
                            around(low.getFirst().getFirst(), low.getFirst().getLast()))
                    + ". The two oldest ages' catches set the size of every cohort that ends there, so with zero_catch, "
                    + Text.number(replacement) + ", the stock comes out too low. Give an estimate"
                    + (stock.ages > 3 ? ", or add the age into a lower plus group with max_age." : "."));
        }
        dealtWith.addAll(low);
    }

    private void warnOfZeros() {
        List<List<Integer>> zeros =
                cells((year, age) -> age <= stock.lastAge() && isReplaced(year, age) && !isMissing(year, age));
        if (!zeros.isEmpty() && !root.has("zero_catch")) {
            files.warn(place(zeros) + ": "
                    + (zeros.size() == 1 ? "a catch is zero, and is" : zeros.size() + " catches are zero, and each is")
                    + " taken as 1: " + inWords(zeros)
                    + ". That is small only in a table of single fish. Set zero_catch to confirm or change it.");
        }
        dealtWith.clear();
        List<List<Integer>> all = cells((year, age) -> age <= stock.lastAge() && isReplaced(year, age));
        if (!all.isEmpty()) {
            files.keepNote(
                    caught.source(),
                    "the zero or missing catches of " + inWords(all),
                    "each becomes zero_catch, " + Text.number(replacement));
        }
    }
}
