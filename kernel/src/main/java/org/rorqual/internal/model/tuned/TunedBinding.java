package org.rorqual.internal.model.tuned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fishery.Biology;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Specification.Notes;
import org.rorqual.internal.model.fish.RecentYears;
import org.rorqual.internal.model.tuned.TunedProblem.Fitting;
import org.rorqual.internal.model.tuned.TunedProblem.Free;
import org.rorqual.internal.model.tuned.TunedProblem.Index;
import org.rorqual.internal.model.tuned.TunedProblem.LastYear;
import org.rorqual.internal.model.tuned.TunedProblem.Link;
import org.rorqual.internal.model.tuned.TunedProblem.Selectivity;
import org.rorqual.internal.model.tuned.TunedProblem.Untuned;
import org.rorqual.internal.model.tuned.TunedProblem.Update;
import org.rorqual.internal.model.tuned.TunedSpecification.IndexUse;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.FishSurvey.Unit;
import org.rorqual.internal.stock.IndexSeries;
import org.rorqual.internal.stock.IndexSeries.Own;
import org.rorqual.internal.stock.Trait;

/** Lays a tuned VPA's settings and a stock's data out on the years and ages of its catches, and checks that they go together. */
final class TunedBinding {
    private final TunedSpecification settings;
    private final FishStock data;
    private final Notes notes;

    private final int firstYear;
    private final int firstAge;
    private final int years;
    private final int ages;

    TunedBinding(TunedSpecification settings, FishStock data, Notes notes) {
        this.settings = settings;
        this.data = data;
        this.notes = notes;
        firstYear = data.years().first();
        firstAge = data.ages().first();
        years = data.years().count();
        ages = data.ages().count();
        if (years < 3) {
            notes.problem(notes.place("catches") + " must be one table of at least 3 years");
            notes.stopAtProblems();
        }
    }

    private double caught(int a, int y) {
        return settings.caught(data, firstYear + y, firstAge + a);
    }

    /** An index's values in the years of the catches, and in the next unless it holds the first age. */
    static NavigableMap<Integer, Double> fitted(IndexUse use, FishStock data) {
        return data.index(use.name())
                .map(series -> series.values()
                        .subMap(
                                data.years().first(),
                                true,
                                data.years().last() + (use.ages().first() > 0 ? 1 : 0),
                                true))
                .orElseGet(TreeMap::new);
    }

    TunedProblem problem() {
        double[][] catches = catches();
        for (Trait trait : data.biology().keySet()) {
            data.years().stream()
                    .filter(year -> data.ages().stream().anyMatch(age -> Double.isNaN(data.own(trait, year, age))))
                    .forEach(year -> notes.problem(notes.place(trait.key) + " has no value for " + year));
        }
        Biology biology = Biology.of(data, data.years());
        notes.stopAtProblems();
        var recent = new RecentYears(years, notes);
        LastYear lastYear = switch (settings.lastYear()) {
            case Free free -> free;
            case Update update ->
                new Update(
                        recent.of(update.reference(), 1, "last_f", "reference_years"), update.least(), update.most());
            case Untuned untuned -> new Untuned(recent.of(untuned.reference(), 1, "last_f", "reference_years"));
        };
        List<Index> indices = new ArrayList<>();
        for (IndexUse use : settings.indices()) {
            if (fitted(use, data).size() >= IndexUse.fewestValues(use.power())) {
                indices.add(index(use, data.index(use.name()).orElseThrow(), catches, biology));
            } else {
                notes.raise(Doubt.assumed(
                        data.index(use.name()).map(IndexSeries::place).orElse(notes.place("indices")) + ": index "
                                + use.name() + " is left out, since " + IndexUse.whyTooFew(use.power()) + "."));
            }
        }
        if (!(lastYear instanceof Untuned) && indices.isEmpty()) {
            notes.problem(
                    notes.place("index_values")
                            + " gives no index that can be used, so nothing tunes the last year's F; give one, or set last_f.rule = \"untuned\"");
        }
        Fitting fitting = settings.fitting();
        warnOfFewValues(indices, fitting);
        var problem = new TunedProblem(
                firstYear,
                firstAge,
                catches,
                biology,
                settings.baranov(),
                data.plusGroup(),
                settings.ratios().stream()
                        .filter(ratio -> ratio.firstYear() < years)
                        .toList(),
                lastYear,
                settings.recruitment(),
                settings.carriesFAfter(),
                indices,
                fitting.with(
                        link(fitting.recruitmentLink(), "recruitment_link", false),
                        link(fitting.selectivityLink(), "selectivity_link", true),
                        fitting.safeguards().runaway(),
                        Objects.requireNonNull(link(fitting.safeguards().link(), "selectivity_link", true))),
                settings.fbar(),
                recent.of(settings.reference()));
        notes.stopAtProblems();
        UnseenCohorts unseen = UnseenCohorts.of(problem);
        if (unseen.years().length > 0) {
            notes.raise(Doubt.assumed(notes.place("indices") + ": " + unseen.words(firstYear)));
        }
        if (unseen.arbitrary().length > 0) {
            notes.warn(notes.place("last_f") + ": " + unseen.whyArbitrary(firstYear));
        }
        return problem;
    }

