package org.rorqual.internal.report;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Mapper;
import org.rorqual.internal.result.Outcome;

/** A table of a result. To ask for a column that it lacks is a fault, and never gives NaN. */
public record Rows(List<Map<String, Object>> rows) {
    public static final Rows NONE = new Rows(List.of());

    /** The table; empty if the result has none of that name. */
    public static Rows of(Outcome result, String name) {
        return result.tableNames().contains(name) ? new Rows(result.table(name)) : NONE;
    }

    /** One of some tables; empty if none has that name. */
    public static Rows among(List<Table> tables, String name) {
        return tables.stream()
                .filter(table -> table.name().equals(name))
                .findFirst()
                .map(table -> new Rows(table.records()))
                .orElse(NONE);
    }

    private static Object cell(Map<String, Object> row, String column) {
        return Objects.requireNonNull(row.get(column), () -> "no column '" + column + "' among " + row.keySet());
    }

    public static double number(Map<String, Object> row, String column) {
        return Json.asNumber(cell(row, column));
    }

    public static String text(Map<String, Object> row, String column) {
        return Digest.text(cell(row, column));
    }

    public boolean isEmpty() {
        return rows.isEmpty();
    }

    public List<String> columns() {
        return List.copyOf(rows.getFirst().keySet());
    }

    public boolean has(String column) {
        return !isEmpty() && rows.getFirst().containsKey(column);
    }

    /** Whether it has the column, with a finite number in it. */
    public boolean hasNumbers(String column) {
        return has(column) && Arrays.stream(get(column)).anyMatch(Double::isFinite);
    }

    public double[] get(String column) {
        return rows.stream().mapToDouble(row -> number(row, column)).toArray();
    }

    /** Several columns in one pass, for a long table whose rows are made as they are read. */
    public Map<String, double[]> columns(List<String> names) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        names.forEach(name -> columns.put(name, new double[rows.size()]));
        for (int i = 0; i < rows.size(); i++) {
            int index = i;
            Map<String, Object> row = rows.get(i);
            columns.forEach((name, values) -> values[index] = number(row, name));
        }
        return columns;
    }

    /** One column over another. */
    public double[] ratio(String above, String below) {
        return rows.stream()
                .mapToDouble(row -> number(row, above) / number(row, below))
                .toArray();
    }

    public Rows where(String column, DoublePredicate test) {
        return new Rows(
                rows.stream().filter(row -> test.test(number(row, column))).toList());
    }

    /** The rows of the first so many values of a column, in a table that keeps each value's rows together. */
    public Rows firstOf(String column, int most) {
        Set<String> seen = new HashSet<>();
        return new Rows(rows.stream()
                .takeWhile(row -> !seen.add(text(row, column)) || seen.size() <= most)
                .toList());
    }

    /** The rows for each value of a column, in order of appearance. */
    public Map<String, Rows> by(String column) {
        return rows.stream()
                .collect(Collectors.groupingBy(
                        row -> text(row, column),
                        LinkedHashMap::new,
                        Collectors.collectingAndThen(Collectors.toList(), Rows::new)));
    }

    /** The rows as records, by their column {@code name}. */
    public <T extends Record> Map<String, T> named(Class<T> type) {
        Map<String, T> named = new LinkedHashMap<>();
        rows.forEach(row -> named.put(text(row, "name"), Mapper.read(type, row)));
        return named;
    }
}
