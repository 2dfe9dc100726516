package org.rorqual.internal.stock;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/**
 * A fish stock as it was observed, before any model has seen it. Immutable.
 *
 * @param source of the catches, for messages
 * @param catches in numbers, with NaN where one is missing or known only in part
 * @param surveys in the order of the files. They may start before the catches, and end after them
 * @param biology whole over the years of the catches. Another year has NaN where it has no value of its own
 */
public record FishStock(
        String source, AgeTable catches, boolean plusGroup, List<FishSurvey> surveys, Map<Trait, AgeTable> biology) {
    public FishStock {
        surveys = List.copyOf(surveys);
        biology = Collections.unmodifiableMap(new TreeMap<>(biology));
    }

    public Span ages() {
        return catches.ages();
    }

    /** Those of the catches. */
    public Span years() {
        return catches.years();
    }

    /** The catch has the stock's weights unless it has its own. NaN where there is no value. */
    public double own(Trait trait, int year, int age) {
        AgeTable table = biology.get(trait);
        return table != null
                ? table.at(year, age)
                : trait == Trait.CATCH_WEIGHTS ? own(Trait.WEIGHTS, year, age) : Double.NaN;
    }

    /** The same, where a year outside the catches that has no value takes that of the nearest year with one. */
    public double nearest(Trait trait, int year, int age) {
        double own = own(trait, year, age);
        return own >= 0 || years().has(year) ? own : nearest(trait, year < years().first() ? year + 1 : year - 1, age);
    }

    /** The columns of all its surveys. */
    public List<IndexSeries> indices() {
        return surveys.stream()
                .flatMap(survey -> survey.columns().stream())
                .map(FishSurvey.Column::index)
                .toList();
    }

    public Optional<IndexSeries> index(String name) {
        for (FishSurvey survey : surveys) {
            for (FishSurvey.Column column : survey.columns()) {
                if (column.index().name().equals(name)) {
                    return Optional.of(column.index());
                }
            }
        }
        return Optional.empty();
    }

    public FishStock withCatches(AgeTable others) {
        return new FishStock(source, others, plusGroup, surveys, biology);
    }

    public FishStock withSurveys(List<FishSurvey> others) {
        return new FishStock(source, catches, plusGroup, others, biology);
    }

    /** Changes each column of each survey. */
    public FishStock withIndices(UnaryOperator<IndexSeries> change) {
        return withSurveys(surveys.stream()
                .map(survey -> survey.with(survey.years(), column -> change.apply(column.index())))
                .toList());
    }

    public FishStock withBiology(BiFunction<Trait, AgeTable, AgeTable> change) {
        Map<Trait, AgeTable> other = new TreeMap<>(biology);
        other.replaceAll(change);
        return new FishStock(source, catches, plusGroup, surveys, other);
    }

    public FishStock between(int first, int last) {
        return withCatches(catches.between(first, last))
                .withSurveys(surveys.stream()
                        .map(survey -> survey.between(first, last))
                        .toList())
                .withBiology((_, table) -> table.between(first, last));
    }

    FishStock plus(FishStock later) {
        return withCatches(catches.plus(later.catches))
                .withSurveys(StockData.merged(surveys, later.surveys, FishSurvey::name, FishSurvey::plus))
                .withBiology((trait, table) -> table.plus(later.biology.getOrDefault(trait, table)));
    }

    /** Takes the name of one column, or else of a whole survey. */
    FishStock without(String name) {
        boolean whole = index(name).isEmpty();
        return withSurveys(surveys.stream()
                .filter(survey -> !(whole && survey.name().equals(name)))
                .map(survey -> survey.withColumns(
                        survey.years(),
                        survey.columns().stream()
                                .filter(column -> !column.index().name().equals(name))))
                .filter(survey -> !survey.columns().isEmpty())
                .toList());
    }

    /** The survey that has a column of some name. */
    public FishSurvey surveyOf(String index) {
        return surveys.stream()
                .filter(survey -> survey.columns().stream()
                        .anyMatch(column -> column.index().name().equals(index)))
                .findFirst()
                .orElseThrow();
    }
}
