package org.rorqual.internal.model.tuned;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fishery.LifeHistory;
import org.rorqual.internal.fishery.Schedule;
import org.rorqual.internal.fishery.SurveyDesign;
import org.rorqual.internal.fishery.SurveyDesign.Calibration;
import org.rorqual.internal.model.Specification.Case;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.Reassessment;
import org.rorqual.internal.model.tuned.TunedProblem.Selectivity;
import org.rorqual.internal.model.tuned.TunedSpecification.IndexUse;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.FishSurvey.Unit;
import org.rorqual.internal.stock.IndexSeries;
import org.rorqual.internal.stock.IndexSeries.Own;
import org.rorqual.internal.stock.StockData;

/** Carries a tuned VPA's indices and biology past its data, and takes a trial's simulated data in place of stand-ins. */
record TunedReassessment(TunedProblem problem, Stock stock, Indices indices) implements Reassessment {
    /** A VPA cannot start from a catch of 0, which a collapsed stock may give. */
    private static final double LEAST_CATCH = 1e-100;

    private int lastYear() {
        return problem.firstYear() + stock.last;
    }

    private int placeOf(String name) {
        for (int i = 0; i < indices.all.length; i++) {
            if (indices.all[i].index.name().equals(name)) {
                return i;
            }
        }
        return -1;
    }

    private static boolean isFromPartialCatches(IndexUse use) {
        return use.selectivity() == Selectivity.ANNUAL || use.selectivity() == Selectivity.POOLED;
    }

    private Stream<IndexUse> uses(Case recorded) {
        return ((TunedSpecification) recorded.specification())
                .indices().stream().filter(use -> placeOf(use.name()) >= 0);
    }

    @Override
    public List<Running> surveys(Case recorded) {
        FishStock data = recorded.data().fish().orElseThrow();
        return uses(recorded)
                .map(use -> new Running(
                        use.name(),
                        data.surveyOf(use.name()).name(),
                        Schedule.of(data.index(use.name())
                                .orElseThrow()
                                .values()
                                .headMap(lastYear() + 1, true)
                                .keySet()),
                        isFromPartialCatches(use)))
                .toList();
    }

    @Override
    public Supplier<Sampling> sampling(
            Case recorded, List<Running> going, int end, Function<Case, Supplier<Workspace>> bind) {
        LifeHistory life = problem.fishery().lifeHistory(1);
        List<String> names = going.stream().map(Running::name).toList();
        List<SurveyDesign> designs = uses(recorded)
                .filter(use -> names.contains(use.name()))
                .map(use -> design(
                        use,
                        recorded.data().fish().orElseThrow().index(use.name()).orElseThrow(),
                        life))
                .toList();
        return () -> new TunedSampling(names, designs, life, lastYear());
    }

    private SurveyDesign design(IndexUse use, IndexSeries series, LifeHistory life) {
        Regression own = indices.all[placeOf(use.name())];
        int latest = own.years[own.years.length - 1];
        return new SurveyDesign(
                IntStream.rangeClosed(1, life.first().size() + 1)
                        .mapToObj(after -> unit(use, series, problem.firstYear() + latest, life.in(after)))
                        .toArray(double[][]::new),
                use.selectivity() == Selectivity.FISHERY,
                Objects.requireNonNullElse(use.timing(), Double.NaN),
                own.scale(latest));
    }

    @Override
    public boolean fits(String index, int year) {
        int place = placeOf(index);
        return place >= 0
                && year <= lastYear() + 1
                && indices.all[place].index.values()[year - problem.firstYear()] > 0;
    }

    private double[] unit(IndexUse use, IndexSeries series, int latest, LifeHistory life) {
        AgeTable weights = series.tables().get(Own.WEIGHTS);
        AgeTable given =
                use.selectivity() == Selectivity.GIVEN ? series.tables().get(Own.SELECTIVITY) : null;
        double[] unit = new double[stock.ages];
        for (int a = use.ages().first(); a <= use.ages().last(); a++) {
            int age = problem.firstAge() + a;
            double weight = weights == null ? life.weight()[a] : carried(weights, latest, age);
            unit[a] = (use.unit() == Unit.NUMBERS ? 1 : weight)
                    * (use.unit() == Unit.SSB ? life.maturity()[a] : 1)
                    * (given == null ? 1 : carried(given, latest, age));
        }
        return unit;
    }

    /** The year after the catches borrows the last's, if it has none of its own. */
    private double carried(AgeTable table, int year, int age) {
        return year > lastYear() && !(table.at(year, age) >= 0) ? table.at(lastYear(), age) : table.at(year, age);
    }

    Calibration calibration(String index) {
        int place = placeOf(index);
        return new Calibration(indices.all[place].logQ, indices.all[place].power, indices.sigmaOf(place));
    }

    @Override
    public Case lengthened(Case recorded, int end, int known, List<Running> surveys) {
        var settings = (TunedSpecification) recorded.specification();
        FishStock data = recorded.data().fish().orElseThrow().between(0, lastYear() + 1);
        Map<String, Schedule> going = new TreeMap<>();
        surveys.forEach(each -> going.put(each.name(), each.schedule()));
        settings.indices().stream()
                .filter(TunedReassessment::isFromPartialCatches)
                .map(IndexUse::name)
                .forEach(going::remove);
        return new Case(
                settings.with(null, settings.indices()),
                StockData.of(problem.fishery()
                        .lengthened(data, end)
                        .withCatches(table(
                                end,
                                (year, age) -> year <= lastYear()
                                        ? data.catches().at(year, age)
                                        : settings.caught(data, lastYear(), age) > 0
                                                ? settings.caught(data, lastYear(), age)
                                                : 1))
                        .withIndices(series -> placeOf(series.name()) < 0
                                ? series.between(0, lastYear())
                                : lengthened(series, end, going.get(series.name())))));
    }

    private AgeTable table(int end, AgeTable.Cells cells) {
        return AgeTable.of(problem.firstYear(), end, problem.firstAge(), problem.firstAge() + stock.ages - 1, cells);
    }

    /** Keeps the values that were fitted, and no later ones. Takes null for an index that stops. */
    private IndexSeries lengthened(IndexSeries series, int end, @Nullable Schedule schedule) {
        int[] fitted = indices.all[placeOf(series.name())].years;
        int latest = problem.firstYear() + fitted[fitted.length - 1];
        var values = new TreeMap<>(series.values().headMap(latest, true));
        var cvs = new TreeMap<>(series.cvs().headMap(latest, true));
        for (int year = lastYear() + 1; year <= end; year++) {
            if (schedule != null && schedule.has(year)) {
                values.putIfAbsent(year, 1.0);
            }
            cvs.putIfAbsent(year, series.cvs().getOrDefault(latest, 0.0));
        }
        Map<Own, AgeTable> tables = new TreeMap<>(series.tables());
        tables.replaceAll((_, own) -> table(end, (year, age) -> carried(own, year <= lastYear() ? year : latest, age)));
        return new IndexSeries(series.name(), series.place(), values, cvs, tables);
    }

    @Override
    public void replaceCatch(int year, double[] byAge) {
        for (int a = 0; a < stock.ages; a++) {
            double sum = Reassessment.caught(byAge, a, stock.ages);
            stock.setCatch(a, year - problem.firstYear(), Math.max(LEAST_CATCH, sum));
        }
    }

    @Override
    public void replaceIndex(String index, int year, double logValue) {
        if (fits(index, year)) {
            indices.all[placeOf(index)].logIndex[year - problem.firstYear()] = logValue;
        }
    }
}
