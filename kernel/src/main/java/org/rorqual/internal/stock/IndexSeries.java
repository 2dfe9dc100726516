package org.rorqual.internal.stock;

import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * An index by year.
 *
 * @param place where it was read, for messages
 * @param values all above 0
 * @param tables those that it has of its own, by age and year
 */
public record IndexSeries(
        String name,
        String place,
        NavigableMap<Integer, Double> values,
        NavigableMap<Integer, Double> cvs,
        Map<Own, AgeTable> tables) {
    public enum Own {
        WEIGHTS("weights"),
        SELECTIVITY("a selectivity"),
        PARTIAL_CATCHES("partial catches");

        public final String words;

        Own(String words) {
            this.words = words;
        }
    }

    public IndexSeries {
        values = Collections.unmodifiableNavigableMap(new TreeMap<>(values));
        cvs = Collections.unmodifiableNavigableMap(new TreeMap<>(cvs));
        tables = Collections.unmodifiableMap(new TreeMap<>(tables));
    }

    /** One with values alone. */
    public static IndexSeries of(String name, String place, Map<Integer, Double> values) {
        return new IndexSeries(name, place, new TreeMap<>(values), new TreeMap<>(), Map.of());
    }

    public IndexSeries withValues(Map<Integer, Double> others) {
        return new IndexSeries(name, place, new TreeMap<>(others), cvs, tables);
    }

    public IndexSeries between(int first, int last) {
        Map<Own, AgeTable> cut = new TreeMap<>(tables);
        cut.replaceAll((_, table) -> table.between(first, last));
        return new IndexSeries(
                name, place, values.subMap(first, true, last, true), cvs.subMap(first, true, last, true), cut);
    }

    IndexSeries plus(IndexSeries later) {
        var allValues = new TreeMap<>(values);
        var allCvs = new TreeMap<>(cvs);
        var allTables = new TreeMap<>(tables);
        allValues.putAll(later.values);
        allCvs.putAll(later.cvs);
        later.tables.forEach((own, table) -> allTables.merge(own, table, AgeTable::plus));
        return new IndexSeries(name, place, allValues, allCvs, allTables);
    }
}
