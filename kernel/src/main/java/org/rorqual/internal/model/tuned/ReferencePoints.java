package org.rorqual.internal.model.tuned;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.future.fish.PerRecruit;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.tuned.TunedProblem.Span;
import org.rorqual.model.Quantity.Range;

/**
 * Rates under the current selectivity: the mean F of some years, over its largest or its Fbar.
 *
 * <pre>
 * Fmax: YPR' = 0          F0.1: YPR' = YPR'(0) / 10
 * Fx%:  SPR = x% SPR(0)   Fmed: SPR = 1 / median of recruits per SSB
 * </pre>
 *
 * Each is a root, and the implicit function theorem gives its derivatives. One that does not exist is NaN.
 */
final class ReferencePoints {
    private static final double MOST = 20;

    private final TunedProblem problem;
    private final Stock stock;
    private final Summaries summaries;
    private final PerRecruit perRecruit;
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
        perRecruit = new PerRecruit(problem.lifeHistory());
        largest = new Largest(stock.ages);
        selectivity = new double[stock.ages];
        spawned = IntStream.range(0, problem.years() - problem.firstAge())
                .filter(y -> !unseen.has(y + problem.firstAge()))
                .toArray();
        perSpawner = new double[spawned.length];
    }

    void register(Fishing fishing, Registry registry) {
        registry.estimate("Fcurrent", Range.POSITIVE, fishing.formula((_, weight) -> current(weight)));
        registry.estimate("Fmax", Range.POSITIVE, fishing.formula((_, weight) -> root(true, 0, 0, weight)));
        registry.estimate("F0.1", Range.POSITIVE, fishing.formula((_, weight) -> root(true, 0.1, 0, weight)));
        for (double percent : problem.reference().percents()) {
            registry.estimate(
                    TunedProblem.Reference.name(percent),
                    Range.POSITIVE,
                    fishing.formula((_, weight) -> root(false, percent / 100, 0, weight)));
        }
        registry.estimate("Fmed", Range.POSITIVE, fishing.formula((_, weight) -> replacement(weight)));
        registry.constant("SPR0", "it follows from the biology alone", () -> height(false, 0, -1));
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

    /** The slope of the yield, or the spawners. */
    private double height(boolean ofYield, double f, int varied) {
        perRecruit.at(f, selectivity, varied, ofYield);
        return ofYield ? perRecruit.landed.first(PerRecruit.F) : perRecruit.spawners.value();
    }

    /** The derivative of the last height. */
    private double slope(boolean ofYield, int variable) {
        return ofYield ? perRecruit.landed.second(PerRecruit.F, variable) : perRecruit.spawners.first(variable);
    }

    /** The first F at which a falling height is a share of that at 0, plus a level. */
    private double root(boolean ofYield, double share, double level, double weight) {
        current(0);
        double height = height(ofYield, 0, -1);
        double target = share * height + level;
        double f = 0;
        double low = 0;
        double high = MOST;
        double step = 1;
        for (int i = 0; i < 100 && Math.abs(step) > 1e-9 * f; i++) {
            low = height > target ? f : low;
            high = height > target ? high : f;
            double next = f - (height - target) / slope(ofYield, PerRecruit.F);
            step = (next >= low && next <= high ? next : Math.min(2 * low + 0.1, (low + high) / 2)) - f;
            f += step;
            height = height(ofYield, f, -1);
        }
        boolean exists = f > 0 && f < 0.99 * MOST;
        if (weight != 0) {
            handBack(ofYield, share, f, exists ? -weight / slope(ofYield, PerRecruit.F) : Double.NaN);
        }
        return exists ? f : Double.NaN;
    }

    private void handBack(boolean ofYield, double share, double f, double byGap) {
        double byCurrent = 0;
        for (int a = 0; a < stock.ages; a++) {
            height(ofYield, f, a);
            double own = slope(ofYield, PerRecruit.SELECTIVITY);
            height(ofYield, 0, a);
            double byMean = byGap * (own - share * slope(ofYield, PerRecruit.SELECTIVITY)) / current;
            addByMeanF(a, byMean);
            byCurrent -= byMean * selectivity[a];
        }
        current(byCurrent);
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
        double f = root(false, 0, 1 / median, weight);
        if (weight != 0) {
            height(false, f, -1);
            double byMedian = -weight / (median * median * slope(false, PerRecruit.F));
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
                        Double.isNaN(root(true, 0, 0, 0))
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
        double unfished = height(false, 0, -1);
        for (int i = 0; i <= 100; i++) {
            double spawners = height(false, most * i / 100, -1);
            height(true, most * i / 100, -1);
            table.add(most * i / 100, perRecruit.landed.value(), spawners, spawners / unfished);
        }
        return table;
    }
}
