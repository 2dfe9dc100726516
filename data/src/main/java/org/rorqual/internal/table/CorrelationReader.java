package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;

/** Reads the correlations of yearly estimates: a row for each pair, or a matrix or one triangle of it, with years along both sides. */
public final class CorrelationReader {
    private static final Columns.Kind KIND =
            new Columns.Kind(List.of("year1", "year2"), List.of("correlation"), List.of(), Measure.SHARE);

    /** A computed matrix is symmetric, and has 1 on its diagonal, only to its last bits. */
    private static final double ROUNDING = 1e-9;

    /** Two different years, the earlier first. */
    public record Pair(int earlier, int later, double correlation, String place) {}

    private final Map<List<Integer>, Double> seen = new HashMap<>();
    private final List<Pair> pairs = new ArrayList<>();
    private final Function<Pair, Optional<String>> taker;

    private CorrelationReader(Function<Pair, Optional<String>> taker) {
        this.taker = taker;
    }

    /** Hands each pair to a taker, which returns the reason if it has no use for it. A matrix's zeros are no pairs. */
    public static Read<List<Pair>> read(
            Inputs inputs, String name, TableOptions options, Function<Pair, Optional<String>> taker) {
        return Sheet.read(inputs, name, options, sheet -> {
            var reader = new CorrelationReader(taker);
            Optional<Heading> named = Columns.find(sheet, options, KIND);
            if (named.isPresent()) {
                Columns.read(sheet, named.get(), options, KIND, Map.of(), reader::readRow);
            } else {
                Heading years = Heading.find(sheet, heading -> yearColumns(heading).length >= 2)
                        .orElseThrow(() -> new InputException(Columns.missing(sheet, options, KIND)
                                        .template() + ". Or give a matrix with the years along both sides"));
                reader.readMatrix(sheet, years, options);
            }
            return List.copyOf(reader.pairs);
        });
    }

    private static int[] yearColumns(Heading heading) {
        return IntStream.range(1, heading.width())
                .filter(i -> Labels.isCalendarYear(heading.cell(i)))
                .toArray();
    }

    private double readRow(Columns.Entry entry) {
        int first = entry.year("year1");
        int second = entry.year("year2");
        double correlation = entry.number("correlation");
        Consumer<String> leaveOut = reason -> entry.account().leaveOutLine(entry.line(), reason, false);
        if (first != second) {
            Pair pair = pair(first, second, correlation, entry.place());
            isNew(pair);
            take(pair, leaveOut);
        } else {
            InputException.require(
                    Math.abs(correlation - 1) < ROUNDING,
                    entry.place() + ": the two years must differ, but both are " + first);
            leaveOut.accept("an estimate's correlation with itself");
        }
        return correlation;
    }

    private void readMatrix(Sheet sheet, Heading heading, TableOptions options) {
        int[] columns = yearColumns(heading);
        int key = columns[0] - 1;
        var body = new Body(sheet, heading, new Body.Shape(key, Labels::isCalendarYear, columns));
        var cells = new Cells(body, options, columns);
        Account account = sheet.account();
        account.use(heading.describe(sheet.source(), key), "year");
        account.use("the columns headed by years", "correlation");
        var problems = new Problems();
        body.accountForOtherColumns(key, columns, cells, options, problems);
        problems.throwIfAny();
        for (Line row : body.rows) {
            int first = body.year(row, key);
            for (int column : columns) {
                int second = body.year(heading.main(), column);
                if (Numbers.isMissing(row.cell(column))) {
                    account.claim(row.number(), column);
                    continue;
                }
                double correlation = cells.number(row, column);
                String place = body.place(row, column);
                if (first == second) {
                    InputException.require(
                            Math.abs(correlation - 1) < ROUNDING,
                            place + ": the diagonal must be 1, but is " + Text.number(correlation)
                                    + ". If these are covariances, divide each by the two standard deviations");
                    continue;
                }
                Pair pair = pair(first, second, correlation, place);
                if (isNew(pair) && correlation != 0) {
                    take(pair, reason -> account.leaveOut(body.place(row, column), reason));
                }
            }
        }
    }

    private static Pair pair(int first, int second, double correlation, String place) {
        InputException.require(
                Math.abs(correlation) < 1,
                place + ": the correlation must lie between -1 and 1, but is " + Text.number(correlation));
        return new Pair(Math.min(first, second), Math.max(first, second), correlation, place);
    }

    /** A pair may come again, with the same correlation. */
    private boolean isNew(Pair pair) {
        Double earlier = seen.putIfAbsent(List.of(pair.earlier, pair.later), pair.correlation);
        InputException.require(
                earlier == null || Math.abs(earlier - pair.correlation) < ROUNDING,
                pair.place + ": an earlier line gives " + pair.earlier + " and " + pair.later + " another correlation");
        return earlier == null;
    }

    private void take(Pair pair, Consumer<String> leaveOut) {
        taker.apply(pair).ifPresentOrElse(leaveOut, () -> pairs.add(pair));
    }
}
