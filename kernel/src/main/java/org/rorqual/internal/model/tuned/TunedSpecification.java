package org.rorqual.internal.model.tuned;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.tuned.TunedProblem.Fitting;
import org.rorqual.internal.model.tuned.TunedProblem.LastYear;
import org.rorqual.internal.model.tuned.TunedProblem.Ratio;
import org.rorqual.internal.model.tuned.TunedProblem.Reference;
import org.rorqual.internal.model.tuned.TunedProblem.Selectivity;
import org.rorqual.internal.model.tuned.TunedProblem.Span;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.CatchAtAge;
import org.rorqual.internal.stock.IndexSeries;
import org.rorqual.internal.stock.StockData;

/**
 * The settings of a tuned VPA. Ages count from the first of the catches, and so do the years of the ratios. Other years count
 * from the last, as 0 and below, so that they move along with the data. Null marks an estimate, or a part that is left out.
 *
 * @param zeroCatch what takes the place of a catch of 0
 * @param recruitment the given numbers of the first age in the last year
 * @param carriesFAfter the share of the year after the last past which an index meets the last year's F, and not 0
 * @param fbar the ages whose mean F is reported
 */
public record TunedSpecification(
        double zeroCatch,
        boolean baranov,
        boolean plusGroup,
        List<Ratio> ratios,
        LastYear lastYear,
        @Nullable Double recruitment,
        double carriesFAfter,
        List<IndexUse> indices,
        Fitting fitting,
        Span fbar,
        Reference reference)
        implements Specification {
    /** The one fleet of its data. */
    public static final String FLEET = "all";

    /** Stands for the default years: the three latest that are allowed, or as many of them as there are. */
    public static final Span LATEST = new Span(1, 1);

    public enum Unit {
        NUMBERS("numbers"),
        BIOMASS("biomass"),
        SSB("spawning biomass");

        final String label;

        Unit(String label) {
            this.label = label;
        }
    }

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
        TunedProblem problem = new TunedBinding(this, data, notes).problem();
        return notes.placed(() -> Tuned.model(problem));
    }

    @Override
    public void listCatches(StockData data, Catches catches) {
        CatchAtAge caught = data.fleet(FLEET).atAge().getFirst();
        AgeTable weights = Objects.requireNonNull(
                data.biology().getOrDefault("catch_weights", data.biology().get("weights")));
        for (int year = caught.firstYear(); year <= caught.lastYear(); year++) {
            double[] counts = caught.counts()[year - caught.firstYear()];
            double sum = 0;
            for (int a = 0; a < counts.length; a++) {
                sum += counts[a] * weights.at(year, caught.groups().get(a).first());
            }
            catches.add(year, FLEET, sum);
        }
    }

    /** A peel keeps each estimated b, and the next year's biology. A given recruitment is that of the full data's last year. */
    @Override
    public Case peel(StockData data, int year, Map<String, Double> estimates) {
        StockData next = data.between(year + 1, year + 1).withFleets(List.of());
        List<IndexSeries> ahead = next.indices().stream()
                .filter(series -> indices.stream().anyMatch(use -> use.runsAhead && use.name.equals(series.name())))
                .toList();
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
        return new Case(with(null, held), data.upTo(year).plus(next.withIndices(ahead)));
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
                zeroCatch,
                baranov,
                plusGroup,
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
        Map<String, Map<Integer, Double>> drawn = new TreeMap<>();
        int next = 0;
        for (IndexUse use : indices) {
            List<Integer> years = List.copyOf(TunedBinding.fitted(use, data).keySet());
            for (int i = 0; i < years.size() && years.size() >= IndexUse.fewestValues(use.power); i++) {
                drawn.computeIfAbsent(use.name, _ -> new TreeMap<>())
                        .put(years.get(i), StrictMath.exp(observations[next++]));
            }
        }
        return data.withIndices(data.indices().stream()
                .map(series -> series.withValues(drawn.getOrDefault(series.name(), Map.of())))
                .toList());
    }
}
