package org.rorqual.internal.stock;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * All that is known of a stock. Immutable. Each model takes the parts that it has a use for.
 *
 * @param estimates of abundance
 * @param indices such as a whale stock's series of recruits
 * @param samples of ages. A fleet without any is taken to have been aged in proportion to its catch at age
 * @param pairs animals read twice. They have no year, and go with any data that are not cut at their start
 * @param biology of a whale stock, by the key that names each table in a model file
 * @param fish all that is known of a fish stock, which has none of the other parts
 */
public record StockData(
        List<FleetCatch> fleets,
        List<Abundance> estimates,
        List<IndexSeries> indices,
        List<AgeSample> samples,
        List<AgePair> pairs,
        Map<String, AgeTable> biology,
        Optional<FishStock> fish) {
    public static final StockData EMPTY =
            new StockData(List.of(), List.of(), List.of(), List.of(), List.of(), Map.of(), Optional.empty());

    public StockData {
        fleets = List.copyOf(fleets);
        estimates = List.copyOf(estimates);
        indices = List.copyOf(indices);
        samples = List.copyOf(samples);
        pairs = List.copyOf(pairs);
        biology = Collections.unmodifiableMap(new TreeMap<>(biology));
    }

    public static StockData of(FishStock fish) {
        return new StockData(List.of(), List.of(), List.of(), List.of(), List.of(), Map.of(), Optional.of(fish));
    }

    /** The data of some years. A fleet or an index that has none there stays, empty. */
    public StockData between(int first, int last) {
        Map<String, AgeTable> cut = new TreeMap<>(biology);
        cut.replaceAll((_, table) -> table.between(first, last));
        return new StockData(
                fleets.stream().map(fleet -> fleet.between(first, last)).toList(),
                estimates.stream()
                        .filter(each -> each.year() >= first && each.year() <= last)
                        .toList(),
                indices.stream().map(index -> index.between(first, last)).toList(),
                samples.stream()
                        .filter(each -> each.year() >= first && each.year() <= last)
                        .toList(),
                first == 0 ? pairs : List.of(),
                cut,
                fish.map(stock -> stock.between(first, last)));
    }

    public StockData upTo(int year) {
        return between(0, year);
    }

    /** These data with those of later years. Fleets, indices and biology are matched by name. */
    public StockData plus(StockData later) {
        Map<String, AgeTable> both = new TreeMap<>(biology);
        later.biology.forEach((key, table) -> both.merge(key, table, AgeTable::plus));
        return new StockData(
                merged(fleets, later.fleets, FleetCatch::name, FleetCatch::plus),
                Stream.concat(estimates.stream(), later.estimates.stream())
                        .sorted(Abundance.ORDER)
                        .toList(),
                merged(indices, later.indices, IndexSeries::name, IndexSeries::plus),
                Stream.concat(samples.stream(), later.samples.stream()).toList(),
                Stream.concat(pairs.stream(), later.pairs.stream()).toList(),
                both,
                Stream.concat(fish.stream(), later.fish.stream()).reduce(FishStock::plus));
    }

    static <T> List<T> merged(List<T> own, List<T> later, Function<T, String> name, BinaryOperator<T> plus) {
        Map<String, T> byName = new LinkedHashMap<>();
        Stream.concat(own.stream(), later.stream()).forEach(each -> byName.merge(name.apply(each), each, plus));
        return new ArrayList<>(byName.values());
    }

    /** The names of the series of estimates, of the indices that have values, and of a fish stock's surveys. */
    public List<String> series() {
        return Stream.of(
                        estimates.stream().map(each -> each.survey().series()),
                        fish.stream().flatMap(stock -> stock.surveys().stream()).map(FishSurvey::name),
                        indices.stream()
                                .filter(index -> !index.values().isEmpty())
                                .map(IndexSeries::name))
                .flatMap(names -> names)
                .distinct()
                .toList();
    }

    public StockData without(String series) {
        return fish.map(stock -> of(stock.without(series)))
                .orElse(this)
                .withEstimates(estimates.stream()
                        .filter(each -> !each.survey().series().equals(series))
                        .toList())
                .withIndices(indices.stream()
                        .filter(index -> !index.name().equals(series))
                        .toList());
    }

    public FleetCatch fleet(String name) {
        return fleets.stream()
                .filter(fleet -> fleet.name().equals(name))
                .findFirst()
                .orElseGet(() -> new FleetCatch(name, List.of(), List.of(), Map.of()));
    }

    public Optional<IndexSeries> index(String name) {
        return indices.stream().filter(index -> index.name().equals(name)).findFirst();
    }

    public StockData withFleets(List<FleetCatch> others) {
        return new StockData(others, estimates, indices, samples, pairs, biology, fish);
    }

    public StockData withEstimates(List<Abundance> others) {
        return new StockData(fleets, others, indices, samples, pairs, biology, fish);
    }

    public StockData withIndices(List<IndexSeries> others) {
        return new StockData(fleets, estimates, others, samples, pairs, biology, fish);
    }

    public StockData withSamples(List<AgeSample> others) {
        return new StockData(fleets, estimates, indices, others, pairs, biology, fish);
    }

    public StockData withPairs(List<AgePair> others) {
        return new StockData(fleets, estimates, indices, samples, others, biology, fish);
    }

    public StockData withBiology(Map<String, AgeTable> other) {
        return new StockData(fleets, estimates, indices, samples, pairs, other, fish);
    }
}
