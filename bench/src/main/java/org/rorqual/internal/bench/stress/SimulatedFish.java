package org.rorqual.internal.bench.stress;

import static org.rorqual.internal.model.statespace.StateSpaceProblem.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fishery.Biology;
import org.rorqual.internal.fishery.Curve;
import org.rorqual.internal.fishery.Fishery;
import org.rorqual.internal.fishery.Reference;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.statespace.JointModel;
import org.rorqual.internal.model.statespace.StateSpaceProblem;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Errors;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Fishing;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Fleet;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Keys;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Measure;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Numbers;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Observation;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Steps;
import org.rorqual.internal.stock.Span;

/**
 * A random fish stock and its data, simulated without the model's own code. One in four is short and one in four noisy. Some
 * have exact survival or catches, a gap in the catches, correlated surveys or a curve. It is fitted with SAM's default couplings.
 */
public final class SimulatedFish {
    private final RandomStream random;
    private final int years;
    private final int ages;
    private final int firstAge;
    private final double noise;
    private final double m;
    private final @Nullable Curve curve;
    private final Biology biology;
    private final double[][] n;
    private final double[][] f;
    private final List<Fleet> fleets = new ArrayList<>();
    private final List<Observation> observations = new ArrayList<>();

    /** Takes the years, or 0 to draw them. */
    public SimulatedFish(int seed, int givenYears) {
        random = new RandomStream().seek(36, seed);
        int drawn = (int) (seed % 4 == 1 ? between(10, 16) : between(20, 55));
        years = givenYears > 0 ? givenYears : drawn;
        ages = (int) between(5, 11);
        firstAge = (int) between(1, 4);
        noise = seed % 4 == 2 || seed % 16 == 1 ? 2.5 : 1;
        m = between(0.1, 0.4);
        curve = Arrays.asList(null, null, Curve.MEAN, null, Curve.BEVERTON_HOLT, Curve.RICKER, Curve.HOCKEY_STICK)
                .get(seed % 7);
        double[][] weight = table(a -> 5 * Math.pow(1 - Math.exp(-0.25 * (a + 1.5)), 3));
        biology = new Biology(
                table(_ -> m),
                weight,
                weight,
                table(a -> 1 / (1 + Math.exp(-1.5 * (a - 2)))),
                table(_ -> 0),
                table(_ -> 0),
                List.of());
        n = new double[years][ages];
        f = new double[years][ages];
        fish();
        populate();
        observe(0, 0, ages - 1, random.nextDouble() < 0.1 ? 0.01 : noise * between(0.08, 0.3), 0);
        observe(
                1,
                (int) between(0, years / 3.0),
                (int) between(ages - 2, ages),
                noise * between(0.15, 0.4),
                seed % 3 == 0 ? 0.6 : 0);
        if (random.nextDouble() < 0.5) {
            observe(2, (int) between(0, years / 2.0), (int) between(2, ages), noise * between(0.2, 0.5), 0);
        }
    }

    private double between(double least, double most) {
        return least + (most - least) * random.nextDouble();
    }

    private double[][] table(IntToDoubleFunction byAge) {
        double[][] table = new double[ages][years + 1];
        IntStream.range(0, ages).forEach(a -> Arrays.fill(table[a], byAge.applyAsDouble(a)));
        return table;
    }

    /** A random walk with correlated steps, which is turned back where a fishery would not go on. */
    private void fish() {
        double level = between(0.15, 0.7);
        double sd = between(0.05, 0.25);
        double rho = between(0.3, 0.98);
        for (int y = 0; y < years; y++) {
            double step = random.nextGaussian();
            for (int a = 0; a < ages - 1; a++) {
                step = rho * step + Math.sqrt(1 - rho * rho) * random.nextGaussian();
                double usual = level / (1 + Math.exp(-1.5 * (a - 1)));
                double next = y == 0 ? usual : f[y - 1][a] * Math.exp(sd * step);
                f[y][a] = next > 2.5 * usual || next < usual / 5 ? f[y - 1][a] * Math.exp(-sd * step) : next;
            }
            f[y][ages - 1] = f[y][ages - 2];
        }
    }

