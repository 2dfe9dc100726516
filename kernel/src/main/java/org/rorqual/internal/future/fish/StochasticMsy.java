package org.rorqual.internal.future.fish;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.rorqual.internal.future.Amount;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.future.Value;
import org.rorqual.internal.math.Extremum;
import org.rorqual.internal.math.Spread;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;

/**
 * The reference points of the long run: the rate of the highest yield, and those at which the yield or the risk has some level.
 * For a Monte Carlo error, each group of simulations moves the rate by one Newton step, and the error is that of their mean.
 * The same step carries the drift: what a second pass through the years would change.
 */
final class StochasticMsy {
    private static final List<String> NAMES =
            List.of("Fmsy", "MSY", "Bmsy", "B0", "Flower", "Fupper", "B60%MSY", "B10%MSY", "Fp05");
    private static final int STEPS = 20;
    private static final double TOLERANCE = 3e-5;

    /** Slopes are taken over this share of a rate either side, and the peak's curvature over the next. */
    private static final double NEAR = 0.02;

    private static final double WIDE = 0.1;

    /** A value has settled once its drift is within this share of its size, or within its Monte Carlo error. */
    private static final double SETTLED = 2e-3;

    /** A value, and what each group would make of it, apart from a constant. */
    private record Grouped(double value, double[] groups, double drift) {
        static final Grouped NONE = new Grouped(Double.NaN, new double[0], 0);

        Value result() {
            return Value.simulated(value, new Spread(groups).sd() / Math.sqrt(groups.length));
        }

        boolean drifts(double size) {
            return Math.abs(drift) > SETTLED * size && !(Math.abs(drift) <= result().error());
        }

        Grouped plus(double factor, Grouped other) {
            return new Grouped(
                    value + factor * other.value,
                    IntStream.range(0, Math.min(groups.length, other.groups.length))
                            .mapToDouble(g -> groups[g] + factor * other.groups[g])
                            .toArray(),
                    drift + factor * other.drift);
        }

        Grouped scaled(double value, double factor) {
            return new Grouped(
                    value, Arrays.stream(groups).map(each -> factor * each).toArray(), factor * drift);
        }
    }

    private final RateTrials trials;
    private final RateTrials.Measure landed;
    private final RateTrials.Measure spawners;
    private final double mostF;
    private final Preparation found;
    private final Table curve = Table.of("long-run", "F", "catch", "SSB");
    private final List<String> warnings = new ArrayList<>();
    private final List<String> drifting = new ArrayList<>();
    private final NavigableMap<Double, Double> yields = new TreeMap<>();
    private Value safest = Grouped.NONE.result();

    private StochasticMsy(RateTrials trials, double mostF, Preparation found) {
        this.trials = trials;
        this.mostF = mostF;
        this.found = found;
        landed = trials.typical(trials.yielded);
        spawners = trials.typical(Shoal.SSB);
    }

    /**
     * Runs for as long as the settings allow and the results need. The limit and the trigger may name those of the yield. Returns
     * Fmsy, cut to the highest rate that is safe.
     */
    static Value report(
            Shoal.Origin origin,
            LongRun settings,
            Amount limit,
            ToDoubleFunction<String> names,
            Basis basis,
            Preparation found) {
        withhold(found);
        var search = new StochasticMsy(new RateTrials(origin, settings, basis), origin.mostF(), found);
        search.findYields();
        if (limit.isGiven()) {
            search.findSafeRate(
                    limit.resolve(names),
                    settings.trigger().isGiven() ? settings.trigger().resolve(names) : 0);
        }
        if (!search.drifting.isEmpty() && settings.mayGoOn()) {
            return report(origin, settings.doubled(), limit, names, basis, found);
        }
        found.assumptions.put("long run", settings.words());
        found.tables.add(search.curve);
        found.warnings.addAll(search.warnings);
        if (!search.drifting.isEmpty()) {
            found.warnings.add("After " + settings.years() + " years the long run has not settled in "
                    + String.join(", ", search.drifting) + ". "
                    + (settings.settles()
                            ? "The stock is still changing at those rates."
                            : "Without long_run.years it goes on until it has."));
        }
        return search.safest;
    }

    /** Lists every name, without a value. */
    static void withhold(Preparation found) {
        NAMES.forEach(name -> found.estimates.put("long." + name, Grouped.NONE.result()));
    }

    private void put(String name, Grouped value) {
        put(name, value, value.value);
    }

    private void put(String name, Grouped value, double size) {
        found.estimates.put("long." + name, value.result());
        if (value.drifts(size)) {
            drifting.add("long." + name);
        }
    }

    private Grouped measured(RateTrials.Measure measure, double rate, double trigger) {
        double value = trials.at(rate, trigger).of(measure);
        double[] groups = trials.byGroup(measure);
        return new Grouped(value, groups, trials.again().of(measure) - value);
    }

    private double yieldAt(double rate) {
        return yields.computeIfAbsent(rate, _ -> trials.at(rate, 0).of(landed));
    }

    private double rateOf(int step) {
        return mostF * step * step / (STEPS * STEPS);
    }

