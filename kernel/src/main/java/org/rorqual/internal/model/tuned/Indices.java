package org.rorqual.internal.model.tuned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Normal;
import org.rorqual.internal.model.ClosedForms;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.capability.LabelledData.Datum;
import org.rorqual.internal.model.capability.LabelledData.Kind;
import org.rorqual.internal.model.capability.Scatter;
import org.rorqual.internal.model.fish.FishOutputs;
import org.rorqual.internal.model.tuned.TunedProblem.Fitting;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity;
import org.rorqual.model.Quantity.Range;

/**
 * The fit to the indices, each with a weight W and the squares of its {@link Regression}:
 *
 * <pre>
 * least squares: J = sum W squares
 * likelihood:    J = sum W (n ln(2 pi) / 2 + n ln sigma + sum ln c + squares / (2 sigma^2))
 * </pre>
 *
 * A group's sigma is given, or {@code sigma^2} is the mean of its squares, whatever the weights.
 */
final class Indices implements ClosedForms {

    final Regression[] all;
    private final Stock stock;
    private final Fishing fishing;
    private final Fitting fitting;
    private final int[] group;
    // By group: its values, their weights' sum, its given variance or NaN, the variance in use, and its weighted
    // squares.
    private final double[] count;
    private final double[] weightedCount;
    private final double[] given;
    private final double[] variance;
    private final double[] weightedSquares;
    // The closed forms, and the places among them of each index's ln q and b, and each group's ln sigma; -1 for none.
    private final List<Parameter> closed = new ArrayList<>();
    private final int[] qPlace;
    private final int[] powerPlace;
    private final int[] sigmaPlace;
    private final double[] pair = new double[2];
    private double value;

    Indices(TunedProblem problem, Stock stock, Fishing fishing, Registry registry) {
        this.stock = stock;
        this.fishing = fishing;
        fitting = problem.fitting();
        all = problem.indices().stream()
                .map(index -> new Regression(stock, index, problem.width()))
                .toArray(Regression[]::new);
        List<String> groups = problem.indices().stream()
                .map(index -> fitting.leastSquares() ? "" : index.group())
                .distinct()
                .toList();
        group = problem.indices().stream()
                .mapToInt(index -> Math.max(0, groups.indexOf(index.group())))
                .toArray();
        given = groups.stream()
                .mapToDouble(name -> fitting.sigmas().getOrDefault(name, Double.NaN))
                .map(sigma -> sigma * sigma)
                .toArray();
        count = new double[given.length];
        weightedCount = new double[given.length];
        variance = new double[given.length];
        weightedSquares = new double[given.length];
        qPlace = new int[all.length];
        powerPlace = new int[all.length];
        sigmaPlace = new int[given.length];
        for (int i = 0; i < all.length; i++) {
            Regression own = all[i];
            count[group[i]] += own.years.length;
            weightedCount[group[i]] += own.index.weight() * own.years.length;
            qPlace[i] = close(
                    Parameter.positive("q." + own.index.name(), 1),
                    (_, weight) -> solution(own, true, weight),
                    registry);
            powerPlace[i] = own.index.power() != null
                    ? -1
                    : close(
                            Parameter.real("b." + own.index.name(), 1),
                            (_, weight) -> solution(own, false, weight),
                            registry);
        }
        for (int g = 0; g < given.length; g++) {
            int own = g;
            String name = given.length == 1 ? "sigma" : "sigma." + groups.get(g);
            sigmaPlace[g] = Double.isNaN(given[g])
                    ? close(Parameter.positive(name, 1), (_, _) -> Math.sqrt(variance[own]), registry)
                    : -1;
        }
    }

    /** A sigma is a term of the objective in other units, so that it has no slope to be held by. */
    private int close(Parameter parameter, FishOutputs.Output reading, Registry registry) {
        Quantity quantity =
                Quantity.scalar(parameter.name()).within(parameter.isLogarithmic() ? Range.POSITIVE : Range.ANY);
        boolean sigma = parameter.name().startsWith("sigma");
        registry.output(
                sigma ? quantity.notProfiled("it restates a term of the objective") : quantity,
                sigma ? Role.DIAGNOSTIC : Role.ESTIMATE,
                fishing.formula(reading));
        closed.add(parameter);
        return closed.size() - 1;
    }

    private double solution(Regression own, boolean ofQ, double weight) {
        double q = Elementary.exp(own.logQ);
        if (weight != 0) {
            own.addBySolution(ofQ ? weight * q : 0, ofQ ? 0 : weight, fishing.kernels());
        }
        return ofQ ? q : own.power;
    }

    /** The standard error of an estimated sigma; NaN for any other name. */
    double sigmaError(String name) {
        return IntStream.range(0, given.length)
                .filter(g ->
                        sigmaPlace[g] >= 0 && closed.get(sigmaPlace[g]).name().equals(name))
                .mapToDouble(g -> Math.sqrt(variance[g] / (2 * count[g])))
                .findFirst()
                .orElse(Double.NaN);
    }

    /** The indices whose sigma is estimated. */
    Scatter scatter() {
        int values = 0;
        int taken = 0;
        for (int i = 0; i < all.length; i++) {
            if (sigmaPlace[group[i]] >= 0) {
                values += all[i].years.length;
                taken += powerPlace[i] < 0 ? 1 : 2;
            }
        }
        int sigmas = (int) Arrays.stream(sigmaPlace).filter(place -> place >= 0).count();
        return new Scatter(sigmas, values, taken, (double) values / size(), Set.of());
    }

