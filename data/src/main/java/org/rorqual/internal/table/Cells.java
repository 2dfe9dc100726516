package org.rorqual.internal.table;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;

/** Reads the numeric cells of a body in the units that its headings or the settings give, and checks them against its totals. */
final class Cells {
    /** A total that is not the sum of its parts, and the share of it by which rounding cannot explain that. */
    record Slip(int line, String message, double share) {}

    private final Body body;
    private final TableOptions options;
    private final Numbers numbers;
    private final Account account;
    private boolean markDoubted;

    /** Takes every column that should hold numbers. */
    Cells(Body body, TableOptions options, int[] columns) {
        this.body = body;
        this.options = options;
        account = body.sheet.account();
        numbers = new Numbers(
                body.sheet,
                options,
                body.rows.stream()
                        .flatMap(row -> Arrays.stream(columns).mapToObj(row::cell))
                        .toList());
    }

    /**
     * The unit of some numbers, from the words that head them. The setting `unit` overrides those, and multiplies animals alone.
     *
     * @throws InputException if the words say that the numbers are of another sort
     */
    Unit unitOf(Measure measure, String words, int column) {
        Unit unit = Unit.inHeading(words);
        String said = body.sheet.place(body.heading.main(), column) + ": " + Numbers.quote(words) + " says ";
        if (measure.isAnimals()) {
            account.countsAnimals();
        }
        if (measure == Measure.AMOUNT) {
            account.scale.headed(words);
        }
        if (options.unit() > 0) {
            account.scale.settle();
            if (measure.isAnimals()) {
                return Unit.NONE;
            }
        }
        if (measure == Measure.SHARE && unit == Unit.PERCENT) {
            account.use("the heading " + Numbers.quote(words), "the unit, so its numbers are divided by 100");
            return unit;
        }
        if (unit == Unit.LOGARITHMS || (unit == Unit.PERCENT && measure != Measure.INDEX)) {
            throw new InputException(said + unit.label + ", but " + needed(measure) + " are needed here");
        }
        if (measure.isAnimals()) {
            return ofAnimals(measure, words, said);
        }
        if (unit.isFactor() && measure != Measure.INDEX && options.unit() == 0) {
            account.raise(Doubt.refused(
                    said + unit.label + ", but a factor applies to animals alone. Give the numbers without one.",
                    Scale.AS_THEY_STAND));
            account.scale.settle();
        }
        return Unit.NONE;
    }

    private Unit ofAnimals(Measure measure, String words, String said) {
        Unit unit = Unit.inHeading(words);
        if (unit == Unit.UNKNOWN) {
            throw new InputException(said + "a factor that is not clear. Set `unit` to the animals that 1 stands for");
        }
        account.scale.read(measure, unit);
        if (Unit.isWeight(words)) {
            account.raise(Doubt.refused(
                    said + "weight, but numbers of animals are needed here." + Scale.BY_WEIGHT,
                    new Way("If they are animals", "unit", (long) unit.plain(1))));
            account.scale.settle();
            return unit.isMultiple() ? unit : Unit.NONE;
        }
        if (!unit.isMultiple()) {
            return Unit.NONE;
        }
        Unit results = Unit.in(options.resultsIn());
        boolean kept = measure == Measure.FISH && results.isMultiple();
        Unit factor = kept ? Unit.power(unit.exponent - results.exponent) : unit;
        if (factor.exponent != 0) {
            account.raise(Doubt.assumed(said + unit.label + ", so its numbers are multiplied by "
                    + Text.number(factor.plain(1)) + " to give " + (kept ? results.label : "single animals") + "."));
        }
        return factor;
    }

    private static String needed(Measure measure) {
        return measure.isAnimals() ? "numbers of animals" : "plain numbers";
    }

