package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.value;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.future.Streams.Purpose;
import org.rorqual.internal.future.limits.Cla;
import org.rorqual.internal.future.limits.ClaCalculator;
import org.rorqual.internal.future.limits.History;
import org.rorqual.internal.math.Draws;
import org.rorqual.internal.math.Spread;

/** What goes wrong in a whale trial. The kernel's tests check the dynamics of the fitted truths against their textbook twins. */
class RobustnessTest {
    private static final String SINGLE = "trials/single-stock";
    private static final String FITTED = "simulated/depleted-whale";
    private static final String AGED = "minke/i-stock";
    private static final Options ONE = DEFAULTS.withSimulations(1).withSeed(5);

    private static Assessment stock(String file, String... settings) {
        return Minke.with(Assessment.fromFile(Minke.ROOT.resolve("data/" + file + ".toml")), settings)
                .build();
    }

    private static Result trial(String file, String... settings) {
        List<String> shorter = file.equals(SINGLE)
                ? List.of("projection.last_year=29")
                : List.of("projection.last_year=2040", "projection.start='fit'", "starts=0");
        return stock(file, Stream.concat(shorter.stream(), Stream.of(settings)).toArray(String[]::new))
                .trial(ONE);
    }

    @Test
    @Tag("long")
    void neutralValuesChangeNoBitOfAnAgedStock() {
        neutralValuesChangeNoBit(AGED, 0.25, 0.25);
    }

    @ParameterizedTest
    @CsvSource({SINGLE + ", 0.4, 0.2", FITTED + ", 0.25, 0.25"})
    void neutralValuesChangeNoBit(String file, double cv, double told) {
        Result neutral = trial(
                file,
                "trial.survey_bias={0=1,9999=1}",
                "trial.survey_cv=" + cv,
                "trial.told_cv=" + told,
                "trial.unreported=0",
                "trial.unreported_past=0",
                "trial.capacity=1",
                "trial.productivity=1",
                "trial.catastrophe={chance=0.5,survival=1}");
        assertEquals(trial(file).table("estimates"), neutral.table("estimates"));
    }

    /** Each key alone, on a line from its neutral value in year 0 to another in year 20. */
    @ParameterizedTest
    @CsvSource({
        "survey_bias, 1, 1.5",
        "survey_cv, 0.4, 0.05",
        "told_cv, 0.2, 0.6",
        "unreported, 0, 0.5",
        "unreported_past, 1, 1",
        "capacity, 1, 0.6",
        "productivity, 1, 0.3",
        "catastrophe.chance, 0, 0.4"
    })
    void theSingleStockMatchesATextbookLoop(String key, double first, double last) {
        String line = "{0=" + first + ",20=" + last + "}";
        Result result = trial(
                SINGLE,
                "depletion=0.7",
                "msyr=0.04",
                key.startsWith("catastrophe")
                        ? "trial.catastrophe={survival=0.8,chance=" + line + "}"
                        : "trial." + key + "=" + line);
        double[][] textbook = new Loop(key, year -> first + (last - first) * Math.clamp(year / 20.0, 0, 1)).run(result);
        for (int year = 0; year < 30; year++) {
            assertEquals(textbook[0][year], value(result, "cla.depletion[" + year + "].mean"), 1e-7);
            assertEquals(textbook[1][year], value(result, "cla.catch[" + year + "].mean"), 1e-5);
        }
        assertNotEquals(new Loop("", _ -> 0).run(result)[1][29], textbook[1][29], 1e-3);
    }

    private record Loop(String key, IntToDoubleFunction line) {
        double of(String name, int year, double neutral) {
            return name.equals(key) ? line.applyAsDouble(year) : neutral;
        }

