package org.rorqual.internal.model.statespace;

import static org.rorqual.internal.model.statespace.StateSpaceProblem.NONE;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.rorqual.internal.fishery.Schedule;
import org.rorqual.internal.model.Specification.Case;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.Reassessment;
import org.rorqual.internal.model.statespace.ObservedSeries.Series;
import org.rorqual.internal.model.statespace.StateSpaceSpecification.FleetUse;
import org.rorqual.internal.model.statespace.StateSpaceSpecification.Survival;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.IndexSeries;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.stock.StockData;

/** Carries a state-space model's fleets and biology past its data, and takes a trial's simulated data in place of stand-ins. */
record StateReassessment(JointModel model, Evaluation evaluation, Simulation simulation, ObservedSeries series)
        implements Reassessment {
    /** A collapsed stock may give 0, which has no logarithm. */
    static final double LEAST = 1e-100;

    private int lastYear() {
        return model.problem.fishery().lastYear();
    }

    /** An age follows the years of its survey, unless that has dropped it. */
    @Override
    public List<Running> surveys(Case recorded) {
        return series.indices.entrySet().stream()
                .map(each -> {
                    Series own = each.getValue();
                    Schedule usual = Schedule.of(own.fleetYears());
                    return new Running(
                            each.getKey(),
                            own.fleet(),
                            own.isCurrent() ? usual : new Schedule(own.latest(), usual.interval()),
                            false);
                })
                .toList();
    }

    @Override
    public Supplier<Sampling> sampling(
            Case recorded, List<Running> going, int end, Function<Case, Supplier<Workspace>> bind) {
        List<String> names = going.stream().map(Running::name).toList();
        Supplier<Workspace> longer = bind.apply(lengthened(
                recorded,
                end,
                end,
                a -> series.catches.get(a).latest() > 0,
                (name, year) -> year <= end && names.contains(name)));
        return () -> new StateSampling((StateReassessment) Reassessment.of(longer.get()), names);
    }

    @Override
    public boolean fits(String index, int year) {
        Series own = series.indices.get(index);
        return own != null && own.place(year) != NONE;
    }

    /** A survey stays as far ahead of the catches as it was, where those years are known. */
    @Override
    public Case lengthened(Case recorded, int end, int known, List<Running> going) {
        Map<String, Schedule> schedules = going.stream().collect(Collectors.toMap(Running::name, Running::schedule));
        return lengthened(recorded, end, known, a -> series.catches.get(a).isCurrent(), (name, year) -> {
            Series own = series.indices.get(name);
            Schedule schedule = schedules.get(name);
            int latest = own == null ? 0 : own.fleetYears().last();
            return schedule != null
                    && schedule.has(year)
                    && year > latest
                    && year <= Math.min(known, end + Math.max(0, latest - lastYear()));
        });
    }

    /** Takes the ages of the catch that go on, from 0, and the indices and years that do. Each repeats its latest value. */
    private Case lengthened(
            Case recorded, int end, int known, IntPredicate caught, BiPredicate<String, Integer> surveyed) {
        FishStock data = recorded.data().fish().orElseThrow();
        int firstAge = data.ages().first();
        var later = new Span(lastYear() + 1, Math.max(known, model.problem.firstYear() + model.problem.years() - 1));
        AgeTable catches = AgeTable.of(
                new Span(data.years().first(), end),
                data.ages(),
                (year, age) -> year <= lastYear()
                        ? data.catches().at(year, age)
                        : caught.test(age - firstAge)
                                ? data.catches()
                                        .at(series.catches.get(age - firstAge).latest(), age)
                                : Double.NaN);
        return new Case(
                lengthened((StateSpaceSpecification) recorded.specification(), data.ages(), later.last()),
                StockData.of(model.problem
                        .fishery()
                        .lengthened(data, later.last())
                        .withCatches(catches)
                        .withSurveys(data.surveys().stream()
                                .map(survey -> survey.with(
                                        survey.years().with(later),
                                        column -> lengthened(column.index(), later, surveyed)))
                                .toList())));
    }

    private IndexSeries lengthened(IndexSeries index, Span later, BiPredicate<String, Integer> surveyed) {
        Series own = series.indices.get(index.name());
        var values = new TreeMap<>(index.values());
        later.stream()
                .filter(year -> own != null && surveyed.test(index.name(), year))
                .forEach(
                        year -> values.putIfAbsent(year, values.floorEntry(year).getValue()));
        return index.withValues(values);
    }

    /** Later years have their age's last weight and no scale or extra SD, and begin no period of recruitment. */
    private StateSpaceSpecification lengthened(StateSpaceSpecification settings, Span ages, int end) {
        var years = new Span(model.problem.firstYear(), end);
        int last = model.problem.firstYear() + model.problem.years() - 1;
        Survival survival = settings.survival();
        return new StateSpaceSpecification(
                settings.mScale(),
                settings.fishing(),
                new Survival(
                        survival.sdKey(),
                        survival.curve(),
                        survival.periodEnds().stream()
                                .filter(year -> year < last)
                                .toList()),
                settings.fleets().stream()
                        .map(use -> {
                            int number = model.problem.fleets().stream()
                                    .map(StateSpaceProblem.Fleet::name)
                                    .toList()
                                    .indexOf(use.fleet().name());
                            int[] latest = new int[ages.count()];
                            model.problem.observations().stream()
                                    .filter(each -> each.fleet() == number)
                                    .forEach(each -> latest[each.age()] = years.first() + each.year());
                            Function<AgeTable, AgeTable> cut = table -> AgeTable.of(
                                    years,
                                    ages,
                                    (year, age) ->
                                            year <= latest[age - ages.first()] ? table.at(year, age) : Double.NaN);
                            return new FleetUse(
                                    use.fleet(),
                                    use.ageing(),
                                    AgeTable.of(
                                            years,
                                            ages,
                                            (year, age) ->
                                                    use.weights().at(Math.min(year, latest[age - ages.first()]), age)),
                                    cut.apply(use.extraSdKeys()),
                                    cut.apply(use.scaleKeys()));
                        })
                        .toList(),
                settings.fbar(),
                settings.reference(),
                settings.redrawsStates());
    }

    @Override
    public void replaceCatch(int year, double[] byAge) {
        int ages = series.catches.size();
        for (int a = 0; a < ages; a++) {
            replace(series.catches.get(a).place(year), Reassessment.caught(byAge, a, ages));
        }
    }

    @Override
    public void replaceIndex(String index, int year, double logValue) {
        Series own = series.indices.get(index);
        replace(own == null ? NONE : own.place(year), Elementary.exp(logValue));
    }

    private void replace(int place, double value) {
        if (place != NONE) {
            evaluation.observed[place] = Math.max(LEAST, value);
        }
    }

    @Override
    public void replaced() {
        evaluation.observe(evaluation.observed);
    }
}
