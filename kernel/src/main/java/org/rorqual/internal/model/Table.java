package org.rorqual.internal.model;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A named table of results. Cells are strings, numbers or booleans; NaN marks a missing number. */
public record Table(String name, List<String> columns, List<List<Object>> rows) {
    public static Table of(String name, String... columns) {
        return of(name, List.of(columns));
    }

    public static Table of(String name, List<String> columns) {
        return new Table(name, List.copyOf(columns), new ArrayList<>());
    }

    public void add(Object... cells) {
        if (cells.length != columns.size()) {
            throw new IllegalArgumentException("table " + name + " has " + columns.size() + " columns");
        }
        rows.add(List.of(cells));
    }

    /** A copy without some columns. */
    public Table without(Set<String> dropped) {
        Table rest = of(
                name,
                columns.stream().filter(column -> !dropped.contains(column)).toList());
        records().forEach(row -> rest.add(rest.columns.stream().map(row::get).toArray()));
        return rest;
    }

    /** A view with its messages rendered. */
    public Table in(Voice voice) {
        return new Table(name, columns, new AbstractList<>() {
            @Override
            public List<Object> get(int index) {
                List<Object> row = new ArrayList<>(rows.get(index));
                row.replaceAll(cell -> cell instanceof String text ? voice.say(text) : cell);
                return row;
            }

            @Override
            public int size() {
                return rows.size();
            }
        });
    }

    /** The rows as maps from column to cell. */
    public List<Map<String, Object>> records() {
        return new AbstractList<>() {
            @Override
            public Map<String, Object> get(int index) {
                List<Object> row = rows.get(index);
                Map<String, Object> named = new LinkedHashMap<>();
                for (int i = 0; i < columns.size(); i++) {
                    named.put(columns.get(i), row.get(i));
                }
                return named;
            }

            @Override
            public int size() {
                return rows.size();
            }
        };
    }
}