        /** The depletions and the catches. */
        double[][] run(Result given) {
            double[] ogive = IntStream.rangeClosed(0, 20)
                    .mapToDouble(a -> a == 0 ? 0 : a >= 19 ? 1 : 1 / (1 + Math.exp((7 - a) / 1.2)))
                    .toArray();
            IntToDoubleFunction s = a -> Math.exp(-0.04 - 0.03 * Math.clamp((a - 4) / 16.0, 0, 1));
            double[] n = new double[21];
            Arrays.setAll(
                    n, a -> a == 0 ? 1 : n[a - 1] * s.applyAsDouble(a - 1) / (a == 20 ? 1 - s.applyAsDouble(a) : 1));
            double perCalf = IntStream.rangeClosed(0, 20)
                    .mapToDouble(a -> ogive[a] * n[a])
                    .sum();
            double capacity = value(given, "K");
            Arrays.setAll(n, a -> n[a] * capacity / perCalf);
            double totalCapacity = Arrays.stream(n, 1, 21).sum();
            double[] stage = IntStream.rangeClosed(0, 20)
                    .mapToDouble(a -> ogive[a] * n[a])
                    .toArray();
            var streams = new Streams(5, 8, 0, 29);
            streams.moveTo(0);
            var history = new History(-30);
            double[][] paths = new double[2][30];
            double limit = 1;
            for (int year = -30; year < 30; year++) {
                double mature = IntStream.rangeClosed(1, 20)
                        .mapToDouble(a -> ogive[a] * n[a])
                        .sum();
                double depletion = mature / (capacity * of("capacity", year, 1));
                n[0] = mature
                        / perCalf
                        * Math.max(
                                0,
                                1
                                        + value(given, "A")
                                                * of("productivity", year, 1)
                                                * (1 - Math.pow(depletion, value(given, "z"))));
                if (year >= 0 && year % 5 == 0) {
                    limit = new ClaCalculator().nominal(history, year, Cla.DEFAULT);
                }
                double caught = limit * (1 + of("unreported", year, 0));
                double seen = year < 0 ? 1 / (1 + of("unreported_past", year, 0)) : limit;
                history.addCatch(year, seen, seen / 2);
                if (year >= -1 && (year + 1) % 5 == 0) {
                    survey(
                            history,
                            year,
                            Arrays.stream(n, 1, 21).sum(),
                            totalCapacity,
                            streams.of(0, year, Purpose.SURVEY));
                }
                if (year >= 0) {
                    paths[0][year] = depletion;
                    paths[1][year] = caught;
                }
                double spared =
                        streams.of(0, year, Purpose.CATASTROPHE).nextDouble() < of("catastrophe.chance", year, 0)
                                ? 0.8
                                : 1;
                double rate = caught / Arrays.stream(stage).sum();
                for (int a = 20; a >= 0; a--) {
                    double inside = stage[a] * (1 - rate) * s.applyAsDouble(a) * spared;
                    double outside = (n[a] - stage[a]) * s.applyAsDouble(a) * spared;
                    n[a] = 0;
                    stage[a] = 0;
                    int older = Math.min(20, a + 1);
                    n[older] += inside + outside;
                    stage[older] += inside + (ogive[a] == 1 ? 0 : outside * (ogive[older] - ogive[a]) / (1 - ogive[a]));
                }
            }
            return paths;
        }

        private void survey(History history, int year, double total, double capacity, RandomGenerator random) {
            double cv = of("survey_cv", year, 0.4);
            double t = Math.pow(cv / 0.4, 2);
            double error = Math.exp(Math.sqrt(Math.log(1 + 0.12 * t)) * random.nextGaussian());
            double chiSquared = 2 * Draws.gamma(random, 9.5);
            double seen = 0.025 * t * (double) Draws.poisson(random, total / capacity / (0.025 * t));
            double told = Math.pow(of("told_cv", year, cv / 2) / 0.2, 2) * (0.02 + 0.012 / seen);
            history.addEstimate(
                    year,
                    of("survey_bias", year, 1) * capacity * seen * error,
                    Math.sqrt(Math.log(1 + told) * chiSquared / 19));
        }
    }

