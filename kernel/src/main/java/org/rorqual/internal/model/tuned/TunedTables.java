package org.rorqual.internal.model.tuned;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.capability.Tabulated;
import org.rorqual.internal.simd.Backcast.Row;
import org.rorqual.internal.simd.Elementary;

/** N and F at age, the fit to each index, recruits beside their parents, and the curves per recruit. */
record TunedTables(
        TunedProblem problem, Stock stock, Indices indices, Summaries summaries, ReferencePoints referencePoints)
        implements Tabulated {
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
        Table pairs = Table.of("ssb-recruits", "year", "SSB", "recruits");
        for (int y = 0; y + problem.firstAge() <= stock.last; y++) {
            pairs.add(problem.firstYear() + y, summaries.spawningBiomass(y, 0), stock.n(0, y + problem.firstAge()));
        }
        return Stream.of(
                        atAge("numbers-at-age", Row::n),
                        atAge("f-at-age", Row::f),
                        atAge("catch-at-age", Row::catches),
                        fits(),
                        summary,
                        pairs,
                        referencePoints.curves())
                .filter(table -> !table.rows().isEmpty())
                .toList();
    }

    private Table atAge(String name, Function<Row, double[]> values) {
        Table table = Table.of(
                name,
                Stream.concat(
                                Stream.of("year"),
                                IntStream.range(0, stock.ages).mapToObj(a -> "age" + (problem.firstAge() + a)))
                        .toList());
        IntStream.rangeClosed(0, stock.last)
                .forEach(y -> table.add(Stream.concat(
                                Stream.of(problem.firstYear() + y),
                                Arrays.stream(stock.rows).map(row -> values.apply(row)[y]))
                        .toArray()));
        return table;
    }
}
