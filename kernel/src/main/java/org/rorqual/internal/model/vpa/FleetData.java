package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.vpa.VpaProblem.Fleet;
import org.rorqual.internal.model.vpa.VpaProblem.Sampling;
import org.rorqual.internal.simd.Lanes;

/**
 * An aged fleet's compositions on the model's calendar; immutable and shared by threads.
 *
 * @param edges the first age class of each fitted group, then one past the last
 * @param first the step of the first column
 * @param observed numbers aged, with a row per group and a column per step
 * @param caught the fleet's catches by column and age class
 * @param reading the probability that an animal of each true class is read into each group
 */
record FleetData(
        String name,
        Sampling sampling,
        int[] edges,
        int first,
        int columns,
        double[] observed,
        double[][] caught,
        double[][] reading) {
    // Smaller probabilities cannot change a sum of doubles.
    private static final double NEGLIGIBLE = 1e-16;

    /** The compositions of a fleet; empty if it has none in the model's years. */
    static Optional<FleetData> of(Fleet fleet, VpaProblem problem, Calendar calendar) {
        Sampling sampling = fleet.sampling();
        if (sampling == null) {
            return Optional.empty();
        }
        int[] edges = edges(fleet, sampling, problem);
        double[][] caught = new double[calendar.years()][calendar.ages()];
        double[][] aged = new double[calendar.years()][edges.length - 1];
        for (int year = calendar.year(-1) + 1; year <= problem.lastYear(); year++) {
            double[] classes = byClass(fleet, year, calendar);
            double fitted =
                    Arrays.stream(classes, edges[0], edges[edges.length - 1]).sum();
            if (fitted > 0
                    && year >= sampling.firstYear()
                    && !sampling.unagedYears().contains(year)) {
                double scale = sampling.numbersAged().getOrDefault(year, fitted) / fitted;
                for (int g = 0; g + 1 < edges.length; g++) {
                    for (int a = edges[g]; a < edges[g + 1]; a++) {
                        aged[calendar.index(year)][g] += scale * classes[a];
                        caught[calendar.index(year)][a] += classes[a];
                    }
                }
            }
        }
        int[] sampled = IntStream.range(0, aged.length)
                .filter(y -> Arrays.stream(aged[y]).sum() > 0)
                .toArray();
        if (sampled.length == 0) {
            return Optional.empty();
        }
        int first = sampled[0];
        int columns = sampled[sampled.length - 1] - first + 1;
        int width = Lanes.width(columns);
        double[] observed = new double[(edges.length - 1) * width];
        for (int y : sampled) {
            for (int g = 0; g + 1 < edges.length; g++) {
                observed[g * width + y - first] = aged[y][g];
            }
        }
        return Optional.of(new FleetData(
                fleet.name(),
                sampling,
                edges,
                first,
                columns,
                observed,
                Arrays.copyOfRange(caught, first, first + columns),
                reading(edges, problem)));
    }

    /** A fleet's catch in a year, indexed by age. */
    static double[] byAge(Fleet fleet, int year, int maxAge) {
        double[] byAge = new double[maxAge + 1];
        if (year >= fleet.firstYear() && year <= fleet.lastYear()) {
            fleet.catches().forEach(table -> table.spread(year, byAge));
        }
        return byAge;
    }

    /** A fleet's catch in a year, indexed by age class. */
    static double[] byClass(Fleet fleet, int year, Calendar calendar) {
        double[] byAge = byAge(fleet, year, calendar.ages() * calendar.step());
        double[] classes = new double[calendar.ages()];
        for (int age = 1; age < byAge.length; age++) {
            classes[(age - 1) / calendar.step()] += byAge[age];
        }
        return classes;
    }

    /** Cuts the fitted ages wherever all of the fleet's tables and the blocks agree on a boundary. */
    private static int[] edges(Fleet fleet, Sampling sampling, VpaProblem problem) {
        int[] edges = IntStream.rangeClosed(sampling.firstAge() - 1, problem.fitAge())
                .filter(age -> age % problem.step() == 0)
                .filter(age -> fleet.catches().stream()
                        .flatMap(table -> table.groups().stream())
                        .noneMatch(group -> group.first() <= age && age < Math.min(group.last(), problem.maxAge())))
                .map(age -> age / problem.step())
                .toArray();
        if (edges.length < 3) {
            throw new InputException("fleet '" + fleet.name() + "' has fewer than two age groups in its fitted ages, "
                    + sampling.firstAge() + " to " + problem.fitAge());
        }
        return edges;
    }

    private static double[][] reading(int[] edges, VpaProblem problem) {
        int step = problem.step();
        double[][] ageing = problem.ageing();
        double[][] reading = new double[edges.length - 1][problem.maxAge() / step];
        for (int g = 0; g < reading.length; g++) {
            for (int read = edges[g] * step; read < edges[g + 1] * step; read++) {
                for (int age = 0; age < problem.maxAge(); age++) {
                    double probability = ageing == null ? (read == age ? 1 : 0) : ageing[read][age];
                    reading[g][age / step] += probability > NEGLIGIBLE ? probability / step : 0;
                }
            }
        }
        return reading;
    }

    int groups() {
        return edges.length - 1;
    }

    int width() {
        return Lanes.width(columns);
    }

    boolean sampled(int year) {
        return year >= first
                && year < first + columns
                && IntStream.range(0, groups()).anyMatch(g -> observed[g * width() + year - first] > 0);
    }

    boolean fits(int ageClass) {
        return ageClass >= edges[0] && ageClass < edges[groups()];
    }
}
