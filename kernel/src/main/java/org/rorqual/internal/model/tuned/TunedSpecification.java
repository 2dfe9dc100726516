package org.rorqual.internal.model.tuned;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fishery.Reference;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.tuned.TunedProblem.Fitting;
import org.rorqual.internal.model.tuned.TunedProblem.LastYear;
import org.rorqual.internal.model.tuned.TunedProblem.Ratio;
import org.rorqual.internal.model.tuned.TunedProblem.Selectivity;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.FishSurvey.Unit;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.stock.Trait;

/**
 * The settings of a tuned VPA. Ages count from the first of the catches, and so do the years of the ratios. Other years count
 * from the last, as 0 and below, so that they move along with the data. Null marks an estimate, or a part that is left out.
 *
 * @param filled what takes the place of a catch that is missing or 0, where this has a value above 0
 * @param zeroCatch what takes the place of any other
 * @param recruitment the given numbers of the first age in the last year
 * @param carriesFAfter the share of the year after the last past which an index meets the last year's F, and not 0
 * @param fbar the ages whose mean F is reported
 */
public record TunedSpecification(
        AgeTable filled,
        double zeroCatch,
        boolean baranov,
        List<Ratio> ratios,
        LastYear lastYear,
        @Nullable Double recruitment,
        double carriesFAfter,
        List<IndexUse> indices,
        Fitting fitting,
        Span fbar,
        Reference reference)
        implements Specification {
    /**
     * How one index is fitted.
     *
     * @param timing the share of the year that has passed; null for the year's mean
     * @param cv for every year: NaN for none, and null for the index's own
     * @param runsAhead whether it has a value in the year after the catches, and so keeps one in a peel
     * @param group of the indices that share a sigma
     */
    public record IndexUse(
            String name,
            Span ages,
            Unit unit,
            Selectivity selectivity,
            @Nullable Double timing,
            @Nullable Double power,
            @Nullable Double cv,
            double weight,
            boolean runsAhead,
            String group) {
        /** The fewest values that say anything beyond the index's own q and b. */
        public static int fewestValues(@Nullable Double power) {
            return power == null ? 3 : 2;
        }

        public static String whyTooFew(@Nullable Double power) {
            return "it has too few values in the fitted years to say anything beyond its own q"
                    + (power == null ? " and b" : "");
        }
    }

    @Override
    public StockModel bind(StockData data, Notes notes, Fits fits) {
        TunedProblem problem = new TunedBinding(this, data.fish().orElseThrow(), notes).problem();
        return notes.placed(() -> Tuned.model(problem));
    }

    /** A catch before {@link #zeroCatch} takes the place of a 0. */
    double caught(FishStock stock, int year, int age) {
        double observed = stock.catches().at(year, age);
        return observed > 0 ? observed : filled.at(year, age) > 0 ? filled.at(year, age) : 0;
    }

    @Override
    public void listCatches(StockData data, Catches catches) {
        FishStock stock = data.fish().orElseThrow();
        for (int year : stock.years().stream().toArray()) {
            double sum = 0;
            for (int age : stock.ages().stream().toArray()) {
                sum += caught(stock, year, age) * stock.own(Trait.CATCH_WEIGHTS, year, age);
            }
            catches.add(year, "all", sum);
        }
    }

    /** Each age of a survey is an index of its own here. */
    @Override
    public List<String> series(StockData data) {
        return indices.stream().map(IndexUse::name).toList();
    }

    /** A peel keeps each estimated b, and the next year's biology. A given recruitment is that of the full data's last year. */
    @Override
    public Case peel(StockData data, int year, Map<String, Double> estimates) {
        FishStock stock = data.fish().orElseThrow().between(0, year + 1);
        List<String> ahead =
                indices.stream().filter(IndexUse::runsAhead).map(IndexUse::name).toList();
        List<IndexUse> held = indices.stream()
                .map(use -> new IndexUse(
                        use.name,
                        use.ages,
                        use.unit,
                        use.selectivity,
                        use.timing,
                        use.power == null ? estimates.get("b." + use.name) : use.power,
                        use.cv,
                        use.weight,
                        use.runsAhead,
                        use.group))
                .toList();
        return new Case(
                with(null, held),
                StockData.of(stock.withCatches(stock.catches().between(0, year))
                        .withIndices(series -> ahead.contains(series.name()) ? series : series.between(0, year))));
    }

    @Override
    public Case without(StockData data, String series) {
        return new Case(
                with(
                        recruitment,
                        indices.stream().filter(use -> !use.name.equals(series)).toList()),
                data.without(series));
    }

    TunedSpecification with(@Nullable Double lastRecruitment, List<IndexUse> uses) {
        return new TunedSpecification(
                filled,
                zeroCatch,
                baranov,
                ratios,
                lastYear,
                lastRecruitment,
                carriesFAfter,
                uses,
                fitting,
                fbar,
                reference);
    }

    /** The observations are the logs of the values, index by index. */
    @Override
    public StockData observed(StockData data, double[] observations) {
        FishStock stock = data.fish().orElseThrow();
        Map<String, Map<Integer, Double>> drawn = new TreeMap<>();
        int next = 0;
        for (IndexUse use : indices) {
            List<Integer> years = List.copyOf(TunedBinding.fitted(use, stock).keySet());
            for (int i = 0; i < years.size() && years.size() >= IndexUse.fewestValues(use.power); i++) {
                drawn.computeIfAbsent(use.name, _ -> new TreeMap<>())
                        .put(years.get(i), StrictMath.exp(observations[next++]));
            }
        }
        return StockData.of(
                stock.withIndices(series -> series.withValues(drawn.getOrDefault(series.name(), Map.of()))));
    }
}
