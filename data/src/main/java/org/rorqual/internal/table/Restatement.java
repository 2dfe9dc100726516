package org.rorqual.internal.table;

import java.util.List;
import org.rorqual.internal.model.Doubt;

/**
 * A column that says again how precise the estimates are: a confidence limit, a variance, or a standard error beside a CV. It
 * is left out once it has been found to agree with them.
 *
 * @param cv the column of CVs, or -1 if {@code se} stands for it
 */
record Restatement(Body body, Cells cells, int column, int estimate, int cv, int se) {
    /** Printed CVs are rounded, and some are on the log scale. */
    private static final double SLACK = 1.5;

    void check() {
        List<Integer> odd = body.filled(column).stream()
                .filter(row -> !agrees(row))
                .map(Line::number)
                .toList();
        body.leaveOutColumn(column, "it restates the precision");
        if (!odd.isEmpty()) {
            Account account = body.sheet.account();
            account.raise(Doubt.refused(
                    account.place(odd) + ": " + body.heading.describe(account.source(), column)
                            + ", does not agree with the estimate and its " + (cv < 0 ? "standard error" : "CV")
                            + ". Look for a mistyped or shifted cell.",
                    account.asWritten("If those two are right", odd)));
        }
    }

    private double plain(Line row, int index) {
        double number = cells.peek(row, index);
        return row.cell(index).endsWith("%")
                ? number
                : Unit.in(body.heading.cell(index)).plain(number);
    }

    /** Without a unit of its own, a column has the estimate's. */
    private double overEstimate(Line row, int index) {
        Unit unit = Unit.in(body.heading.cell(index));
        return unit.isMultiple()
                ? plain(row, index) / plain(row, estimate)
                : cells.peek(row, index) / cells.peek(row, estimate);
    }

    private boolean agrees(Line row) {
        String word = Labels.word(body.heading.cell(column));
        double share = overEstimate(row, column);
        double precision = cv >= 0 ? plain(row, cv) : overEstimate(row, se);
        if (Double.isNaN(share + precision)) {
            // A range in one cell, or a row whose own error will be reported.
            return true;
        }
        if (word.matches(".*(lcl|lci|lwr|low).*")) {
            return share <= 1;
        }
        if (word.matches(".*(ucl|uci|upr|upper|high).*")) {
            return share >= 1 && share <= 2 + StrictMath.exp(4 * precision);
        }
        double own = plain(row, column);
        if (word.startsWith("var")) {
            return isNear(Math.sqrt(share / cells.peek(row, estimate)), precision) || isNear(Math.sqrt(own), precision);
        }
        return Spellings.names(word, "se")
                ? isNear(share, precision) || isNear(own, precision)
                : share >= 0 && share <= 2 + StrictMath.exp(4 * precision);
    }

    private static boolean isNear(double a, double b) {
        return a <= SLACK * b && b <= SLACK * a;
    }
}
