package org.rorqual.internal.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** A table of a result, by columns. */
public record Rows(List<Map<String, Object>> rows) {
    /** The table; empty if the result has none of that name. */
    public static Rows of(Outcome result, String name) {
        return new Rows(result.tableNames().contains(name) ? result.table(name) : List.of());
    }

    public boolean isEmpty() {
        return rows.isEmpty();
    }

    public List<String> columns() {
        return List.copyOf(rows.getFirst().keySet());
    }

    public double[] get(String column) {
        return rows.stream().mapToDouble(row -> Json.asNumber(row.get(column))).toArray();
    }

    /** Several columns in one pass, for a long table whose rows are made as they are read. */
    public Map<String, double[]> columns(List<String> names) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        names.forEach(name -> columns.put(name, new double[rows.size()]));
        for (int i = 0; i < rows.size(); i++) {
            int index = i;
            Map<String, Object> row = rows.get(i);
            columns.forEach((name, values) -> values[index] = Json.asNumber(row.get(name)));
        }
        return columns;
    }

    /** One column over another. */
    public double[] ratio(String above, String below) {
        return rows.stream()
                .mapToDouble(row -> Json.asNumber(row.get(above)) / Json.asNumber(row.get(below)))
                .toArray();
    }

    /** The rows for each value of a column, in order of appearance. */
    public Map<String, Rows> by(String column) {
        return rows.stream()
                .collect(Collectors.groupingBy(
                        row -> Digest.text(row.get(column)),
                        LinkedHashMap::new,
                        Collectors.collectingAndThen(Collectors.toList(), Rows::new)));
    }
}
