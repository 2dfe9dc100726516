package org.rorqual.internal.model.survey;

import org.rorqual.internal.math.Normal;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.stock.Survey;

/** Estimates of abundance beside their fitted values. */
public final class SurveyTable {
    public static final String NAME = "surveys";

    private SurveyTable() {}

    public static Table empty() {
        return Table.of(NAME, "series", "area", "year", "estimate", "cv", "lower", "upper", "q", "fitted", "residual");
    }

    /** Adds an estimate, with its lognormal 95% interval and standardised residual. */
    public static void add(Table table, Survey survey, double q, double fitted, double residual) {
        double estimate = survey.estimate();
        double factor = Elementary.exp(Normal.Z_95 * survey.cv());
        table.add(
                survey.series(),
                survey.area(),
                survey.year(),
                estimate,
                survey.cv(),
                estimate / factor,
                estimate * factor,
                q,
                fitted,
                residual);
    }
}
