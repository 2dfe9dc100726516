package org.rorqual.internal.model.vpa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.capability.LabelledData.Datum;
import org.rorqual.internal.model.capability.LabelledData.Kind;
import org.rorqual.internal.model.vpa.VpaProblem.Fleet;
import org.rorqual.internal.model.vpa.VpaSpecification.Sampling;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.AgeSample;
import org.rorqual.internal.stock.Ageing;

/**
 * An aged fleet's compositions on the model's calendar; immutable and shared by threads.
 *
 * @param edges the first age class of each fitted group, then one past the last
 * @param first the step of the first column
 * @param observed numbers aged, with a row per group and a column per step
 * @param caught the fleet's catches by column and age class
 * @param ageing the blocks of ageing error that hold a sample
 * @param readings one for each of those blocks
 */
public record FleetData(
        String name,
        Sampling sampling,
        int[] edges,
        int first,
        int columns,
        double[] observed,
        double[][] caught,
        Ageing ageing,
        List<Reading> readings) {
    /** From a column on, the probability that an animal of each true class is read into each group. */
    public record Reading(int firstColumn, double[][] shares, Ageing.@Nullable Reader estimated) {}

    /** A number for each read age and true age, both from 0. */
    @FunctionalInterface
    public interface Misreading {
        double at(int read, int age);
    }

    // Smaller probabilities cannot change a sum of doubles.
    private static final double NEGLIGIBLE = 1e-16;

    /** The fleets that have compositions, in order of their first sample. */
    static List<FleetData> all(VpaProblem problem, Calendar calendar) {
        return problem.fleets().stream()
                .flatMap(fleet -> of(fleet, problem, calendar).stream())
                .sorted(Comparator.comparingInt(FleetData::first))
                .toList();
    }

    /** The compositions of a fleet; empty if it has none in the model's years. */
    private static Optional<FleetData> of(Fleet fleet, VpaProblem problem, Calendar calendar) {
        Sampling sampling = fleet.sampling();
        if (sampling == null) {
            return Optional.empty();
        }
        int[] edges = edges(fleet, sampling, problem);
        double[][] caught = new double[calendar.years()][calendar.ages()];
        double[][] aged = new double[calendar.years()][edges.length - 1];
        for (int year = calendar.year(-1) + 1; year <= problem.lastYear(); year++) {
            double[] classes = byClass(fleet, year, calendar);
            double fitted = agedCatch(classes, edges, sampling, year);
            if (fitted > 0) {
                double scale = fleet.numbersAged().getOrDefault(year, fitted) / fitted;
                for (int g = 0; g + 1 < edges.length; g++) {
                    for (int a = edges[g]; a < edges[g + 1]; a++) {
                        aged[calendar.index(year)][g] += scale * classes[a];
                        caught[calendar.index(year)][a] += classes[a];
                    }
                }
            }
        }
        if (!fleet.samples().isEmpty()) {
            replaceBySamples(aged, fleet, edges, calendar);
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
        Ageing ageing = sampling.ageing()
                .over(Arrays.stream(sampled).map(calendar::year).boxed().toList());
        var data = new FleetData(
                fleet.name(),
                sampling,
                edges,
                first,
                columns,
                observed,
                Arrays.copyOfRange(caught, first, first + columns),
                ageing,
                ageing.blocks().stream()
                        .map(block -> new Reading(
                                calendar.index(block.firstYear()) - first,
                                reading(fleet, edges, block.matrix(), problem),
                                block.estimated()))
                        .toList());
        if (problem.settings().stockRecruitment() == null) {
            Arrays.stream(sampled).forEach(y -> data.requireCohorts(y, calendar));
        }
        return Optional.of(data);
    }

    /** Without stock-recruitment, step y has the classes up to y alone. A reader who reads too young may need older ones. */
    private void requireCohorts(int y, Calendar calendar) {
        double[][] shares = readings.stream()
                .filter(reading -> reading.firstColumn <= y - first)
                .reduce(readings.getFirst(), (_, later) -> later)
                .shares;
        for (int g = 0; g < groups(); g++) {
            double[] read = shares[g];
            if (observed[g * width() + y - first] > 0
                    && Arrays.stream(read).limit(y + 1L).sum() == 0) {
                int oldest = IntStream.range(0, read.length)
                        .filter(a -> read[a] > 0.01 * Arrays.stream(read).sum())
                        .max()
                        .orElseThrow();
                throw new InputException("under the ageing error of fleet '" + name + "', the animals read as "
                        + new AgeGroup(edges[g] * calendar.step() + 1, edges[g + 1] * calendar.step()).label()
                        + " in " + calendar.year(y) + " were older than fit_age in the first year with a catch, and"
                        + " without stock_recruitment the model lacks those cohorts. Set fleets." + name
                        + ".aged_from = " + calendar.year(oldest));
            }
        }
    }

    /** A year's catch in the fitted ages, or 0 if its ages are not fitted. */
    private static double agedCatch(double[] classes, int[] edges, Sampling sampling, int year) {
        return year >= sampling.firstYear() && !sampling.unagedYears().contains(year)
                ? Arrays.stream(classes, edges[0], edges[edges.length - 1]).sum()
                : 0;
    }

    /** What the places of its padded table stand for, from {@code offset} on. */
    List<Datum> data(int offset, VpaProblem problem, Calendar calendar) {
        Fleet fleet = problem.fleets().stream()
                .filter(own -> own.name().equals(name))
                .findFirst()
                .orElseThrow();
        List<Datum> all = new ArrayList<>();
        for (int y = first; y < first + columns; y++) {
            List<Integer> years = IntStream.rangeClosed(
                            calendar.year(y - 1) + 1, Math.min(calendar.year(y), problem.lastYear()))
                    .filter(year -> agedCatch(byClass(fleet, year, calendar), edges, sampling, year) > 0)
                    .boxed()
                    .toList();
            for (int g = 0; sampled(y) && g < groups(); g++) {
                int place = g * width() + y - first;
                var ages = new AgeGroup(edges[g] * calendar.step() + 1, edges[g + 1] * calendar.step());
                all.add(new Datum(offset + place, Kind.COUNT, "fleet '" + name + "'", years, ages, observed[place]));
            }
        }
        return all;
    }

    /** Each group that is fitted must be made of whole groups of the samples. */
    private static void replaceBySamples(double[][] aged, Fleet fleet, int[] edges, Calendar calendar) {
        for (int y = 0; y < aged.length; y++) {
            int step = y;
            boolean fitted = Arrays.stream(aged[y]).sum() > 0;
            for (int g = 0; fitted && g + 1 < edges.length; g++) {
                var group = new AgeGroup(edges[g] * calendar.step() + 1, edges[g + 1] * calendar.step());
                List<AgeSample> within = fleet.samples().stream()
                        .filter(sample -> calendar.index(sample.year()) == step
                                && sample.ages().first() >= group.first()
                                && sample.ages().last() <= group.last())
                        .toList();
                InputException.require(
                        within.stream()
                                        .map(AgeSample::ages)
                                        .distinct()
                                        .mapToInt(ages -> ages.last() - ages.first() + 1)
                                        .sum()
                                == group.last() - group.first() + 1,
                        "the age samples of fleet '" + fleet.name() + "' do not give the ages " + group.label() + " in "
                                + calendar.year(y));
                aged[y][g] = within.stream().mapToDouble(AgeSample::animals).sum();
            }
        }
    }

    /** A padded table of numbers aged, as samples. */
    List<AgeSample> samples(double[] table, int offset, Calendar calendar) {
        return IntStream.range(first, first + columns)
                .filter(this::sampled)
                .boxed()
                .flatMap(y -> IntStream.range(0, groups())
                        .mapToObj(g -> new AgeSample(
                                name,
                                calendar.year(y),
                                "",
                                "",
                                new AgeGroup(edges[g] * calendar.step() + 1, edges[g + 1] * calendar.step()),
                                table[offset + g * width() + y - first])))
                .toList();
    }

    /** A fleet's catch in a year, indexed by age. */
    static double[] byAge(Fleet fleet, int year, int maxAge) {
        double[] byAge = new double[maxAge + 1];
        if (year >= fleet.firstYear() && year <= fleet.lastYear()) {
            fleet.catches().forEach(table -> table.spread(year, byAge));
        }
        return byAge;
    }

    /** The catch of all fleets in a year, by age from 1. */
    public static double[] removals(VpaProblem problem, int year) {
        double[] removals = new double[problem.settings().maxAge()];
        for (Fleet fleet : problem.fleets()) {
            double[] own = byAge(fleet, year, removals.length);
            Arrays.setAll(removals, a -> removals[a] + own[a + 1]);
        }
        return removals;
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
        int[] edges = IntStream.rangeClosed(
                        sampling.firstAge() - 1, problem.settings().fitAge())
                .filter(age -> age % problem.settings().step() == 0)
                .filter(age -> fleet.catches().stream()
                        .flatMap(table -> table.groups().stream())
                        .noneMatch(group -> group.first() <= age
                                && age
                                        < Math.min(
                                                group.last(), problem.settings().maxAge())))
                .map(age -> age / problem.settings().step())
                .toArray();
        if (edges.length < 3) {
            throw new InputException("fleet '" + fleet.name() + "' has fewer than two age groups in its fitted ages, "
                    + sampling.firstAge() + " to " + problem.settings().fitAge());
        }
        return edges;
    }

    private static double[][] reading(Fleet fleet, int[] edges, double @Nullable [][] ageing, VpaProblem problem) {
        int step = problem.settings().step();
        double[][] reading = grouped(
                edges,
                step,
                problem.settings().maxAge(),
                (read, age) -> ageing == null
                        ? (read == age ? 1 : 0)
                        : ageing[read][age] > NEGLIGIBLE ? ageing[read][age] : 0);
        for (int g = 0; g < reading.length; g++) {
            if (Arrays.stream(reading[g]).sum() == 0) {
                throw new InputException("under the ageing_cv and ageing_bias of fleet '" + fleet.name()
                        + "', no animal up to max_age is read as "
                        + new AgeGroup(edges[g] * step + 1, edges[g + 1] * step).label() + ", which is fitted");
            }
        }
        return reading;
    }

    /** Sums the read ages into groups, and averages the true ages of each class. */
    public double[][] grouped(int maxAge, Misreading byAge) {
        return grouped(edges, maxAge / caught[0].length, maxAge, byAge);
    }

    private static double[][] grouped(int[] edges, int step, int maxAge, Misreading byAge) {
        double[][] reading = new double[edges.length - 1][maxAge / step];
        for (int g = 0; g < reading.length; g++) {
            for (int read = edges[g] * step; read < edges[g + 1] * step; read++) {
                for (int age = 0; age < maxAge; age++) {
                    reading[g][age / step] += byAge.at(read, age) / step;
                }
            }
        }
        return reading;
    }

    public int groups() {
        return edges.length - 1;
    }

    public int width() {
        return Lanes.width(columns);
    }

    public boolean sampled(int year) {
        return year >= first
                && year < first + columns
                && IntStream.range(0, groups()).anyMatch(g -> observed[g * width() + year - first] > 0);
    }

    public boolean fits(int ageClass) {
        return ageClass >= edges[0] && ageClass < edges[groups()];
    }
}