    private double read(Line row, int column, Supplier<String> place) {
        if (row.merged().contains(column)) {
            throw new InputException(place.get()
                    + ": this cell is merged with another, so one number would count twice; give each cell its own");
        }
        double number = numbers.read(row.cell(column), place);
        if (!markDoubted && numbers.isUndecided(row.cell(column))) {
            markDoubted = true;
            String cell = row.cell(column);
            boolean point = cell.indexOf('.') >= 0;
            account.raise(Doubt.refused(
                    place.get() + ": " + Numbers.quote(cell)
                            + " may have a decimal mark or a thousands separator, and no other cell shows which.",
                    Way.text("If it is " + cell.replaceAll("[.,]", ""), "decimal", point ? "," : "."),
                    Way.text("If it has decimals", "decimal", point ? "." : ",")));
        }
        return number;
    }

    private double read(Line row, int column, Unit unit, Measure measure) {
        // A cell that the model checks later is named in the same way now as then.
        Supplier<String> place =
                () -> measure == Measure.ANIMALS ? body.place(row, column) : body.sheet.place(row, column);
        boolean signed = row.cell(column).endsWith("%");
        if (signed && measure != Measure.SHARE && measure != Measure.INDEX) {
            throw new InputException(place.get() + ": " + Numbers.quote(row.cell(column)) + " is a percentage, but "
                    + needed(measure) + " are needed here");
        }
        double number = read(row, column, place);
        // Fish tables mark a gap by -1 or by nines, in any unit.
        if (signed || (measure == Measure.FISH && number < 0)) {
            return number;
        }
        return measure.isAnimals()
                ? options.unit() > 0 ? options.unit() * number : unit.plain(number)
                : measure == Measure.SHARE && unit == Unit.PERCENT ? unit.plain(number) : number;
    }

    /** A cell's number as it stands. */
    double number(Line row, int column) {
        account.use(row.number(), column);
        return read(row, column, () -> body.place(row, column));
    }

    double animals(Line row, int column, Unit unit) {
        account.use(row.number(), column);
        return read(row, column, unit, Measure.ANIMALS);
    }

    /** A cell's number, which may be missing unless it is of {@link Measure#ANIMALS}. */
    Datum datum(Line row, int column, Unit unit, Measure measure) {
        boolean missing = Numbers.isMissing(row.cell(column));
        if (missing && row.fields() < body.heading.width() && !measure.isAnimals()) {
            throw new InputException(body.sheet.place(row) + ": the row has " + row.fields()
                    + " cells, and the heading " + body.heading.width()
                    + ". Any of them may be the lost one; write NA for a missing number");
        }
        boolean counted = measure == Measure.ANIMALS
                || (measure == Measure.FISH
                        && missing
                        && (options.emptyIsZero() || row.fields() < body.heading.width()));
        return new Datum(
                counted ? count(row, column, unit) : missing ? Double.NaN : read(row, column, unit, measure),
                account,
                row.number(),
                column);
    }

    /** A number of animals caught or aged, which may be zero. */
    double count(Line row, int column, Unit unit) {
        String cell = row.cell(column);
        Supplier<String> place = () -> body.place(row, column);
        if (Numbers.isMissing(cell)) {
            boolean cutShort = row.fields() < body.heading.width();
            if (options.emptyIsZero()) {
                account.useEmpty(row.number());
                return 0;
            }
            throw new InputException(place.get() + ": the value is missing"
                    + (cutShort
                            ? ". The row is shorter than the heading, and any of its cells may be the lost one; write 0 for no catch"
                            : (cell.isEmpty() ? "" : " ('" + cell + "')")
                                    + "; write 0, or set empty = \"zero\" if such cells mean no catch"));
        }
        double value = animals(row, column, unit);
        if (value < 0 || value > 1e15) {
            throw new InputException(place.get() + ": a catch cannot be " + (value < 0 ? "negative" : "above 1e15")
                    + ", but this one is " + Text.number(value));
        }
        return value + 0.0;
    }

    /** A cell's number, or NaN. */
    double peek(Line row, int column) {
        return numbers.peek(row.cell(column));
    }