    /** All but Fp05, whose limit may name one of these. */
    private void findYields() {
        put("B0", measured(spawners, 0, 0));
        int best = 0;
        for (int step = 0;
                step <= STEPS && (step == 0 || yieldAt(rateOf(step - 1)) >= 0.02 * yieldAt(rateOf(best)));
                step++) {
            curve.add(rateOf(step), yieldAt(rateOf(step)), trials.of(spawners));
            best = yieldAt(rateOf(step)) > yieldAt(rateOf(best)) ? step : best;
        }
        RateTrials.Measure smooth = trials.smooth(trials.yielded);
        Map<Double, Double> heights = new HashMap<>();
        DoubleUnaryOperator height = f -> heights.computeIfAbsent(f, _ -> {
            yields.put(f, trials.at(f, 0).of(landed));
            return trials.of(smooth);
        });
        double inner = Extremum.between(
                f -> -height.applyAsDouble(f),
                rateOf(Math.max(0, best - 1)),
                rateOf(best),
                rateOf(Math.min(STEPS, best + 1)),
                1e-3);
        double peak = height.applyAsDouble(inner) > height.applyAsDouble(rateOf(best)) ? inner : rateOf(best);
        Grouped most = measured(landed, peak, 0);
        Grouped above = measured(smooth, peak * (1 + WIDE), 0);
        Grouped below = measured(smooth, peak * (1 - WIDE), 0);
        double bend = above.value + below.value - 2 * height.applyAsDouble(peak);
        Grouped rate = above.plus(-1, below).scaled(peak, peak == mostF ? 0 : -WIDE * peak / (2 * bend));
        put("Fmsy", rate);
        safest = rate.result();
        put("MSY", most);
        Grouped biomass = ssbAt(rate);
        put("Bmsy", biomass);
        put("Flower", withShare(0.95, most, yields.headMap(peak, true).descendingMap()));
        put("Fupper", withShare(0.95, most, yields.tailMap(peak, true)));
        // Near collapse a stock never stops falling, so these are judged beside Bmsy.
        put("B60%MSY", ssbAt(withShare(0.6, most, yields.tailMap(peak, true))), biomass.value);
        put("B10%MSY", ssbAt(withShare(0.1, most, yields.tailMap(peak, true))), biomass.value);
        if (peak == mostF) {
            warnings.add(
                    "long.Fmsy is at reference_points.most_f: yield still rises there, so it is a bound and not an estimate.");
        }
        List<String> absent = Stream.of("long.Fupper", "long.B60%MSY", "long.B10%MSY")
                .filter(name -> Double.isNaN(
                        Objects.requireNonNull(found.estimates.get(name)).value()))
                .toList();
        if (!absent.isEmpty()) {
            warnings.add("Up to reference_points.most_f the long-run yield does not fall far enough to give "
                    + String.join(", ", absent) + ".");
        }
    }

    /** The nearest rate with a share of the highest yield. Takes the yields so far, from the peak outwards. */
    private Grouped withShare(double share, Grouped most, NavigableMap<Double, Double> outwards) {
        double level = share * most.value;
        double inside = outwards.firstKey();
        for (double rate : List.copyOf(outwards.keySet())) {
            if (yieldAt(rate) < level) {
                double root = root(f -> yieldAt(f) - level, inside, rate);
                return measured(landed, root, 0).plus(-share, most).scaled(root, -1 / slope(landed, root, 0));
            }
            inside = rate;
        }
        return Grouped.NONE;
    }

    private static double root(DoubleUnaryOperator gap, double one, double other) {
        return new BrentSolver(TOLERANCE, 1e-9, 0)
                .solve(1000, gap::applyAsDouble, Math.min(one, other), Math.max(one, other));
    }

    private double slope(RateTrials.Measure measure, double rate, double trigger) {
        double above = trials.at(rate * (1 + NEAR), trigger).of(measure);
        return (above - trials.at(rate * (1 - NEAR), trigger).of(measure)) / (2 * NEAR * rate);
    }

    private Grouped ssbAt(Grouped rate) {
        return Double.isNaN(rate.value)
                ? Grouped.NONE
                : measured(spawners, rate.value, 0).plus(slope(spawners, rate.value, 0), rate.scaled(0, 1));
    }

    /** The rate that leaves 5% of the kept SSB below a limit. A trigger of 0 is none. */
    private void findSafeRate(double limit, double trigger) {
        RateTrials.Measure risk = RateTrials.shareBelow(limit);
        Map<Double, Double> gaps = new HashMap<>();
        DoubleUnaryOperator gap =
                f -> gaps.computeIfAbsent(f, _ -> trials.at(f, trigger).of(risk) - 0.05);
        int step = 0;
        while (step <= STEPS && gap.applyAsDouble(rateOf(step)) <= 0) {
            step += 2;
        }
        if (step == 0 || step > STEPS) {
            safest = step == 0 ? Grouped.NONE.result() : safest;
            warnings.add("long.Fp05 does not exist: the risk of an SSB below the limit is "
                    + (step == 0 ? "over 5% even without fishing." : "under 5% up to reference_points.most_f."));
            return;
        }
        double root = root(gap, rateOf(step - 2), rateOf(step));
        put("Fp05", measured(risk, root, trigger).scaled(root, -1 / slope(risk, root, trigger)));
        double peak = Objects.requireNonNull(found.estimates.get("long.Fmsy")).value();
        if (peak > root) {
            safest = Objects.requireNonNull(found.estimates.get("long.Fp05"));
            warnings.add("long.Fmsy (" + Text.number(peak) + ") is above long.Fp05 (" + Text.number(root)
                    + "), so it leaves SSB below the limit in over 5% of years.");
        }
    }
}