    private double[][] catches() {
        double[][] catches = new double[ages][years];
        for (int y = 0; y < years; y++) {
            for (int a = 0; a < ages; a++) {
                catches[a][y] = caught(a, y) > 0 ? caught(a, y) : settings.zeroCatch();
                if (catches[a][y] == 0 && (y == years - 1 || a >= ages - 2)) {
                    notes.problem(data.source() + ": without a catch in " + (firstYear + y) + " at age "
                            + (firstAge + a) + ", F gives no numbers there; set zero_catch above 0");
                }
            }
        }
        return catches;
    }

    /** A year after the last borrows the last's, if it has none of its own. */
    private double at(@Nullable AgeTable table, int a, int y) {
        double value = table == null ? Double.NaN : table.at(firstYear + y, firstAge + a);
        return y >= years && !(value >= 0) ? at(table, a, years - 1) : value;
    }

    private @Nullable Link link(@Nullable Link link, String key, boolean byAge) {
        if (link == null) {
            return null;
        }
        if (link.years() > years) {
            notes.problem(
                    notes.place(key, "years") + " must be a whole number from 2 to " + years + ", not " + link.years());
        }
        List<Link.Cell> skipped = new ArrayList<>();
        for (int a = link.ages().first(); byAge && a <= link.ages().last(); a++) {
            for (int y = Math.max(0, years - link.years()); y < years; y++) {
                if (!(caught(a, y) > 0)) {
                    skipped.add(new Link.Cell(a, y));
                }
            }
        }
        return new Link(link.years(), link.sd(), link.ages(), skipped);
    }

    private Index index(IndexUse use, IndexSeries series, double[][] catches, Biology biology) {
        NavigableMap<Integer, Double> fitted = fitted(use, data);
        double[] values = IntStream.rangeClosed(0, years)
                .mapToDouble(y -> fitted.getOrDefault(firstYear + y, Double.NaN))
                .toArray();
        double[] variances = new double[years + 1];
        double[][] unit = new double[ages][years + 1];
        double[][] share = new double[ages][years + 1];
        Arrays.stream(share).forEach(row -> Arrays.fill(row, 1));
        boolean partial = use.selectivity() == Selectivity.ANNUAL || use.selectivity() == Selectivity.POOLED;
        for (int y = 0; y <= years; y++) {
            double cv = use.cv() != null ? use.cv() : series.cvs().getOrDefault(firstYear + y, 0.0);
            variances[y] = Double.isNaN(cv) ? 1 : StrictMath.log1p(cv * cv);
            if (!(values[y] > 0)) {
                continue;
            }
            if (use.cv() == null && !(cv > 0)) {
                notes.problem(series.place() + ": index " + use.name() + " has no CV above 0 for " + (firstYear + y)
                        + ", which cv = \"file\" needs");
            }
            int fished = Math.min(y, years - 1);
            double sum = 0;
            for (int a = use.ages().first(); a <= use.ages().last(); a++) {
                double weight = use.unit() == Unit.NUMBERS
                        ? 1
                        : series.tables().containsKey(Own.WEIGHTS)
                                ? own(series, Own.WEIGHTS, a, y)
                                : biology.weight()[a][y];
                unit[a][y] = weight * (use.unit() == Unit.SSB ? biology.maturity()[a][y] : 1);
                if (use.selectivity() == Selectivity.GIVEN && series.tables().containsKey(Own.SELECTIVITY)) {
                    unit[a][y] *= own(series, Own.SELECTIVITY, a, y);
                } else if (partial) {
                    share[a][y] = catches[a][fished] > 0
                            ? own(series, Own.PARTIAL_CATCHES, a, fished) / catches[a][fished]
                            : 0;
                }
                sum += unit[a][y] * (use.selectivity() == Selectivity.POOLED ? 1 : share[a][y]);
            }
            if (sum == 0) {
                notes.problem(series.place() + ": index " + use.name() + " has a value in " + (firstYear + y)
                        + ", but its selectivity or unit is 0 at all its ages");
            }
        }
        return new Index(
                use.name(),
                values,
                variances,
                use.ages(),
                use.unit().words
                        + (use.unit() != Unit.NUMBERS && series.tables().containsKey(Own.WEIGHTS)
                                ? ", by its own weights"
                                : ""),
                unit,
                use.selectivity(),
                share,
                use.timing(),
                use.power(),
                use.weight(),
                use.group());
    }

    private double own(IndexSeries series, Own table, int a, int y) {
        double value = at(series.tables().get(table), a, y);
        if (!(value >= 0)) {
            notes.problem(series.place() + ": index " + series.name() + " needs " + table.words + " of 0 or more in "
                    + (firstYear + y));
        }
        return value;
    }

    /** The fit can pass through so few values, and the likelihood then has no maximum. */
    private void warnOfFewValues(List<Index> indices, Fitting fitting) {
        indices.stream()
                .filter(index -> !fitting.leastSquares() && !fitting.sigmas().containsKey(index.group()))
                .collect(Collectors.groupingBy(
                        Index::group,
                        TreeMap::new,
                        Collectors.summingInt(index -> index.count() - (index.power() == null ? 2 : 1))))
                .forEach((group, spare) -> {
                    if (spare <= 2) {
                        notes.warn(
                                "Index " + group
                                        + " has too few values for a sigma of its own, which can fall to 0 and stop the fit. Give it a sigma or a sigma_group, or set its use to false.");
                    }
                });
    }
}