    /** Checks a column of totals against the sum of some columns in each row. */
    void checkRowTotals(int total, int[] columns) {
        account.leaveOut(body.heading.describe(account.source(), total), "a total, which is checked against its row");
        report(Stream.concat(body.rows.stream(), body.totals.stream())
                .flatMap(row -> disagreement(
                        row, total, Arrays.stream(columns).mapToObj(row::cell).toList()))
                .toList());
    }

    /** Checks a row of totals against all the rows of data, or those since the total before. */
    void checkColumnTotals(List<Line> totals, int[] columns) {
        int since = 0;
        for (Line total : totals) {
            int after = since;
            List<Line> block = body.rows.stream()
                    .filter(row -> row.number() > after && row.number() < total.number())
                    .toList();
            if (!disagreements(total, block, columns).isEmpty()) {
                report(disagreements(total, body.rows, columns));
            }
            since = total.number();
        }
    }

    List<Slip> disagreements(Line total, List<Line> rows, int[] columns) {
        return Arrays.stream(columns)
                .boxed()
                .flatMap(column -> disagreement(
                        total,
                        column,
                        rows.stream().map(row -> row.cell(column)).toList()))
                .toList();
    }

    /** Claims a total, which from here on is either right or reported. */
    private Stream<Slip> disagreement(Line row, int column, List<String> parts) {
        double stated = peek(row, column);
        if (!Double.isNaN(stated)) {
            account.claim(row.number(), column);
        }
        double[] values = parts.stream().mapToDouble(numbers::peek).toArray();
        if (addsUp(stated, values)) {
            return Stream.of();
        }
        double sum = Arrays.stream(values).filter(value -> value > 0).sum();
        // Whole numbers may have been rounded too, with errors that add up as a random walk does.
        boolean rounded = stated == Math.rint(stated)
                && sum == Math.rint(sum)
                && Math.abs(stated - sum) <= Math.sqrt(values.length);
        return Stream.of(new Slip(
                row.number(),
                body.place(row, column) + ": the total is " + row.cell(column) + ", but its parts add up to "
                        + Text.number(sum),
                rounded ? 0 : Math.abs(stated - sum) / Math.max(stated, sum)));
    }

    /** Passes over parts that are missing, and passes a total that is. */
    static boolean addsUp(double stated, double[] parts) {
        double[] values = Arrays.stream(parts).filter(value -> value >= 0).toArray();
        double sum = Arrays.stream(values).sum();
        // Whole numbers add up exactly; the others were rounded, each by up to half of its last digit.
        double rounding = Arrays.stream(values).map(Cells::halfDigit).max().orElse(0);
        double slack =
                rounding * values.length + (rounding > 0 && stated == Math.rint(stated) ? 0.5 : halfDigit(stated));
        return !(Math.abs(stated - sum) > slack + 1e-9 * sum);
    }

    private static double halfDigit(double value) {
        return value == Math.rint(value) || !Double.isFinite(value)
                ? 0
                : BigDecimal.valueOf(value).ulp().doubleValue() / 2;
    }

    /** Raises one doubt for the totals that are far out, and one for the rest. */
    void report(List<Slip> disagreements) {
        disagreements.stream().collect(Collectors.partitioningBy(slip -> slip.share < Doubt.MATTERS)).values().stream()
                .filter(slips -> !slips.isEmpty())
                .forEach(this::raise);
    }

    private void raise(List<Slip> slips) {
        List<Integer> others =
                slips.stream().skip(1).map(Slip::line).distinct().sorted().toList();
        account.raise(Doubt.ofShare(
                slips.getFirst().share,
                slips.getFirst().message
                        + (others.isEmpty()
                                ? ""
                                : "; " + (slips.size() - 1) + " more totals disagree too, in " + account.lines(others))
                        + ". Look for a mistyped, shifted or missing cell.",
                account.asWritten(
                        "If the parts are right", slips.stream().map(Slip::line).toList())));
    }
}
