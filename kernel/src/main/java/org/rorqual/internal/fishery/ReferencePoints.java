package org.rorqual.internal.fishery;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Largest;
import org.rorqual.internal.stock.Span;

/**
 * Rates under the current selectivity: the mean F of some years, over its largest or its Fbar.
 * With a weight other than 0, each adds that multiple of its derivatives to the population's. Allocates nothing.
 */
public final class ReferencePoints {
    private final Fishery fishery;
    private final FishPopulation stock;
    private final Summaries summaries;
    private final ReferenceRates rates;
    private final Largest largest;
    private final double[] selectivity;
    // The years of spawning whose recruits are estimated, and the recruits per spawner of each.
    private final int[] spawned;
    private final double[] perSpawner;
    private final int[] ranked;
    private double current;

    /** Takes the years whose recruits are no estimate. */
    public ReferencePoints(Summaries summaries, IntPredicate assumed) {
        fishery = summaries.fishery();
        stock = summaries.stock();
        this.summaries = summaries;
        largest = new Largest(fishery.ages());
        selectivity = new double[fishery.ages()];
        rates = new ReferenceRates(fishery.lifeHistory(1), selectivity);
        spawned = IntStream.range(0, fishery.years() - fishery.firstAge())
                .filter(y -> !assumed.test(y + fishery.firstAge()))
                .toArray();
        perSpawner = new double[spawned.length];
        ranked = IntStream.range(0, perSpawner.length).toArray();
    }

    /** Where the slope of the yield per recruit is a share of that at 0: Fmax for 0, and F0.1 for 0.1. */
    public double ofYieldSlope(double share, double weight) {
        return carried(atCurrent().ofYieldSlope(share), weight);
    }

    /** Fx%. */
    public double ofSpawners(double percent, double weight) {
        return carried(atCurrent().ofSpawners(percent / 100, 0), weight);
    }

    /** Fcurrent. Also sets the selectivity. */
    public double current(double weight) {
        Span years = fishery.reference().current();
        for (int a = 0; a < fishery.ages(); a++) {
            largest.values[a] = 0;
            for (int y = years.first(); y <= years.last(); y++) {
                largest.values[a] += stock.f(a, y) / years.count();
            }
        }
        current = inUnit();
        for (int a = 0; a < fishery.ages(); a++) {
            selectivity[a] = largest.values[a] / current;
            addByMeanF(a, weight * largest.slopes[a]);
        }
        return current;
    }

    /** The rate of the F at age in {@link #largest}, which also gets its slopes. */
    private double inUnit() {
        if (!fishery.reference().byFbar()) {
            return largest.of(0, fishery.ages() - 1);
        }
        Span ages = fishery.fbar();
        double mean = 0;
        for (int a = 0; a < fishery.ages(); a++) {
            largest.slopes[a] = a >= ages.first() && a <= ages.last() ? 1.0 / ages.count() : 0;
            mean += largest.slopes[a] * largest.values[a];
        }
        return mean;
    }

    /** A year's F in the unit of the reference points. */
    public double rateIn(int year) {
        Arrays.setAll(largest.values, a -> stock.f(a, year));
        return inUnit();
    }

    public void readSelectivity(double[] out) {
        current(0);
        System.arraycopy(selectivity, 0, out, 0, fishery.ages());
    }

    private void addByMeanF(int age, double derivative) {
        Span years = fishery.reference().current();
        for (int y = years.first(); y <= years.last(); y++) {
            stock.addByF(age, y, derivative / years.count());
        }
    }

    /** The values per recruit under the current selectivity and M. */
    public ReferenceRates atCurrent() {
        current(0);
        rates.scaleM(stock.mScale());
        return rates;
    }

    /** Returns the rate that was just solved for, and adds its weighted derivatives to the stock's. */
    private double carried(double rate, double weight) {
        if (weight != 0) {
            double[] bySelectivity = rates.bySelectivity(weight);
            double byCurrent = 0;
            for (int a = 0; a < fishery.ages(); a++) {
                double byMean = bySelectivity[a] / current;
                addByMeanF(a, byMean);
                byCurrent -= byMean * selectivity[a];
            }
            current(byCurrent);
            stock.addByMScale(rates.byMScale(weight));
        }
        return rate;
    }

    /** Fmed. */
    public double replacement(double weight) {
        int n = perSpawner.length;
        for (int i = 0; i < n; i++) {
            perSpawner[i] = stock.n(0, spawned[i] + fishery.firstAge()) / summaries.spawningBiomass(spawned[i], 0);
        }
        if (n == 0) {
            return Double.NaN;
        }
        rank();
        int lower = ranked[(n - 1) / 2];
        int upper = ranked[n / 2];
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
        summaries.numbers(0, year + fishery.firstAge(), derivative / spawners);
        summaries.spawningBiomass(year, -derivative * perSpawner[place] / spawners);
    }

    /** By insertion, since the order hardly changes from one call to the next. Ties go by year, so the last order has no effect. */
    private void rank() {
        for (int i = 1; i < ranked.length; i++) {
            int place = ranked[i];
            int to = i;
            for (; to > 0 && isBefore(place, ranked[to - 1]); to--) {
                ranked[to] = ranked[to - 1];
            }
            ranked[to] = place;
        }
    }

    private boolean isBefore(int place, int other) {
        int order = Double.compare(perSpawner[place], perSpawner[other]);
        return order < 0 || (order == 0 && place < other);
    }
}
