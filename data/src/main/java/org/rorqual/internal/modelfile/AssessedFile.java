package org.rorqual.internal.modelfile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.Unfitted;
import org.rorqual.internal.model.fish.GivenFish;
import org.rorqual.internal.model.fish.GivenFish.Iteration;
import org.rorqual.internal.modelfile.ModelKind.Contents;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.stock.Trait;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData;

/** Reads an assessment made elsewhere: its numbers and F, each in one table or in one for each iteration, and its biology. */
final class AssessedFile {
    static final String MODEL = "assessed";

    private static final String ERROR = "numbers_cv";
    /** The most that the median log survival may differ from -F - M. */
    private static final double MOST_MISS = 0.25;

    private static final double MOST_F = 50;
    private static final double MOST_NUMBERS = 1e18;

    private final Section root;
    private final TableFiles files;
    private final List<ByAge> numbers;
    private final List<ByAge> f;
    private final FishFile file;

    AssessedFile(Section root, TableFiles files) {
        this.root = root;
        this.files = files;
        numbers = new FishSources(root, files).tables("numbers");
        f = new FishSources(root, files).tables("f");
        root.problems.throwIfAny();
        if (numbers.size() != f.size() && Math.min(numbers.size(), f.size()) > 1) {
            root.problem(
                    "f",
                    "must have one table, or one for each iteration of numbers: " + numbers.size() + ", not "
                            + f.size());
        }
        InputException.require(f.getFirst().firstYear() >= 0, f.getFirst().source() + ": f must be by age and year");
        file = new FishFile(root, files, "an assessment", f.getFirst());
        if (file.isMerged() && !file.hasCatches()) {
            root.problem(
                    "max_age", "cannot merge the ages of numbers and f; give them with the plus group that is wanted");
        }
        root.problems.throwIfAny();
    }

    Contents read() {
        root.idle("nothing is fitted", "starts", "calibrate");
        Span years = new Span(file.firstYear, file.lastYear());
        FishStock stock = file.stock(
                file.hasCatches()
                        ? new FishCatches(root, files, file).observed
                        : file.table(years.last(), (_, _) -> Double.NaN),
                new IndexFile(root, files, file, List.of()).read("nothing is fitted", _ -> {}),
                new FishBiology(root, files, file, years).read());
        List<AgeTable> sizes = numbers.stream()
                .map(each -> take(each, "numbers", MOST_NUMBERS, true))
                .toList();
        List<AgeTable> rates =
                f.stream().map(each -> take(each, "f", MOST_F, false)).toList();
        // As in FLR, a single table serves every iteration.
        List<Iteration> iterations = IntStream.range(0, Math.max(sizes.size(), rates.size()))
                .mapToObj(i -> new Iteration(sizes.get(i % sizes.size()), rates.get(i % rates.size())))
                .toList();
        var median = new Iteration(median(iterations, Iteration::numbers), median(iterations, Iteration::f));
        double error = root.has(ERROR) ? root.number(ERROR, 0, 0, 3) : 0;
        if (root.has(ERROR) && iterations.size() > 1) {
            root.problem(ERROR, "cannot stand beside several iterations, which have that error already");
        }
        boolean baranov = root.choice("catch_equation", "baranov", "pope").equals("baranov");
        var given = new GivenFish.Given(
                stock, file.fbarAges(), file.reference(baranov, false, 1, file.lastYear()), median, iterations, error);
        root.problems.throwIfAny();
        requireCohorts(stock, iterations.getFirst());
        boolean uncertain = root.has(ERROR) || iterations.size() > 1;
        Map<String, String> summary = new LinkedHashMap<>();
        summary.put("years", years.words());
        summary.put(
                "ages",
                stock.ages().words() + (stock.plusGroup() ? "+" : "") + "; Fbar over "
                        + given.fbar().plus(file.firstAge).words());
        summary.put(
                "uncertainty",
                iterations.size() > 1
                        ? iterations.size() + " iterations"
                        : uncertain
                                ? "an SD of " + Text.number(error) + " in the log of the last survivors"
                                : "none is given");
        return new Contents(
                new Unfitted(
                        MODEL,
                        "'advise' projects it, and 'trial' tries rules on it",
                        summary,
                        (refusal, notes) -> new GivenFish(refusal, given, notes)),
                StockData.of(stock),
                file.understood(),
                null,
                new FishAdviceFile(root, files, file, stock).readUnfitted(uncertain, error),
                file.weightDivisors());
    }