    double sigmaOf(int index) {
        return Math.sqrt(variance[group[index]]);
    }

    double forward(Kernels kernels) {
        Arrays.fill(variance, 0);
        Arrays.fill(weightedSquares, 0);
        value = 0;
        for (int i = 0; i < all.length; i++) {
            all[i].forward(kernels);
            variance[group[i]] += all[i].squares / count[group[i]];
            weightedSquares[group[i]] += all[i].index.weight() * all[i].squares;
            value += fitting.leastSquares() ? 0 : all[i].index.weight() * all[i].logScales;
        }
        for (int g = 0; g < given.length; g++) {
            if (fitting.leastSquares()) {
                value += weightedSquares[g];
            } else {
                variance[g] = Double.isNaN(given[g]) ? variance[g] : given[g];
                value += weightedCount[g] * (Normal.HALF_LOG_TWO_PI + Elementary.log(variance[g]) / 2)
                        + weightedSquares[g] / (2 * variance[g]);
            }
        }
        return value;
    }

    /** Least squares reports {@code sigma^2 = objective / n}, penalties and all. */
    void noteObjective(double objective) {
        if (fitting.leastSquares() && all.length > 0) {
            variance[0] = objective / count[0];
        }
    }

    void backward(double factor, Kernels kernels) {
        for (int i = 0; i < all.length; i++) {
            int g = group[i];
            double throughSigma =
                    Double.isNaN(given[g]) ? (weightedCount[g] - weightedSquares[g] / variance[g]) / count[g] : 0;
            double weight = all[i].index.weight();
            all[i].addBySquares(
                    factor * (fitting.leastSquares() ? weight : (weight + throughSigma) / (2 * variance[g])), kernels);
        }
    }

    @Override
    public List<Parameter> parameters() {
        return closed;
    }

    @Override
    public void solve(double[] values) {
        for (int i = 0; i < all.length; i++) {
            values[qPlace[i]] = all[i].logQ;
            if (powerPlace[i] >= 0) {
                values[powerPlace[i]] = all[i].power;
            }
            if (sigmaPlace[group[i]] >= 0) {
                values[sigmaPlace[group[i]]] = Elementary.log(sigmaOf(i));
            }
        }
    }

    private double powerAt(int i, double[] values) {
        return powerPlace[i] < 0 ? all[i].power : values[powerPlace[i]];
    }

    private double sigmaAt(int i, double[] values) {
        return sigmaPlace[group[i]] < 0 ? sigmaOf(i) : Elementary.exp(values[sigmaPlace[group[i]]]);
    }

    @Override
    public double excess(double[] values, double[] byValues, double[] gradient) {
        Arrays.fill(byValues, 0);
        stock.clear();
        backward(-1, fishing.kernels());
        double sum = -value;
        for (int i = 0; i < all.length; i++) {
            double weight = all[i].index.weight();
            double sigma = sigmaAt(i, values);
            double factor = weight / (2 * sigma * sigma);
            double misfit =
                    factor * all[i].squaresAt(values[qPlace[i]], powerAt(i, values), factor, pair, fishing.kernels());
            sum += misfit
                    + weight
                            * (all[i].years.length * (Normal.HALF_LOG_TWO_PI + Elementary.log(sigma))
                                    + all[i].logScales);
            byValues[qPlace[i]] = pair[0];
            if (powerPlace[i] >= 0) {
                byValues[powerPlace[i]] = pair[1];
            }
            if (sigmaPlace[group[i]] >= 0) {
                byValues[sigmaPlace[group[i]]] += weight * all[i].years.length - 2 * misfit;
            }
        }
        fishing.backward(gradient);
        return sum;
    }

    int size() {
        return (int) Arrays.stream(count).sum();
    }

    /** Each index resamples its own {@code residual / c}, or draws it from a normal of its sigma. */
    void simulate(RandomGenerator random, double[] logIndices) {
        for (int i = 0, next = 0; i < all.length; i++) {
            Regression own = all[i];
            for (int y : own.years) {
                int drawn = own.years[(int) (random.nextDouble() * own.years.length)];
                double noise = fitting.resampled()
                        ? own.residual[drawn] / own.scale(drawn)
                        : sigmaOf(i) * random.nextGaussian();
                logIndices[next++] = own.logIndex[y] - own.residual[y] + noise * own.scale(y);
            }
        }
    }

    void predict(RandomGenerator random, double[] values, double[] logIndices) {
        for (int i = 0, next = 0; i < all.length; i++) {
            for (int y : all[i].years) {
                logIndices[next++] = values[qPlace[i]]
                        + powerAt(i, values) * all[i].vulnerable.logSum[y]
                        + sigmaAt(i, values) * all[i].scale(y) * random.nextGaussian();
            }
        }
    }

    List<Datum> data(int firstYear) {
        List<Datum> data = new ArrayList<>();
        for (Regression own : all) {
            for (int y : own.years) {
                data.add(Datum.of(
                        data.size(),
                        Kind.LOGARITHM,
                        "the index " + own.index.name(),
                        firstYear + y,
                        own.index.values()[y]));
            }
        }
        return data;
    }

    void observe(double[] logIndices) {
        for (int i = 0, next = 0; i < all.length; i++) {
            for (int y : all[i].years) {
                all[i].logIndex[y] = logIndices[next++];
            }
        }
    }
}
