package org.rorqual.internal.bench.calibration;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.stock.IndexSeries;
import org.rorqual.internal.stock.StockData;

/** BALEEN II has no process error, so the true stock is the bundled fit's, and only its data are drawn. */
final class BaleenTruth implements Truth {
    private final StockData recorded;
    private final IntToDoubleFunction future;
    private final Map<String, Double> values;
    private final Map<Integer, Double> totals = new HashMap<>();
    private final Map<Integer, Double> recruits = new TreeMap<>();

    BaleenTruth(StockData recorded, Fit fitted, Advice advice) {
        future = new Projected(advice, fitted, 0).deterministic();
        this.recorded = recorded;
        values = fitted.values();
        recorded.estimates()
                .forEach(each -> totals.put(each.year(), Truth.value(fitted, "total[" + each.year() + "]")));
        if (values.containsKey("sigma")) {
            Truth.table(fitted, "recruitment-series")
                    .forEach(row -> recruits.put((int) Truth.number(row, "year"), Truth.number(row, "fitted")));
        }
    }

    @Override
    public Drawn draw(RandomGenerator random) {
        Map<Integer, Double> series = new TreeMap<>(recruits);
        series.replaceAll((_, number) -> number + Truth.of(values, "sigma") * random.nextGaussian());
        List<IndexSeries> indices =
                recorded.indices().stream().map(each -> each.withValues(series)).toList();
        return new Drawn(
                recorded.withIndices(indices)
                        .withEstimates(recorded.estimates().stream()
                                .map(each -> each.of(Truth.of(totals, each.year())
                                        * Truth.lognormal(random, each.survey().cv())))
                                .toList()),
                values,
                future);
    }
}
