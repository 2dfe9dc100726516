package org.rorqual.internal.bench.calibration;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.stock.StockData;

/** Draws stocks like a bundled one, and data of them. None calls a model's own {@code simulate}. */
interface Truth {
    /**
     * The data, and the true values by the names under which a fit reports them.
     *
     * @param future by year, the SSB or depletion under the last option of the model file
     */
    record Drawn(StockData data, Map<String, Double> values, IntToDoubleFunction future) {}

    Drawn draw(RandomGenerator random);

    /** The rows of one of a fit's own tables. */
    static List<Map<String, Object>> table(Fit fitted, String name) {
        return fitted.refitter().capabilities.tabulated().orElseThrow().tables().stream()
                .filter(table -> table.name().equals(name))
                .findFirst()
                .orElseThrow()
                .records();
    }

    static double number(Map<String, Object> row, String column) {
        return ((Number) row.getOrDefault(column, Double.NaN)).doubleValue();
    }

    static double value(Fit fitted, String name) {
        return fitted.refitter().value(fitted.formulation().catalog().find(name));
    }

    static <K> double of(Map<K, Double> values, K key) {
        return Objects.requireNonNull(values.get(key), key::toString);
    }

    static double lognormal(RandomGenerator random, double sd) {
        return StrictMath.exp(sd * random.nextGaussian());
    }
}
