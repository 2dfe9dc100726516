package org.rorqual.internal.model;

import java.util.List;
import org.rorqual.internal.simd.Elementary;

/** One abundance estimate with its sampling CV. */
public record Survey(String series, String area, int year, double estimate, double cv) {
    /** The normal quantile of a two-sided 95% interval. */
    public static final double Z_95 = 1.959963984540054;

    /** The name of the {@link #table}. */
    public static final String TABLE = "surveys";

    /** How many estimates there are, and over which years. */
    public static String describe(List<Survey> surveys) {
        var years = surveys.stream().mapToInt(Survey::year).summaryStatistics();
        return surveys.size() + " estimates, " + years.getMin() + "-" + years.getMax();
    }

    /** Equal for two sets of the same estimates, in whatever order and series. */
    public static String fingerprint(List<Survey> surveys) {
        return surveys.stream()
                .map(survey -> survey.year + " " + survey.estimate + " " + survey.cv)
                .sorted()
                .toList()
                .toString();
    }

    /** An empty table of estimates beside their fitted values. */
    public static Table table() {
        return Table.of(TABLE, "series", "area", "year", "estimate", "cv", "lower", "upper", "q", "fitted", "residual");
    }

    /** Adds this estimate to such a table, with its lognormal 95% interval and standardised residual. */
    public void tabulate(Table table, double q, double fitted, double residual) {
        double factor = Elementary.exp(Z_95 * cv);
        table.add(series, area, year, estimate, cv, estimate / factor, estimate * factor, q, fitted, residual);
    }
}
