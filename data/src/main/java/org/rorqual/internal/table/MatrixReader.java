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
    private final Sheet sheet;
    private final Heading heading;
    private final int maxAge;
    private final int[] columns;
    private final Body body;
    private final Cells cells;
    private final double[][] matrix;

    private MatrixReader(Sheet sheet, TableOptions options, int maxAge) {
        this.sheet = sheet;
        this.maxAge = maxAge;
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
        matrix = new double[maxAge][maxAge];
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

    /** The probabilities for ages 1 to {@code maxAge}; rows and columns beyond are checked and left out. */
    public static Read<double[][]> read(Inputs inputs, String name, TableOptions options, int maxAge) {
        return Sheet.read(inputs, name, options, sheet -> new MatrixReader(sheet, options, maxAge).read());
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
                .filter(row -> age(row, 0) > maxAge)
                .forEach(row -> sheet.account().leaveOutLine(row.number(), "read ages above max_age", false));
        cells.checkColumnTotals(body.totals, columns);
        var problems = new Problems();
        for (int age = 1; age <= maxAge; age++) {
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
            if (read <= maxAge && age <= maxAge) {
                matrix[read - 1][age - 1] = probability;
            }
        }
        String adds = sheet.place(heading.main(), column) + ": the probabilities for true age " + age + " add up to "
                + Text.number(sum);
        if (sum > 1.01) {
            throw new InputException(adds + "; rows must be read ages and columns true ages");
        }
        // Readings older than the last row drop out, which only a column that reaches that row can plead.
        if (age > maxAge) {
            sheet.account().leaveOut(heading.describe(sheet.source(), column), "a true age above max_age");
        } else if (sum < (atOldest > 0.01 ? 0.4 : 0.95)) {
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
        return Labels.plainAges(body.label(line, column))
                .filter(group -> group.first() >= 1 && (group.last() == group.first() || group.last() == AgeGroup.OPEN))
                .orElseThrow(() -> new InputException(sheet.place(line, column) + ": "
                        + Numbers.quote(line.cell(column)) + " is not a single age from 1 up"))
                .first();
    }
}
