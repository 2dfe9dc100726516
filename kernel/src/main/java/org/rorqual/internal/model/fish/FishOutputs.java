package org.rorqual.internal.model.fish;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.fishery.FishPopulation;
import org.rorqual.internal.fishery.FishState;
import org.rorqual.internal.fishery.Fishery;
import org.rorqual.internal.fishery.LifeHistory;
import org.rorqual.internal.fishery.Reference;
import org.rorqual.internal.fishery.ReferencePoints;
import org.rorqual.internal.fishery.ReferenceRates;
import org.rorqual.internal.fishery.Summaries;
import org.rorqual.internal.fishery.Variety;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.capability.FishDynamics;
import org.rorqual.internal.model.capability.SeriesScope;
import org.rorqual.internal.stock.Span;
import org.rorqual.model.Quantity.Range;

/** Gives any fish model its series, reference points and tables, and its start for the future, from its {@link FishPopulation}. */
public class FishOutputs implements FishDynamics {
    /** An output that reads the population. With a weight other than 0, it adds that multiple of its derivatives there. */
    @FunctionalInterface
    public interface Output {
        double at(int element, double weight);
    }

    private final Fishery fishery;
    private final FishPopulation stock;
    private final Summaries summaries;
    private final ReferencePoints points;
    private final Function<Output, Registry.Formula> formula;
    private final IntPredicate assumed;
    private final String whyNoFuture;

    /**
     * Reads nothing yet.
     *
     * @param formula carries what an output has added to the population on to the parameters
     * @param assumed the years, from 0, whose recruits are no estimate
     */
    public FishOutputs(
            Fishery fishery,
            FishPopulation stock,
            Function<Output, Registry.Formula> formula,
            IntPredicate assumed,
            String whyNoFuture) {
        this.fishery = fishery;
        this.stock = stock;
        this.formula = formula;
        this.assumed = assumed;
        this.whyNoFuture = whyNoFuture;
        summaries = new Summaries(fishery, stock);
        points = new ReferencePoints(summaries, assumed);
    }

    /** Reference points are on the scale of Fcurrent, which need not be that of Fbar, so their ratios to it are what a reader needs. */
    public static List<String> mainResults(Reference reference) {
        return Stream.concat(
                        Stream.of("SSB[last]", "Fbar[last]", "recruits[last]"),
                        reference.rates().stream().map(rate -> "Fcurrent/" + rate))
                .toList();
    }

    /** Takes whether the scale of M is estimated. */
    public void registerReferencePoints(Registry registry, boolean estimatesM) {
        BiConsumer<String, Output> positive =
                (name, output) -> registry.estimate(name, Range.POSITIVE, formula.apply(output));
        positive.accept("Fcurrent", (_, weight) -> points.current(weight));
        positive.accept("Fmax", (_, weight) -> points.ofYieldSlope(0, weight));
        positive.accept("F0.1", (_, weight) -> points.ofYieldSlope(0.1, weight));
        for (double percent : fishery.reference().percents()) {
            positive.accept(Reference.name(percent), (_, weight) -> points.ofSpawners(percent, weight));
        }
        positive.accept("Fmed", (_, weight) -> points.replacement(weight));
        if (estimatesM) {
            positive.accept("SPR0", (_, weight) -> {
                stock.addByMScale(weight * points.atCurrent().spawnersByMScale(0));
                return points.atCurrent().spawners(0);
            });
        } else {
            registry.constant(
                    "SPR0",
                    "it follows from the biology alone",
                    () -> points.atCurrent().spawners(0));
        }
    }

    /** Takes how many years the model has, which is more than the fishery's where surveys run past the catches. */
    public void registerSeries(Registry registry, int count) {
        List<Integer> years =
                IntStream.range(0, count).mapToObj(y -> fishery.firstYear() + y).toList();
        Span fbar = fishery.fbar();
        registry.series("SSB", years, Role.TRAJECTORY, formula.apply(summaries::spawningBiomass));
        registry.series(
                "Fbar",
                years,
                Role.TRAJECTORY,
                formula.apply((y, weight) -> summaries.meanF(fbar.first(), fbar.last(), y, weight)));
        registry.series(
                "recruits", years, Role.TRAJECTORY, formula.apply((y, weight) -> summaries.numbers(0, y, weight)));
        registry.series("biomass", years, Role.DETAIL, formula.apply(summaries::biomass));
        List<Integer> ages = IntStream.range(0, fishery.ages())
                .mapToObj(a -> fishery.firstAge() + a)
                .toList();
        registry.series(
                "F_at_age",
                ages,
                Role.DETAIL,
                formula.apply((a, weight) -> summaries.meanF(a, a, fishery.years() - 1, weight)));
        for (int age : ages) {
            int a = age - fishery.firstAge();
            registry.series(
                    "age" + age, years, Role.HIDDEN, formula.apply((y, weight) -> summaries.numbers(a, y, weight)));
            registry.series(
                    "F" + age, years, Role.HIDDEN, formula.apply((y, weight) -> summaries.meanF(a, a, y, weight)));
        }
    }

    public SeriesScope scope() {
        Span ages = fishery.fbar().plus(fishery.firstAge());
        Span years = fishery.reference().current().plus(fishery.firstYear());
        var fishing = new SeriesScope.Fishing(
                List.of(ages.first(), ages.last()),
                List.of(years.first(), years.last()),
                fishery.reference().byFbar());
        return new SeriesScope(OptionalInt.empty(), 1, Optional.of(fishing));
    }