    @Test
    void aFittedStockIsSurveyedWithTheErrorsOfItsYear() {
        Result result = trial(
                FITTED,
                "trial.survey_bias={2027=1,2037=2}",
                "trial.survey_cv={2027=0.2,2037=0.6}",
                "trial.told_cv=0.1",
                "trial.unreported=0.5",
                "projection.advice_year=2027");
        var streams = new Streams(5, 8, 2027, 2040);
        streams.moveTo(0);
        double variance = Math.log(1 + 0.4 * 0.4);
        double estimate = 1.5
                * value(result, "pbr.total[2032].mean")
                * Math.exp(Math.sqrt(variance)
                                * streams.of(0, 2032, Purpose.SURVEY).nextGaussian()
                        - variance / 2);
        double limit = 0.01 * estimate / Math.exp(0.842 * Math.sqrt(Math.log(1.01)));
        assertEquals(limit, value(result, "pbr.advice[2033].mean"), 1e-9);
        assertEquals(1.5 * limit, value(result, "pbr.catch[2033].mean"), 1e-9);
        assertEquals(450, value(result, "steady.catch[2033].mean"), 1e-9);
    }

    @Test
    void aFittedStocksRuleSeesLessOfThePastCatch() {
        Result honest = trial(FITTED);
        Result halved = trial(FITTED, "trial.unreported_past=1");
        int year = (int) honest.number("advice_year");
        assertEquals(value(honest, "cla.total[" + year + "]"), value(halved, "cla.total[" + year + "]"));
        assertNotEquals(value(honest, "cla.advice[" + year + "]"), value(halved, "cla.advice[" + year + "]"), 1);
        assertEquals(value(honest, "pbr.mean_catch.mean"), value(halved, "pbr.mean_catch.mean"));
    }

    @Test
    void theSingleStocksPastHasYearsBeforeZero() {
        assertEquals(
                trial(SINGLE, "trial.unreported_past=1").table("estimates"),
                trial(SINGLE, "trial.unreported_past={-31=0,-30=1}").table("estimates"));
        assertNotEquals(
                value(trial(SINGLE, "trial.unreported_past=1"), "cla.advice[0]"),
                value(trial(SINGLE, "trial.unreported_past={-30=1,-1=0}"), "cla.advice[0]"));
    }

    @Test
    void aTruthRefusesWhatItCannotHonour() {
        assertRefused(() -> stock(FITTED, "trial.capacity={0=1,99=0.5}"), "trial.capacity changes from 0 to 99");
        assertRefused(() -> stock(SINGLE, "trial.survey_bias={2030=1,2060=2}"), "starts in the year 0");
        assertRefused(() -> stock("simulated/fish", "trial.capacity=0.5"), "trial.capacity");
    }

    @Test
    void adviceIgnoresWhatGoesWrongInATrial() {
        Options exact = DEFAULTS.withSimulations(0);
        assertEquals(
                stock(FITTED, "starts=0").advise(exact).table("estimates"),
                stock(FITTED, "starts=0", "trial.capacity=0.5", "trial.unreported=1", "trial.unreported_past=1")
                        .advise(exact)
                        .table("estimates"));
    }

    @Test
    void manySightingsAreStillPoisson() {
        var random = new SplittableRandom(1);
        var counts = new Spread(IntStream.range(0, 4000)
                .mapToDouble(_ -> (double) Draws.poisson(random, 40_000))
                .toArray());
        assertEquals(40_000, counts.mean(), 10);
        assertEquals(200, counts.sd(), 7);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "trial.catastrophe={chance=0.1} | trial.catastrophe.survival is missing",
                "trial.catastrophe=0.1 | must be a table",
                "trial.capacity={late=0.5} | must be single years",
                "trial.capacity={10=0} | trial.capacity.10 must be a number from 0.01"
            })
    void badValuesAreRefused(String setting, String message) {
        assertRefused(() -> stock(SINGLE, setting), message);
    }
}
