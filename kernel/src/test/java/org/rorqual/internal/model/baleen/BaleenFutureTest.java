package org.rorqual.internal.model.baleen;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Streams.Purpose;
import org.rorqual.internal.future.whale.AtPoint;
import org.rorqual.internal.future.whale.BaleenStock;
import org.rorqual.internal.future.whale.Fleet;
import org.rorqual.internal.future.whale.Pod;
import org.rorqual.internal.future.whale.Sightings;
import org.rorqual.internal.future.whale.WhaleOption.Blocks;
import org.rorqual.internal.future.whale.WhaleOption.Plan;
import org.rorqual.internal.model.Derivatives;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.baleen.BaleenSpecification.Part;
import org.rorqual.internal.model.baleen.BaleenSpecification.Use;

/** The random problems run from 1900 to 1950. Each fleet takes one column of their catches. */
class BaleenFutureTest {
    private static final List<Fleet> FLEETS = IntStream.range(0, 4)
            .mapToObj(i -> new Fleet(i, "fleet" + i, i >= 2, 1 - i % 2, 1))
            .toList();

    static IntStream seeds() {
        return IntStream.range(0, 16);
    }

    private record Case(BaleenProblem problem, AtPoint fit) {
        static Case of(int seed, int point) {
            BaleenProblem problem = RandomBaleen.problem(
                    new SplittableRandom(seed), 40, seed % 2 == 0 ? List.of() : List.of(1905, 1930, 1960));
            StockModel model = Baleen.model(problem);
            return new Case(
                    problem, AtPoint.of(model, Derivatives.randomPoint(model, new SplittableRandom(point), 0.01)));
        }

        Outlook<Pod> outlook(int adviceYear, Blocks... catches) {
            return fit.outlook(stock(), new Plan(List.of(catches)), adviceYear, 1970);
        }

        TextbookBaleen textbook(double[][] catches) {
            return new TextbookBaleen(
                    new BaleenProblem(
                            problem.settings(),
                            1970,
                            problem.mortality(),
                            catches,
                            Map.of(),
                            null,
                            List.of(),
                            Set.of()),
                    problem.mortality().use() == Use.CONSTANT
                            ? problem.mortality().value()
                            : fit.quantity("M"),
                    fit.quantity("A"),
                    fit.quantity("z"),
                    1);
        }

        BaleenStock stock() {
            BaleenSpecification settings = problem.settings();
            return new BaleenStock(
                    1900,
                    1950,
                    settings.maturity().ogive(),
                    settings.maturity().byAge(),
                    settings.cappedBirths(),
                    settings.densityDependence() == Part.AGES_1_PLUS,
                    FLEETS,
                    problem.catches(),
                    Map.of());
        }

        double capacity(int year) {
            double last = fit.quantity("K[" + Math.min(year, 1950) + "]");
            return last + (last - fit.quantity("K[1949]")) * Math.clamp(year - 1950, 0, 10);
        }
    }

    private static Blocks blocks(int fleet, int[] years, double[] whales) {
        return new Blocks(new Fleet.Use(FLEETS.get(fleet), FLEETS.get(fleet).femaleShare(), ""), years, whales);
    }

    private static Blocks always(int fleet, double whales) {
        return blocks(fleet, new int[1], new double[] {whales});
    }

