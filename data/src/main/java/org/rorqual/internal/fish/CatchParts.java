package org.rorqual.internal.fish;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData;

/** A catch that several tables make up: landings and discards, or fleets. A part has no catch before its own years or outside its ages. */
public record CatchParts(List<ByAge> numbers) {
    /** Notes, as a year and an age, where one part is missing and another is not. */
    public ByAge sum(Set<List<Integer>> partial) {
        // FLR writes a file of discards even for a stock that has none.
        List<ByAge> empty = numbers.stream()
                .filter(part -> part.all().stream().noneMatch(cell -> cell.value() > 0))
                .toList();
        empty.forEach(part -> Datum.leaveOut(part.all(), "its rows", "they have no catch"));
        // One that stops while it still matters may be a fleet that closed, or discards that are not yet estimated.
        List<ByAge> brokenOff = numbers.stream()
                .filter(part ->
                        total(List.of(part), part.lastYear()) >= Doubt.MATTERS * total(numbers, part.lastYear()))
                .toList();
        return table((year, age) -> {
            List<Datum> cells = numbers.stream()
                    .filter(part -> covers(part, year, age) && !empty.contains(part))
                    .map(part -> part.at(year, age))
                    .toList();
            List<Datum> gaps =
                    cells.stream().filter(cell -> !(cell.value() >= 0)).toList();
            double sum = cells.stream()
                    .mapToDouble(Datum::take)
                    .filter(value -> value > 0)
                    .sum();
            if (sum > 0
                    && brokenOff.stream()
                            .anyMatch(part -> year > part.lastYear()
                                    && part.at(part.lastYear(), age).value() > 0)) {
                partial.add(List.of(year, age));
            }
            if (gaps.isEmpty()) {
                return cells.isEmpty()
                        ? numbers.getFirst().at(year, age)
                        : cells.getFirst().with(sum);
            }
            // A negative catch is passed on, to be refused.
            Datum gap = gaps.stream()
                    .filter(cell -> cell.value() < 0 && !FishData.MISSING.contains(cell.value()))
                    .findFirst()
                    .orElse(gaps.getFirst().with(sum > 0 ? sum : Double.NaN));
            if (sum > 0) {
                partial.add(List.of(year, age));
            }
            return gap;
        });
    }

    /** The mean of the parts' weights by their numbers; the first part's where nothing was caught. */
    ByAge meanWeights(List<ByAge> weights) {
        return table((year, age) -> {
            double caught = 0;
            double mass = 0;
            Datum lacking = null;
            for (int i = 0; i < numbers.size(); i++) {
                double count = numbers.get(i).at(year, age).take();
                Datum weight = weights.get(i).at(year, age);
                weight.take();
                if (count > 0) {
                    caught += count;
                    mass += count * weight.value();
                    lacking = weight.value() > 0 ? lacking : weight;
                }
            }
            Datum first = weights.getFirst().at(year, age);
            return lacking != null ? lacking : caught > 0 ? first.with(mass / caught) : first;
        });
    }

    /** Of two parts, the second of which is the discards. Takes whether the first holds those too. Empty if nothing is discarded. */
    Optional<ByAge> landedShare(boolean firstIsWhole) {
        ByAge discards = numbers.getLast();
        numbers.stream().skip(firstIsWhole ? 1 : 0).forEach(part -> part.all().forEach(Datum::take));
        return Optional.of(table((year, age) -> {
                    Datum cell = discards.at(year, age);
                    double first = numbers.getFirst().at(year, age).value();
                    double discarded = covers(discards, year, age) || year > discards.lastYear() ? cell.value() : 0;
                    return cell.with(
                            first >= 0 && discarded >= 0
                                    ? 1 - discarded / (firstIsWhole ? first : first + discarded)
                                    : Double.NaN);
                }))
                .filter(_ -> discards.all().stream().anyMatch(cell -> cell.value() > 0));
    }

    private static double total(List<ByAge> parts, int year) {
        return parts.stream()
                .flatMap(part -> part.where((own, _) -> own == year).stream())
                .mapToDouble(Datum::value)
                .filter(value -> value > 0)
                .sum();
    }

    private static boolean covers(ByAge part, int year, int age) {
        return year >= part.firstYear() && year <= part.lastYear() && age >= part.firstAge() && age <= part.lastAge();
    }

    private ByAge table(BiFunction<Integer, Integer, Datum> cell) {
        var years = numbers.stream()
                .flatMapToInt(part -> IntStream.of(part.firstYear(), part.lastYear()))
                .summaryStatistics();
        var ages = numbers.stream()
                .flatMapToInt(part -> IntStream.of(part.firstAge(), part.lastAge()))
                .summaryStatistics();
        SortedMap<Integer, List<Datum>> rows = new TreeMap<>();
        IntStream.rangeClosed(years.getMin(), years.getMax())
                .forEach(year -> rows.put(
                        year,
                        IntStream.rangeClosed(ages.getMin(), ages.getMax())
                                .mapToObj(age -> cell.apply(year, age))
                                .toList()));
        return ByAge.of(numbers.stream().map(ByAge::source).collect(Collectors.joining(" and ")), ages.getMin(), rows);
    }
}