    /** Takes whether the table may run a year past F, as numbers do that hold the survivors. */
    private AgeTable take(ByAge table, String key, double most, boolean ahead) {
        int last = file.lastYear();
        if (table.firstAge() != file.firstAge
                || table.lastAge() != file.lastAge()
                || table.firstYear() > file.firstYear
                || table.lastYear() < last) {
            throw new InputException(table.source() + ": it has " + key + " for "
                    + new Span(table.firstYear(), table.lastYear()).words() + " and ages " + table.firstAge() + "-"
                    + table.lastAge() + ", but " + file.frame() + " " + file.firstYear + "-" + last + " and ages "
                    + file.firstAge + "-" + file.lastAge() + "; first_year and last_year can drop years");
        }
        int end = ahead && last == file.caught.lastYear() ? last + 1 : last;
        AgeTable values = file.table(end, (year, age) -> {
            Datum cell = table.at(year, age);
            double value = cell.take();
            boolean missing = Double.isNaN(value) || FishData.MISSING.contains(value);
            // A year that is not filled in yet has zeros or gaps.
            if (year > last && (missing || value == 0)) {
                return Double.NaN;
            }
            if (!(value >= 0 && value <= most)) {
                root.problems.add(cell.place() + ": " + key + " at age " + age + " must be from 0 to "
                        + Text.number(most) + ", but is " + (missing ? "missing" : Text.number(value)) + " in " + year);
            }
            return value;
        });
        file.leaveOutCut(table, key);
        List<Datum> outside = table.all().stream().filter(Datum::isOpen).toList();
        if (!outside.isEmpty()) {
            files.raise(Doubt.assumed(Datum.place(outside) + ": some " + key + " are left out, since " + file.frame()
                    + " only " + file.firstYear + "-" + last + "."));
        }
        Datum.leaveOut(outside, "some " + key, "outside the years of the stock");
        return values;
    }

    private static AgeTable median(List<Iteration> iterations, Function<Iteration, AgeTable> table) {
        AgeTable first = table.apply(iterations.getFirst());
        return iterations.size() == 1
                ? first
                : AgeTable.of(
                        first.years(),
                        first.ages(),
                        (year, age) -> CatchTable.median(
                                iterations.stream().map(table).mapToDouble(each -> each.at(year, age))));
    }

    /** Process error moves a cohort by some tenths. Tables that are swapped, or of different runs, miss by far more. */
    private void requireCohorts(FishStock stock, Iteration own) {
        double miss = CatchTable.median(IntStream.range(file.firstYear, file.lastYear())
                .boxed()
                .flatMapToDouble(year -> IntStream.range(file.firstAge, file.lastAge() - 1)
                        .mapToDouble(age -> StrictMath.log(own.numbers().at(year + 1, age + 1)
                                        / own.numbers().at(year, age))
                                + own.f().at(year, age)
                                + stock.own(Trait.M, year, age)))
                .filter(Double::isFinite));
        if (Math.abs(miss) > MOST_MISS) {
            files.raise(
                    Doubt.refused(
                            numbers.getFirst().source() + ": a usual cohort has " + Text.number(StrictMath.exp(miss))
                                    + " times the survivors that f and M would leave. Check that numbers, f and M are those of one assessment, and that f is no harvest rate."));
        }
    }
}
