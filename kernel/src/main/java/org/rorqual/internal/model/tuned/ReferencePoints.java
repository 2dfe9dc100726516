package org.rorqual.internal.model.tuned;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.fishery.ReferenceRates;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.tuned.TunedProblem.Span;
import org.rorqual.model.Quantity.Range;

/**
 * Rates under the current selectivity: the mean F of some years, over its largest or its Fbar.
 * It carries the derivatives of each {@link ReferenceRates rate} back to N and F.
 */
final class ReferencePoints {
    private final TunedProblem problem;
    private final Stock stock;
    private final Summaries summaries;
    private final ReferenceRates rates;
    private final Largest largest;
    private final double[] selectivity;
    // The years of spawning whose recruits are estimated, and the recruits per spawner of each.
    private final int[] spawned;
    private final double[] perSpawner;
    private double current;

    ReferencePoints(TunedProblem problem, Stock stock, Summaries summaries, UnseenCohorts unseen) {
        this.problem = problem;
        this.stock = stock;
        this.summaries = summaries;
        largest = new Largest(stock.ages);
        selectivity = new double[stock.ages];
        rates = new ReferenceRates(problem.lifeHistory(), selectivity);
        spawned = IntStream.range(0, problem.years() - problem.firstAge())
                .filter(y -> !unseen.has(y + problem.firstAge()))
                .toArray();
        perSpawner = new double[spawned.length];
    }

    void register(Fishing fishing, Registry registry) {
        registry.estimate("Fcurrent", Range.POSITIVE, fishing.formula((_, weight) -> current(weight)));
        registry.estimate(
                "Fmax",
                Range.POSITIVE,
                fishing.formula((_, weight) -> carried(atCurrent().ofYieldSlope(0), weight)));
        registry.estimate(
                "F0.1",
                Range.POSITIVE,
                fishing.formula((_, weight) -> carried(atCurrent().ofYieldSlope(0.1), weight)));
        for (double percent : problem.reference().percents()) {
            registry.estimate(
                    TunedProblem.Reference.name(percent),
                    Range.POSITIVE,
                    fishing.formula((_, weight) -> carried(atCurrent().ofSpawners(percent / 100, 0), weight)));
        }
        registry.estimate("Fmed", Range.POSITIVE, fishing.formula((_, weight) -> replacement(weight)));
        registry.constant("SPR0", "it follows from the biology alone", () -> rates.spawners(0));
    }

    /** Also sets the selectivity. */
    private double current(double weight) {
        Span years = problem.reference().current();
        for (int a = 0; a < stock.ages; a++) {
            largest.values[a] = 0;
            for (int y = years.first(); y <= years.last(); y++) {
                largest.values[a] += stock.f(a, y) / years.count();
            }
        }
        current = inUnit();
        for (int a = 0; a < stock.ages; a++) {
            selectivity[a] = largest.values[a] / current;
            addByMeanF(a, weight * largest.slopes[a]);
        }
        return current;
    }

    /** The rate of the F at age in {@link #largest}, which also gets its slopes. */
    private double inUnit() {
        if (!problem.reference().byFbar()) {
            return largest.of(0, stock.ages - 1);
        }
        Span ages = problem.fbar();
        double mean = 0;
        for (int a = 0; a < stock.ages; a++) {
            largest.slopes[a] = a >= ages.first() && a <= ages.last() ? 1.0 / ages.count() : 0;
            mean += largest.slopes[a] * largest.values[a];
        }
        return mean;
    }

    double rateIn(int year) {
        Arrays.setAll(largest.values, a -> stock.f(a, year));
        return inUnit();
    }

    void readSelectivity(double[] out) {
        current(0);
        System.arraycopy(selectivity, 0, out, 0, stock.ages);
    }

    private void addByMeanF(int age, double derivative) {
        for (int y = problem.reference().current().first();
                y <= problem.reference().current().last();
                y++) {
            stock.rows[age].byF()[y] +=
                    derivative / problem.reference().current().count();
        }
    }

    private ReferenceRates atCurrent() {
        current(0);
        return rates;
    }

    /** Returns the rate that was just solved for, and adds its weighted derivatives to the stock's. */
    private double carried(double rate, double weight) {
        if (weight != 0) {
            double[] bySelectivity = rates.bySelectivity(weight);
            double byCurrent = 0;
            for (int a = 0; a < stock.ages; a++) {
                double byMean = bySelectivity[a] / current;
                addByMeanF(a, byMean);
                byCurrent -= byMean * selectivity[a];
            }
            current(byCurrent);
        }
        return rate;
    }

    private double replacement(double weight) {
        int n = perSpawner.length;
        for (int i = 0; i < n; i++) {
            perSpawner[i] = stock.n(0, spawned[i] + problem.firstAge()) / summaries.spawningBiomass(spawned[i], 0);
        }
        if (n == 0) {
            return Double.NaN;
        }
        int lower = ranked((n - 1) / 2);
        int upper = ranked(n / 2);
        double median = (perSpawner[lower] + perSpawner[upper]) / 2;
        double f = carried(atCurrent().ofSpawners(0, 1 / median), weight);
        if (weight != 0) {
            double byMedian = -weight / (median * median * rates.spawnersSlope(f));
            addByPerSpawner(lower, byMedian / 2);
            addByPerSpawner(upper, byMedian / 2);
        }
        return f;
    }

    private void addByPerSpawner(int place, double derivative) {
        int year = spawned[place];
        double spawners = summaries.spawningBiomass(year, 0);
        summaries.numbers(0, year + problem.firstAge(), derivative / spawners);
        summaries.spawningBiomass(year, -derivative * perSpawner[place] / spawners);
    }

    /** The place with so many lower recruits per spawner. */
    private int ranked(int rank) {
        for (int y = 1; y < perSpawner.length; y++) {
            int below = 0;
            for (int other = 0; other < perSpawner.length; other++) {
                below += perSpawner[other] < perSpawner[y] || (perSpawner[other] == perSpawner[y] && other < y) ? 1 : 0;
            }
            if (below == rank) {
                return y;
            }
        }
        return 0;
    }

    List<String> warnings() {
        return Stream.of(
                        Double.isNaN(atCurrent().ofYieldSlope(0))
                                ? "Fmax does not exist: yield per recruit rises with F without a peak. Use F0.1."
                                : "",
                        Double.isNaN(replacement(0))
                                ? "Fmed does not exist: at no F does the median recruitment just replace its parents. Use F30% or F40%."
                                : "")
                .filter(warning -> !warning.isEmpty())
                .toList();
    }

    Table curves() {
        Table table = Table.of("per-recruit", "F", "yield", "spawning_biomass", "share_of_unfished");
        double most = 2 * Math.max(current(0), 0.5);
        double unfished = rates.spawners(0);
        for (int i = 0; i <= 100; i++) {
            double spawners = rates.spawners(most * i / 100);
            table.add(most * i / 100, rates.landed(most * i / 100), spawners, spawners / unfished);
        }
        return table;
    }
}
