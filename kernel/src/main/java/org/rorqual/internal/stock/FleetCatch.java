package org.rorqual.internal.stock;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What one fleet has caught: by age, or by year and sex. Its tables add up.
 *
 * @param numbersAged by year, where they are fewer or more than the catch
 */
public record FleetCatch(
        String name, List<CatchAtAge> atAge, List<YearlyCatch> yearly, Map<Integer, Double> numbersAged) {
    public FleetCatch {
        atAge = List.copyOf(atAge);
        yearly = List.copyOf(yearly);
        numbersAged = Map.copyOf(numbersAged);
    }

    FleetCatch between(int first, int last) {
        return new FleetCatch(
                name,
                atAge.stream().map(table -> table.between(first, last)).toList(),
                yearly.stream()
                        .filter(row -> row.year() >= first && row.year() <= last)
                        .toList(),
                new TreeMap<>(numbersAged).subMap(first, true, last, true));
    }

    /** The animals of all ages and both sexes, in those of some years that have a record. */
    public NavigableMap<Integer, Double> totals(int first, int last) {
        NavigableMap<Integer, Double> totals = new TreeMap<>();
        atAge.forEach(table -> IntStream.rangeClosed(table.firstYear(), table.lastYear())
                .forEach(year -> totals.merge(year, table.total(year), Double::sum)));
        yearly.forEach(row -> totals.merge(row.year(), row.females() + row.males() + row.unsexed(), Double::sum));
        totals.keySet().removeIf(year -> year < first || year > last);
        return totals;
    }

    /** A later table joins the one that it goes on from, if there is one. */
    FleetCatch plus(FleetCatch later) {
        List<CatchAtAge> tables = new ArrayList<>(atAge);
        for (CatchAtAge next : later.atAge) {
            tables.stream()
                    .filter(table -> table.isFollowedBy(next))
                    .findFirst()
                    .ifPresentOrElse(
                            table -> tables.set(tables.indexOf(table), table.plus(next)), () -> tables.add(next));
        }
        Map<Integer, Double> aged = new TreeMap<>(numbersAged);
        aged.putAll(later.numbersAged);
        return new FleetCatch(
                name,
                tables,
                Stream.concat(yearly.stream(), later.yearly.stream()).toList(),
                aged);
    }
}