    private static Paths run(Outlook<Pod> outlook) {
        return outlook.projector(8, 0).run(outlook.options().getFirst().rules().apply(8));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theRecordedCatchesAsOrdersRepeatTheFitAndLaterOnesMatchTheTextbook(int seed) {
        Case own = Case.of(seed, seed);
        BaleenProblem problem = own.problem;
        double[][] catches = IntStream.rangeClosed(0, 70)
                .mapToObj(y -> problem.catches()[y <= 50 ? y : y - 30])
                .toArray(double[][]::new);
        Paths paths = run(own.outlook(
                1925,
                IntStream.range(0, 4)
                        .mapToObj(i -> blocks(
                                i,
                                IntStream.rangeClosed(1900, 1970).toArray(),
                                Arrays.stream(catches)
                                        .mapToDouble(row -> row[i])
                                        .toArray()))
                        .toArray(Blocks[]::new)));
        List<TextbookBaleen.Herd[]> textbook = own.textbook(catches)
                .project(IntStream.rangeClosed(1900, 1970)
                        .mapToDouble(own::capacity)
                        .toArray());
        for (int year = 1925; year <= 1970; year++) {
            TextbookBaleen.Herd[] sexes = textbook.get(year - 1900);
            double total = paths.at("total", year, 0);
            assertEquals(sexes[0].fromAgeOne() + sexes[1].fromAgeOne(), total, 1e-10 * total);
            assertEquals(sexes[0].adults() / own.capacity(year), paths.at("depletion", year, 0), 1e-10);
            assertEquals(Arrays.stream(catches[year - 1900]).sum(), paths.at("catch", year, 0), 1e-10);
            if (year <= 1950) {
                assertEquals(own.fit.quantity("total[" + year + "]"), total, 1e-6 * total);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aTroubledTrialMatchesTheTextbook(int seed) {
        Case own = Case.of(seed, seed);
        Outlook<Pod> outlook = own.fit.outlook(
                own.stock(),
                new Plan(List.of(always(2, 40))),
                1945,
                1970,
                Sightings.Lognormal.DEFAULT,
                AtPoint.troubles(1945));
        var projector = outlook.projector(8, seed);
        projector.streams().moveTo(3);
        Paths paths = projector.run(outlook.options().getFirst().rules().apply(8));
        double[] capacity = IntStream.rangeClosed(1900, 1970)
                .mapToDouble(year -> own.capacity(year) * (1 - 0.02 * Math.max(0, year - 1945)))
                .toArray();
        List<TextbookBaleen.Herd[]> textbook = own.textbook(IntStream.rangeClosed(0, 70)
                        .mapToObj(y -> y < 45 ? own.problem.catches()[y] : new double[] {0, 0, 50, 0})
                        .toArray(double[][]::new))
                .project(
                        capacity,
                        y -> 1 + 0.03 * Math.max(0, y - 45),
                        y -> y >= 45
                                        && projector
                                                        .streams()
                                                        .of(0, 1900 + y, Purpose.CATASTROPHE)
                                                        .nextDouble()
                                                < 0.2
                                ? 0.7
                                : 1);
        for (int y = 45; y <= 70 && paths.at("capped", 1900 + Math.max(45, y - 1), 0) == 0; y++) {
            TextbookBaleen.Herd[] sexes = textbook.get(y);
            assertEquals(1, paths.at("total", 1900 + y, 0) / (sexes[0].fromAgeOne() + sexes[1].fromAgeOne()), 1e-10);
            assertEquals(sexes[0].adults() / capacity[y], paths.at("depletion", 1900 + y, 0), 1e-10);
        }
        assertEquals(0, paths.at("capped", 1955, 0));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void eachWhaleCaughtBeyondTheReplacementYieldIsMissedNextYear(int seed) {
        Case own = Case.of(seed, seed);
        Paths spared = run(own.outlook(1951));
        Paths hunted = run(own.outlook(1951, always(0, 30), always(3, 70)));
        double perWhale = (spared.at("total", 1952, 0) - hunted.at("total", 1952, 0)) / 100;
        assertEquals(
                spared.at("total", 1951, 0),
                spared.at("total", 1952, 0) - perWhale * hunted.at("replacement_yield", 1951, 0),
                1e-6);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aCatchTooLargeTakesMostOfItsSexAndIsNotPassedOn(int seed) {
        Case own = Case.of(seed, seed);
        Paths paths = run(own.outlook(1951, always(0, 1e9), always(3, 1)));
        double mothers = paths.at("depletion", 1951, 0) * own.capacity(1951);
        assertEquals(0.95 * mothers + 1, paths.at("catch", 1951, 0), 1e-6);
        assertEquals(1, paths.at("capped", 1951, 0));
        assertTrue(paths.at("total", 1970, 0) > 0);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aLaneHasItsOwnFitAndNothingOfItsNeighbours(int seed) {
        Outlook<Pod> outlook = Case.of(seed, 1).outlook(1940, always(2, 50));
        Case other = Case.of(seed, 2);
        var projector = outlook.projector(24, 0);
        var rule = outlook.options().getFirst().rules().apply(24);
        double first = projector.run(rule).at("total", 1970, 0);
        assertEquals("", projector.stock().load(13, other.fit.best()));
        Paths paths = projector.run(rule);
        assertEquals(run(other.outlook(1940, always(2, 50))).at("total", 1970, 0), paths.at("total", 1970, 13));
        assertEquals(first, paths.at("total", 1970, 12));
    }
}
