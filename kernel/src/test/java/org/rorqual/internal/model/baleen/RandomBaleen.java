package org.rorqual.internal.model.baleen;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.internal.model.baleen.BaleenProblem.RecruitmentSeries;
import org.rorqual.internal.model.baleen.BaleenSpecification.DieOff;
import org.rorqual.internal.model.baleen.BaleenSpecification.FleetUse;
import org.rorqual.internal.model.baleen.BaleenSpecification.Maturity;
import org.rorqual.internal.model.baleen.BaleenSpecification.Msy;
import org.rorqual.internal.model.baleen.BaleenSpecification.Part;
import org.rorqual.internal.model.baleen.BaleenSpecification.Setting;
import org.rorqual.internal.model.baleen.BaleenSpecification.Use;
import org.rorqual.internal.model.survey.CorrelatedErrors.Correlation;
import org.rorqual.internal.stock.Survey;

/** Problems with random data, in which every option is drawn independently of the others. */
public final class RandomBaleen {
    private RandomBaleen() {}

    /** Takes the size of the catches, which may be 0. */
    public static BaleenProblem problem(RandomGenerator random, double catchSize, List<Integer> capacityYears) {
        return problem(random, catchSize, capacityYears, false);
    }

    /** Also takes whether it may start depleted, and have die-offs, correlated estimates, a free MSYL and an uncertain scale. */
    public static BaleenProblem problem(
            RandomGenerator random, double catchSize, List<Integer> capacityYears, boolean eventful) {
        Function<Double, Setting> either =
                value -> new Setting(value, eventful && random.nextBoolean() ? Use.ESTIMATED : Use.CONSTANT);
        BooleanSupplier has = () -> eventful && random.nextInt(3) > 0;
        double[][] catches = new double[51][];
        Arrays.setAll(
                catches,
                y -> y < 8
                        ? new double[4]
                        : random.doubles(4)
                                .map(u -> u < 0.3 ? 0 : catchSize * u)
                                .toArray());
        if (random.nextInt(3) == 0) {
            Arrays.setAll(catches, y -> new double[] {catches[y][0], catches[y][0], catches[y][2], catches[y][2]});
        }
        int[] years = {1910, 1916, 1925, 1931, 1940, 1944, 1948};
        boolean both = random.nextBoolean();
        var series = both || random.nextBoolean()
                ? new RecruitmentSeries(
                        2,
                        random.nextInt(2),
                        years,
                        random.doubles(years.length, 2000, 3000).toArray(),
                        null)
                : null;
        List<Survey> surveys = IntStream.range(0, both || series == null ? 6 : 0)
                .mapToObj(i -> new Survey(
                        i < 3 ? "absolute" : "relative", "all", years[i], random.nextDouble(15_000, 25_000), 0.2))
                .toList();
        var settings = new BaleenSpecification(
                1900,
                1950,
                new Setting(random.nextDouble(0.05, 0.1), random.nextBoolean() ? Use.CONSTANT : Use.ESTIMATED),
                Maturity.logistic(7, 10, 3, random.nextInt(12, 25), random.nextBoolean()),
                has.getAsBoolean() ? List.of(new FleetUse("fleet0", 0, 9999, Part.MATURE, 1, 1.5, true)) : List.of(),
                random.nextBoolean(),
                random.nextBoolean() ? Part.MATURE : Part.AGES_1_PLUS,
                random.nextBoolean()
                        ? new Msy(Part.MATURE, either.apply(random.nextDouble(eventful ? 0.6 : 0.5, 0.7)), null, 0.1, 5)
                        : new Msy(
                                Part.AGES_1_PLUS,
                                either.apply(random.nextDouble(eventful ? 0.6 : 0.55, 0.7)),
                                null,
                                0.05,
                                5),
                capacityYears,
                random.nextDouble(0.5, 2),
                15,
                null,
                null,
                new Setting(0.1, surveys.isEmpty() || random.nextBoolean() ? Use.CONSTANT : Use.ESTIMATED),
                has.getAsBoolean() ? either.apply(0.6) : new Setting(1, Use.CONSTANT),
                has.getAsBoolean()
                        ? List.of(
                                new DieOff("a", List.of(1903, 1930, 1960), either.apply(0.85)),
                                new DieOff("b", List.of(1930, 1931), either.apply(0.9)))
                        : List.of(),
                has.getAsBoolean() && !surveys.isEmpty()
                        ? List.of(
                                new Correlation(surveys.get(0), surveys.get(1), 0.5),
                                new Correlation(surveys.get(2), surveys.get(4), -0.3),
                                new Correlation(surveys.get(3), surveys.get(4), 0.6))
                        : List.of());
        // The uncertain fleet takes the mature females.
        Map<String, double[][]> uncertain = settings.fleets().isEmpty()
                ? Map.of()
                : Map.of(
                        "fleet0",
                        Arrays.stream(catches)
                                .map(row -> new double[] {row[0], 0, 0, 0})
                                .toArray(double[][]::new));
        return new BaleenProblem(
                settings, 1950, settings.mortality(), catches, uncertain, series, surveys, Set.of("relative"));
    }
}