    private void populate() {
        double recruitSd = curve == null ? between(0.2, 0.5) : between(0.3, 0.8);
        double survivalSd = random.nextDouble() < 0.2 ? 0 : between(0.05, 0.25);
        n[0][0] = 1e5;
        for (int a = 1; a < ages; a++) {
            n[0][a] = n[0][a - 1] * Math.exp(-m - f[0][a - 1]) / (a == ages - 1 ? 1 - Math.exp(-m - f[0][a]) : 1);
        }
        double b = curve == Curve.HOCKEY_STICK
                ? between(0.4, 1.1) * ssb(0)
                : (curve == Curve.RICKER ? between(0.5, 1.5) : between(1, 6)) / ssb(0);
        for (int y = 1; y < years; y++) {
            for (int a = 0; a < ages; a++) {
                n[y][Math.min(a + 1, ages - 1)] += n[y - 1][a] * Math.exp(-m - f[y - 1][a]);
            }
            n[y][0] = curve == null
                    ? n[y - 1][0]
                    : n[0][0] * curve.shape(b, ssb(Math.max(0, y - firstAge))) / curve.shape(b, ssb(0));
            for (int a = 0; a < ages; a++) {
                n[y][a] *= Math.exp((a == 0 ? recruitSd : survivalSd) * random.nextGaussian());
            }
        }
    }

    private void observe(int fleet, int firstYear, int lastAge, double sd, double rho) {
        int[] none = IntStream.range(0, ages).map(_ -> NONE).toArray();
        int[] own = IntStream.range(0, ages).map(_ -> fleet).toArray();
        int[] q = IntStream.range(0, ages)
                .map(a -> fleet * ages + Math.min(a, lastAge - 1))
                .toArray();
        double timing = random.nextDouble();
        fleets.add(new Fleet(
                fleet == 0 ? "catch" : "survey" + fleet,
                fleet == 0 ? Measure.CATCH_AT_AGE : Measure.NUMBERS_AT_AGE,
                timing,
                0,
                lastAge,
                false,
                new Keys(fleet == 0 ? none : q, none, own, none, own),
                rho > 0 ? Errors.AUTOREGRESSIVE : Errors.INDEPENDENT,
                false,
                List.of()));
        int gap = fleet == 0 && random.nextDouble() < 0.3 ? (int) between(2, years - 4) : -9;
        for (int y = firstYear; y < years; y++) {
            double error = random.nextGaussian();
            for (int a = 0; a <= lastAge; a++) {
                error = rho * error + Math.sqrt(1 - rho * rho) * random.nextGaussian();
                double z = m + f[y][a];
                double share = fleet == 0
                        ? f[y][a] / z * (1 - Math.exp(-z))
                        : 1e-4 * (1 + Math.min(a, lastAge - 1)) * Math.exp(-timing * z);
                if (y != gap && y != gap + 1 && random.nextDouble() > 0.02) {
                    observations.add(new Observation(
                            y, fleet, a, n[y][a] * share * Math.exp(sd * error), Double.NaN, NONE, NONE));
                }
            }
        }
    }

    private double ssb(int year) {
        return IntStream.range(0, ages)
                .mapToDouble(a -> n[year][a] * biology.weight()[a][0] * biology.maturity()[a][0])
                .sum();
    }

    double lastSsb() {
        return ssb(years - 1);
    }

    public StockModel model() {
        var recent = new Span(years - 3, years - 1);
        var reference = new Reference(recent, recent, false, true, true, false, List.of());
        return new JointModel(new StateSpaceProblem(
                        new Fishery(1, firstAge, years, biology, true, new Span(2, ages - 2), reference),
                        years,
                        1.0,
                        new Fishing(
                                IntStream.range(0, ages)
                                        .map(a -> Math.min(a, ages - 2))
                                        .toArray(),
                                new int[ages - 1],
                                Steps.AUTOREGRESSIVE),
                        new Numbers(
                                IntStream.range(0, ages)
                                        .map(a -> Math.min(a, 1))
                                        .toArray(),
                                curve,
                                new int[years]),
                        fleets,
                        observations,
                        false))
                .model();
    }
}
