package org.rorqual.internal.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.math3.special.Erf;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.text.Numeral;

/**
 * Tests one-step-ahead residuals r, which in a sound model are independent standard normals. So then are a fleet's
 * {@code sum(r) / sqrt(n)} and, nearly, its {@code sum(r[a] r[a + 1]) / sqrt(pairs)} over the neighbouring ages of each year.
 */
record ResidualTests(Rows rows) {
    /** Of each of the three tests, shared among its fleets or residuals. */
    private static final double SIGNIFICANCE = 0.01;

    static Optional<ResidualTests> among(List<Table> tables) {
        return Optional.of(Rows.among(tables, "observations").where("residual", Double::isFinite))
                .filter(rows -> !rows.isEmpty())
                .map(ResidualTests::new);
    }

    private static boolean isRare(double z, int tests) {
        return Erf.erfc(Math.abs(z) / Math.sqrt(2)) < SIGNIFICANCE / tests;
    }

    List<String> faults() {
        List<String> faults = new ArrayList<>();
        Map<String, Rows> fleets = rows.by("fleet");
        fleets.forEach((fleet, own) -> {
            double sum = Arrays.stream(own.get("residual")).sum();
            if (isRare(sum / Math.sqrt(own.rows().size()), fleets.size())) {
                faults.add(fleet + " has a mean residual of "
                        + Numeral.toPlaces(sum / own.rows().size(), 2));
            }
            double products = 0;
            int pairs = 0;
            for (Rows year : own.by("year").values()) {
                double[] r = year.get("residual");
                for (int a = 1; a < r.length; a++, pairs++) {
                    products += r[a - 1] * r[a];
                }
            }
            if (isRare(products / Math.sqrt(pairs), fleets.size())) {
                faults.add("within a year, the ages of " + fleet + " have a correlation of "
                        + Numeral.toPlaces(Math.clamp(products / pairs, -1, 1), 2) + " that the model lacks");
            }
        });
        rows.where("residual", r -> isRare(r, rows.rows().size())).rows().stream()
                .map(row -> Checks.label(row) + " has a residual of "
                        + Numeral.toPlaces(Rows.number(row, "residual"), 1) + " in " + Rows.text(row, "year"))
                .forEach(faults::add);
        return faults;
    }
}
