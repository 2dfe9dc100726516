package org.rorqual.internal.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rorqual.internal.model.AgeGroup;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Sheet.Line;

/** Reads an ageing-error matrix: a row for each read age, a column for each true age, both labelled. */
public final class MatrixReader {
    private MatrixReader() {}

    /** The probabilities for ages 1 to {@code maxAge}; rows and columns beyond are checked and left out. */
    public static double[][] read(Inputs inputs, String name, TableOptions options, int maxAge) {
        return Sheet.read(inputs, name, options, sheet -> {
            Body body = Body.find(
                            sheet,
                            line -> line.cells().stream()
                                            .filter(cell ->
                                                    Labels.plainAges(cell).isPresent())
                                            .count()
                                    >= 2)
                    .orElseThrow(() -> new InputException(sheet.source() + ": found no heading row of true ages"));
            var problems = new Problems();
            body.checkWidth(problems);
            problems.throwIfAny();
            var numbers = new Numbers(
                    sheet,
                    options,
                    body.rows().stream()
                            .flatMap(row -> row.cells().stream().skip(1))
                            .toList());
            double[][] matrix = new double[maxAge][maxAge];
            Map<Object, String> seen = new HashMap<>();
            for (Line row : body.rows()) {
                Columns.requireNew(
                        seen, "read age " + age(sheet, row, 0), sheet.place(row), "read age " + age(sheet, row, 0));
            }
            for (int column = 1; column < body.heading().cells().size(); column++) {
                int age = age(sheet, body.heading(), column);
                Columns.requireNew(seen, "true age " + age, sheet.place(body.heading(), column), "true age " + age);
                readColumn(body, column, numbers, age, matrix);
            }
            for (int age = 1; age <= maxAge; age++) {
                for (String label : List.of("read age " + age, "true age " + age)) {
                    if (!seen.containsKey(label)) {
                        problems.add(sheet.source() + ": the matrix lacks " + label);
                    }
                }
            }
            problems.throwIfAny();
            return matrix;
        });
    }

    private static void readColumn(Body body, int column, Numbers numbers, int age, double[][] matrix) {
        Sheet sheet = body.sheet();
        double sum = 0;
        for (Line row : body.rows()) {
            double probability = numbers.read(row.cell(column), () -> sheet.place(row, column));
            if (probability < 0 || probability > 1) {
                throw new InputException(
                        sheet.place(row, column) + ": " + Text.number(probability) + " is not a probability");
            }
            sum += probability;
            int read = age(sheet, row, 0);
            if (read <= matrix.length && age <= matrix.length) {
                matrix[read - 1][age - 1] = probability;
            }
        }
        if (sum > 1.01) {
            throw new InputException(sheet.place(body.heading(), column) + ": the probabilities for true age " + age
                    + " add up to " + Text.number(sum) + "; rows must be read ages and columns true ages");
        }
    }

    private static int age(Sheet sheet, Line line, int column) {
        return Labels.plainAges(line.cell(column))
                .filter(group -> group.first() >= 1 && (group.last() == group.first() || group.last() == AgeGroup.OPEN))
                .orElseThrow(() -> new InputException(sheet.place(line, column) + ": "
                        + Numbers.quote(line.cell(column)) + " is not a single age from 1 up"))
                .first();
    }
}
