package org.rorqual.internal.model.vpa.outputs;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.capability.Tabulated;
import org.rorqual.internal.model.survey.SurveyTable;
import org.rorqual.internal.model.vpa.Calendar;
import org.rorqual.internal.model.vpa.VpaParts;
import org.rorqual.internal.model.vpa.terms.Compositions;

/** Numbers at age, and the fit to the age compositions, the surveys and the stock-recruitment curve. */
public record VpaTables(VpaParts parts) implements Tabulated {
    @Override
    public Set<String> summaryTables() {
        return Set.of("composition-fit");
    }

    @Override
    public Set<String> dataTables() {
        return Set.of("compositions", SurveyTable.NAME);
    }

    @Override
    public List<Table> tables() {
        Table residuals = Table.of(
                "compositions", "fleet", "year", "first_age", "last_age", "aged", "observed", "predicted", "residual");
        Table summary =
                Table.of("composition-fit", "fleet", "sum_of_squares", "degrees_of_freedom", "per_degree_of_freedom");
        double allSquares = 0;
        int allCells = 0;
        for (Compositions fleet : parts.fleets) {
            double squares = addResiduals(fleet, residuals);
            int cells = fleet.sampled.length * (fleet.data.groups() - 1);
            summary.add(fleet.data.name(), squares, cells, squares / cells);
            allSquares += squares;
            allCells += cells;
        }
        summary.add("all", allSquares, allCells, allSquares / allCells);
        List<Table> tables =
                new ArrayList<>(List.of(numbersAtAge(), residuals, summary, parts.surveys.likelihood.table()));
        if (parts.recruitment != null) {
            tables.addAll(List.of(parts.recruitment.table(parts.calendar), parts.recruitment.curve()));
        }
        return tables;
    }

    private double addResiduals(Compositions fleet, Table table) {
        Calendar calendar = parts.calendar;
        double squares = 0;
        int[] edges = fleet.data.edges();
        for (int y : fleet.sampled) {
            double aged = fleet.table.aged()[y];
            for (int g = 0; g < fleet.data.groups(); g++) {
                double observed = fleet.observedShare(g, y);
                double predicted = fleet.predictedShare(g, y);
                double residual = Math.sqrt(fleet.lambda * aged / predicted) * (observed - predicted);
                squares += residual * residual;
                table.add(
                        fleet.data.name(),
                        calendar.year(fleet.data.first() + y),
                        edges[g] * calendar.step() + 1,
                        edges[g + 1] * calendar.step(),
                        aged,
                        observed,
                        predicted,
                        residual);
            }
        }
        return squares;
    }

    private Table numbersAtAge() {
        Calendar calendar = parts.calendar;
        List<String> columns = new ArrayList<>(List.of("year"));
        calendar.ageLabels().forEach(age -> columns.add("age" + age));
        Table table = Table.of("numbers-at-age", columns);
        for (int y = 0; y < calendar.years(); y++) {
            Object[] row = new Object[columns.size()];
            row[0] = calendar.year(y);
            for (int a = 0; a < calendar.ages(); a++) {
                row[a + 1] = parts.cohorts.number(y, a);
            }
            table.add(row);
        }
        return table;
    }
}