    public List<String> warnings() {
        return Stream.of(
                        Double.isNaN(points.ofYieldSlope(0, 0))
                                ? "Fmax does not exist: yield per recruit rises with F without a peak. Use F0.1."
                                : "",
                        Double.isNaN(points.replacement(0))
                                ? "Fmed does not exist: at no F does the median recruitment just replace its parents. Use F30% or F40%."
                                : "")
                .filter(warning -> !warning.isEmpty())
                .toList();
    }

    /** N, F and the catch at age, then the model's own tables, recruits beside their parents, and the curves per recruit. Takes the years that the series have. */
    public List<Table> tables(int years, Table... own) {
        Table pairs = Table.of("ssb-recruits", "year", "SSB", "recruits");
        for (int y = 0; y + fishery.firstAge() < fishery.years(); y++) {
            pairs.add(fishery.firstYear() + y, summaries.spawningBiomass(y, 0), stock.n(0, y + fishery.firstAge()));
        }
        Table curves = Table.of("per-recruit", "F", "yield", "spawning_biomass", "share_of_unfished");
        double most = 2 * Math.max(points.current(0), 0.5);
        ReferenceRates rates = points.atCurrent();
        double unfished = rates.spawners(0);
        for (int i = 0; i <= 100; i++) {
            double spawners = rates.spawners(most * i / 100);
            curves.add(most * i / 100, rates.landed(most * i / 100), spawners, spawners / unfished);
        }
        return Stream.of(
                        List.of(
                                atAge("numbers-at-age", years, stock::n),
                                atAge("f-at-age", years, stock::f),
                                atAge("catch-at-age", fishery.years(), stock::caught)),
                        List.of(own),
                        List.of(pairs, curves))
                .flatMap(List::stream)
                .filter(table -> !table.rows().isEmpty())
                .toList();
    }

    private Table atAge(String name, int years, BiFunction<Integer, Integer, Double> byAgeAndYear) {
        List<Integer> ages = IntStream.range(0, fishery.ages()).boxed().toList();
        Table table = Table.of(
                name,
                Stream.concat(Stream.of("year"), ages.stream().map(a -> "age" + (fishery.firstAge() + a)))
                        .toList());
        IntStream.range(0, years)
                .forEach(y -> table.add(Stream.concat(
                                Stream.of(fishery.firstYear() + y),
                                ages.stream().map(a -> byAgeAndYear.apply(a, y)))
                        .toArray()));
        return table;
    }

    @Override
    public int firstAge() {
        return fishery.firstAge();
    }

    @Override
    public int lastYear() {
        return fishery.lastYear();
    }

    @Override
    public LifeHistory lifeHistory() {
        return fishery.lifeHistory(stock.mScale());
    }

    @Override
    public Variety variety() {
        return new Variety(
                fishery.eachLifeHistory(stock.mScale()),
                fishery.reference().current().stream()
                        .filter(y -> points.rateIn(y) > 0)
                        .mapToObj(y -> IntStream.range(0, fishery.ages())
                                .mapToDouble(a -> stock.f(a, y) / points.rateIn(y))
                                .toArray())
                        .toList());
    }

    @Override
    public double ssb(int year) {
        return summaries.spawningBiomass(year - fishery.firstYear(), 0);
    }

    @Override
    public double recruits(int year) {
        return stock.n(0, year - fishery.firstYear());
    }

    @Override
    public boolean isAssumed(int year) {
        return assumed.test(year - fishery.firstYear());
    }

    @Override
    public String whyNoFuture() {
        return whyNoFuture;
    }

    @Override
    public void read(FishState state) {
        int last = fishery.years() - 1;
        state.lastYear = lastYear();
        state.mScale = stock.mScale();
        for (int a = 0; a < fishery.ages(); a++) {
            state.survivors[a] = stock.n(a, last + 1);
        }
        points.readSelectivity(state.selectivity);
        for (int back = 0; back < state.ssb.length; back++) {
            state.ssb[back] = summaries.spawningBiomass(Math.max(0, last - back), 0);
        }
        state.lastRecruits = stock.n(0, last);
        state.lastCatch = summaries.catchInWeight(last);
    }

    @Override
    public List<String> referencePoints() {
        return Stream.of(List.of("Fcurrent"), fishery.reference().rates(), List.of("SPR0"))
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public Table past() {
        Table past = Table.of("past", "year", "SSB", "catch", "F", "recruits");
        for (int y = 0; y < fishery.years(); y++) {
            past.add(
                    fishery.firstYear() + y,
                    summaries.spawningBiomass(y, 0),
                    summaries.catchInWeight(y),
                    points.rateIn(y),
                    stock.n(0, y));
        }
        return past;
    }

    private String over(Span years) {
        return (years.count() == 1 ? "that of " : "the mean of ")
                + years.plus(fishery.firstYear()).words();
    }

    @Override
    public Map<String, String> assumptions() {
        Reference reference = fishery.reference();
        Map<String, String> words = new LinkedHashMap<>();
        words.put(
                "biology",
                over(reference.biology())
                        + (fishery.ownYears() == 0
                                ? ""
                                : ", after the tables' own up to " + (lastYear() + fishery.ownYears())));
        words.put("selectivity", over(reference.current()));
        words.put(
                UNIT,
                reference.byFbar()
                        ? "Fbar, over ages " + fishery.fbar().plus(firstAge()).words()
                        : "the largest F at age");
        words.put("catch", "in weight, by " + (reference.baranov() ? "Baranov's" : "Pope's") + " equation");
        if (!fishery.biology().split().isEmpty()) {
            words.put("yield", reference.yieldsLandings() ? "the landings" : "the whole catch, with its discards");
        }
        return words;
    }
}
