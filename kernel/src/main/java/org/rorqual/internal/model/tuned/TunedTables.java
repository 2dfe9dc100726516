package org.rorqual.internal.model.tuned;

import java.util.List;
import java.util.Set;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.capability.Tabulated;
import org.rorqual.internal.model.fish.FishOutputs;
import org.rorqual.internal.simd.Elementary;

/** The fit to each index, among the tables of every fish model. */
record TunedTables(TunedProblem problem, Indices indices, FishOutputs outputs) implements Tabulated {
    private static final String INDICES = "indices";
    private static final String INDEX_FIT = "index-fit";

    @Override
    public Set<String> summaryTables() {
        return Set.of(INDEX_FIT);
    }

    @Override
    public Set<String> dataTables() {
        return Set.of(INDICES);
    }

    Table fits() {
        Table fits = Table.of(INDICES, "series", "year", "estimate", "fitted", "residual");
        for (int i = 0; i < indices.all.length; i++) {
            Regression own = indices.all[i];
            for (int y : own.years) {
                fits.add(
                        own.index.name(),
                        problem.firstYear() + y,
                        own.value(y),
                        Elementary.exp(own.logIndex[y] - own.residual[y]),
                        own.residual[y] / (own.scale(y) * indices.sigmaOf(i)));
            }
        }
        return fits;
    }

    @Override
    public List<Table> tables() {
        Table summary = Table.of(INDEX_FIT, "index", "values", "sigma", "lag_1_correlation");
        for (int i = 0; i < indices.all.length; i++) {
            Regression own = indices.all[i];
            double products = 0;
            for (int y : own.years) {

                products += y > 0 && own.index.values()[y - 1] > 0
                        ? own.residual[y] * own.residual[y - 1] / (own.scale(y) * own.scale(y - 1))
                        : 0;
            }
            summary.add(
                    own.index.name(),
                    own.years.length,
                    Math.sqrt(own.squares / own.years.length),
                    products / own.squares);
        }
        return outputs.tables(problem.years(), fits(), summary);
    }
}
