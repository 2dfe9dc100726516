package org.rorqual.internal.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.AgeGroup;

/** Reads an ageing-error matrix: a row for each read age, a column for each true age, both labelled. */
public final class MatrixReader {
    /**
     * The ages of a model.
     *
     * @param pooled whether readings beyond them count to the first and the last, and do not drop out
     */
    public record Ages(int first, int last, boolean pooled) {}

    private final Sheet sheet;
    private final Heading heading;
    private final Ages ages;
    private final int[] columns;
    private final Body body;
    private final Cells cells;
    private final double[][] matrix;

    private MatrixReader(Sheet sheet, TableOptions options, Ages ages) {
        this.sheet = sheet;
        this.ages = ages;
        heading = Heading.find(
                        sheet,
                        found -> found.cells()
                                        .filter(cell -> Labels.plainAges(cell).isPresent())
                                        .count()
                                >= 2)
                .orElseThrow(() -> new InputException(sheet.source() + ": found no heading row of true ages"));
        columns = IntStream.range(1, heading.width())
                .filter(i -> !Labels.isTotal(heading.cell(i)) && !options.ignores(heading.cell(i)))
                .toArray();
        body = new Body(
                sheet, heading, new Body.Shape(0, cell -> Labels.plainAges(cell).isPresent(), columns));
        cells = new Cells(body, options, columns);
        matrix = new double[ages.last - ages.first + 1][ages.last - ages.first + 1];
        sheet.account().use(heading.describe(sheet.source(), 0), "read age");
        sheet.account().use("the columns headed by ages", "probability by true age");
        for (int i = 1; i < heading.width(); i++) {
            if (options.ignores(heading.cell(i))) {
                body.leaveOutColumn(i, "as `ignore` asks");
            } else if (Labels.isTotal(heading.cell(i))) {
                cells.checkRowTotals(i, columns);
            }
        }
    }

    /** The probabilities for some ages. What they have no place for is checked and left out. */
    public static Read<double[][]> read(Inputs inputs, String name, TableOptions options, Ages ages) {
        return Sheet.read(inputs, name, options, sheet -> new MatrixReader(sheet, options, ages).read());
    }

    private double[][] read() {
        if (heading.cell(0).matches("(?i)true(?!.*read).*")) {
            throw new InputException(sheet.place(heading.main(), 0) + ": the rows are headed "
                    + Numbers.quote(heading.cell(0)) + ", but rows must be read ages and columns true ages");
        }
        Map<Object, String> seen = new HashMap<>();
        for (Line row : body.rows) {
            int age = age(row, 0);
            Columns.requireNew(seen, "read age " + age, sheet.place(row), "read age " + age);
        }
        for (int column : columns) {
            int age = age(heading.main(), column);
            Columns.requireNew(seen, "true age " + age, sheet.place(heading.main(), column), "true age " + age);
            readColumn(column, age);
        }
        body.rows.stream()
                .filter(row -> age(row, 0) > ages.last && !ages.pooled)
                .forEach(row -> sheet.account().leaveOutLine(row.number(), "read ages above max_age", false));
        cells.checkColumnTotals(body.totals, columns);
        var problems = new Problems();
        for (int age = ages.first; age <= ages.last; age++) {
            for (String label : List.of("read age " + age, "true age " + age)) {
                if (!seen.containsKey(label)) {
                    problems.add(sheet.place(heading.main()) + ": the matrix lacks " + label);
                }
            }
        }
        problems.throwIfAny();
        return matrix;
    }

    private void readColumn(int column, int age) {
        double sum = 0;
        int oldest = 0;
        double atOldest = 0;
        for (Line row : body.rows) {
            double probability = cells.number(row, column);
            if (probability < 0 || probability > 1) {
                throw new InputException(
                        sheet.place(row, column) + ": " + Text.number(probability) + " is not a probability");
            }
            sum += probability;
            int read = age(row, 0);
            atOldest = read > oldest ? probability : atOldest;
            oldest = Math.max(oldest, read);
            if ((read <= ages.last || ages.pooled) && age >= ages.first && age <= ages.last) {
                matrix[Math.clamp(read, ages.first, ages.last) - ages.first][age - ages.first] += probability;
            }
        }
        String adds = sheet.place(heading.main(), column) + ": the probabilities for true age " + age + " add up to "
                + Text.number(sum);
        if (sum > 1.01) {
            throw new InputException(adds + "; rows must be read ages and columns true ages");
        }
        // Readings older than the last row drop out, which only a column that reaches that row can plead.
        if (age > ages.last || age < ages.first) {
            sheet.account()
                    .leaveOut(
                            heading.describe(sheet.source(), column),
                            age > ages.last ? "a true age above max_age" : "a true age below the stock's first");
        } else if (sum < (atOldest > 0.01 && !ages.pooled ? 0.4 : 0.95)) {
            sheet.account()
                    .raise(Doubt.refused(
                            adds + ", not 1. Look for a mistyped cell.",
                            sheet.account()
                                    .asWritten(
                                            "If the rest of that age is never read",
                                            List.of(heading.main().number()))));
        }
    }

    private int age(Line line, int column) {
        Numbers.requireComputed(line.cell(column), () -> sheet.place(line, column));
        int least = ages.pooled ? 0 : 1;
        return Labels.plainAges(body.label(line, column))
                .filter(group ->
                        group.first() >= least && (group.last() == group.first() || group.last() == AgeGroup.OPEN))
                .orElseThrow(() -> new InputException(sheet.place(line, column) + ": "
                        + Numbers.quote(line.cell(column)) + " is not a single age from " + least + " up"))
                .first();
    }
}
