package org.rorqual.internal.report.text;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import org.rorqual.internal.result.Json;

/** Rounds the numbers of tables that give no errors to round them by. */
public final class Rounding {
    private Rounding() {}

    /** A log likelihood, or a part or difference of one. */
    public static Numeral likelihood(double value) {
        return Numeral.toPlaces(value, 2);
    }

    /** Takes what writes a number of a column. */
    public static List<Map<String, Object>> by(
            List<Map<String, Object>> rows, BiFunction<String, Double, Numeral> format) {
        return rows.stream()
                .map(row -> {
                    Map<String, Object> copy = new LinkedHashMap<>(row);
                    copy.replaceAll((key, cell) -> cell instanceof Double number ? format.apply(key, number) : cell);
                    return copy;
                })
                .toList();
    }

    /** Each number to three digits. */
    public static List<Map<String, Object>> byCell(List<Map<String, Object>> rows) {
        return by(rows, (key, value) -> isLikelihood(key) ? likelihood(value) : Numeral.of(value));
    }

    /** Each column to the place of its largest number's third digit. */
    public static List<Map<String, Object>> byColumn(List<Map<String, Object>> rows) {
        Map<String, DoubleFunction<Numeral>> formats = new HashMap<>();
        return by(
                rows,
                (key, value) -> formats.computeIfAbsent(
                                key,
                                _ -> isLikelihood(key)
                                        ? Rounding::likelihood
                                        : Numeral.alike(
                                                rows.stream().mapToDouble(row -> Json.asNumber(row.get(key))), 3))
                        .apply(value));
    }

    private static boolean isLikelihood(String column) {
        return column.matches("(?i)objective|(delta_)?aicc?");
    }
}
