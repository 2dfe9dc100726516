package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.assertWarns;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.model.Evaluator;
import org.rorqual.model.Model;
import org.rorqual.model.Parameter;

class SampleTest {
    private static final Options SHORT = DEFAULTS.withChains(2).withWarmup(100).withDraws(150);

    /** A model of a user's own, whose Hessian differences its gradient. */
    record Target(String name, List<Parameter> parameters, ToDoubleBiFunction<double[], double[]> objective)
            implements Model {
        @Override
        public Evaluator evaluator() {
            return new Evaluator() {
                @Override
                public double objective(double[] x, double[] gradient) {
                    return objective.applyAsDouble(x, gradient);
                }

                @Override
                public void hessian(double[] x, double[] hessian) {
                    double[] here = new double[x.length];
                    objective(x, here);
                    for (int i = 0; i < x.length; i++) {
                        double[] moved = x.clone();
                        double[] there = new double[x.length];
                        moved[i] += 1e-7;
                        objective(moved, there);
                        for (int j = 0; j < x.length; j++) {
                            hessian[i * x.length + j] = (there[j] - here[j]) / 1e-7;
                        }
                    }
                }
            };
        }
    }

    private static void assertSummary(
            Result result, String name, double mean, double sd, double lower, double median, double upper) {
        double ess = result.number("summary", name, "ess");
        assertTrue(ess > 4000, name + " has an ESS of " + ess);
        double error = 4 * sd / Math.sqrt(ess);
        assertEquals(mean, result.number("summary", name, "mean"), error);
        assertEquals(sd, result.number("summary", name, "sd"), 1.5 * error);
        assertEquals(median, result.number("summary", name, "median"), 1.3 * error);
        assertEquals(lower, result.number("summary", name, "lower"), 4 * error);
        assertEquals(upper, result.number("summary", name, "upper"), 4 * error);
    }

    /** The likelihood is of a - b / 100 alone, so the priors make a normal with a correlation of 0.995. */
    @Test
    void aCorrelatedNormalIsDrawnExactly() {
        var target = new Target("normal", List.of(Parameter.real("a", 0), Parameter.real("b", 0)), (x, gradient) -> {
            double z = (x[0] - x[1] / 100 - 3) / 0.1;
            gradient[0] = 10 * z;
            gradient[1] = -z / 10;
            return z * z / 2;
        });
        assertRefused(
                () -> Assessment.fromModel(target).build().sample(DEFAULTS),
                "a, b each lack a bound",
                "[priors]\na = { normal");
        Result result = Assessment.fromModel(target)
                .set("priors.a", "{ uniform = [-50, 50] }")
                .set("priors.b", "{ normal = [200, 100] }")
                .build()
                .sample(DEFAULTS.withDraws(5000));
        double sd = Math.sqrt(1.01);
        assertSummary(result, "a", 5, sd, 5 - 1.96 * sd, 5, 5 + 1.96 * sd);
        assertSummary(result, "b", 200, 100, 4, 200, 396);
    }

    /** One success in nine trials, under a prior that is uniform between the bounds, gives a Beta(2, 9) on either working scale. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void soIsASkewedBoundedOne(boolean logarithmic) {
        Parameter parameter = (logarithmic ? Parameter.positive("p", 0.3) : Parameter.real("p", 0.3)).within(0, 1);
        var target = new Target("binomial", List.of(parameter), (x, gradient) -> {
            double p = parameter.toNatural(x[0]);
            gradient[0] = (8 / (1 - p) - 1 / p) * (logarithmic ? p : 1);
            return -Math.log(p) - 8 * Math.log(1 - p);
        });
        var beta = new BetaDistribution(2, 9);
        assertSummary(
                Assessment.fromModel(target).build().sample(DEFAULTS.withDraws(6000)),
                "p",
                beta.getNumericalMean(),
                Math.sqrt(beta.getNumericalVariance()),
                beta.inverseCumulativeProbability(0.025),
                beta.inverseCumulativeProbability(0.5),
                beta.inverseCumulativeProbability(0.975));
    }

    @Test
    void thePosteriorIsStans() throws IOException {
        assertStans("areas-iv-v");
    }

    @Test
    @Tag("long")
    void thePosteriorOfRivalOptimaIsStans() throws IOException {
        assertStans("i-stock");
    }

    private static void assertStans(String model) throws IOException {
        Result result = Minke.model(model).scenario("marginal").build().sample(DEFAULTS);
        assertTrue(
                result.number("diagnostics", "max_rhat") < 1.01 && result.number("diagnostics", "min_ess") > 400,
                result.warnings()::toString);
        assertTrue(result.number("diagnostics", "divergent") < 20);
        List<String[]> rows = Files.readAllLines(Minke.FOLDER.resolve("expected-posterior.csv")).stream()
                .map(line -> line.split(","))
                .filter(row -> row[0].equals(model))
                .toList();
        assertFalse(rows.isEmpty());
        for (String[] row : rows) {
            double sd = Double.parseDouble(row[4]);
            Map.of("mean", 3, "lower", 5, "median", 6, "upper", 7)
                    .forEach((key, column) -> assertEquals(
                            Double.parseDouble(row[column]),
                            result.number("summary", row[2], key),
                            (key.startsWith("m") ? 0.12 : 0.35) * sd,
                            row[2] + " " + key));
        }
    }

    private static Assessment.Builder smallStock(String surveys) {
        return Assessment.fromText("""
                        model = "baleen-ii"
                        first_year = 1950
                        end_year = 1980
                        M = 0.1
                        plus_group = 8
                        maturity = { age50 = 4, age95 = 6 }
                        starts = 0
                        fleets.all = { catches = "catch.csv", taken_from = "1+" }
                        surveys = { file = "surveys.csv", q = { %s } }
                        priors.MSYR_mature = { uniform = [0.01, 0.1] }
                        priors.K1 = { log_uniform = [300, 2000] }
                        """.formatted(surveys))
                .table(
                        "catch.csv",
                        List.of("year", "catch"),
                        IntStream.range(1950, 1966)
                                .mapToObj(year -> new double[] {year, 100})
                                .toArray(double[][]::new));
    }

    private static Assessment.Builder surveyed(IntToDoubleFunction estimate, double q) {
        return smallStock("count = 'estimate'")
                .set("priors.q", "{ lognormal = [0.5, 0.3] }")
                .table(
                        "surveys.csv",
                        List.of("year", "survey", "estimate", "cv"),
                        IntStream.range(0, 6)
                                .mapToObj(i -> List.of(
                                        1955 + 5 * i,
                                        i % 2 == 0 ? "line" : "count",
                                        (i % 2 == 0 ? 1 : q) * estimate.applyAsDouble(1955 + 5 * i),
                                        0.3))
                                .toList());
    }

    /** Simulation-based calibration: a truth drawn from the prior has a uniform rank among the draws from its own data. */
    @Test
    @Tag("long")
    void theRanksOfTruthsDrawnFromThePriorAreUniform() {
        var random = new SplittableRandom(3);
        List<String> names = List.of("MSYR_mature", "K1", "q");
        long[][] counts = new long[names.size()][5];
        for (int stocks = 0; stocks < 150; ) {
            double[] truth = {
                random.nextDouble(0.01, 0.1),
                300 * Math.pow(2000 / 300.0, random.nextDouble()),
                0.5 * Math.exp(0.3 * random.nextGaussian())
            };
            Result known = surveyed(_ -> 1000, 1)
                    .fix("MSYR_mature", truth[0])
                    .fix("K1", truth[1])
                    .build()
                    .fit(DEFAULTS);
            if (!known.usable()) {
                // The catches exceed this stock, which is a value that the likelihood rules out too.
                continue;
            }
            List<Map<String, Object>> totals = known.table("trajectories");
            List<Map<String, Object>> draws = surveyed(
                            year -> (double) totals.get(year - 1950).get("value")
                                    * Math.exp(0.3 * random.nextGaussian()),
                            truth[2])
                    .build()
                    .sample(DEFAULTS.withChains(1)
                            .withWarmup(100)
                            .withDraws(100)
                            .withAcceptance(0.85)
                            .withSeed(stocks++)
                            .withThreads(1))
                    .table("draws");
            for (int k = 0; k < truth.length; k++) {
                int index = k;
                counts[k][
                        (int) IntStream.range(0, 19)
                                        .filter(i -> (double) draws.get(5 * i).get(names.get(index)) < truth[index])
                                        .count()
                                / 4]++;
            }
        }
        for (long[] ranks : counts) {
            assertTrue(
                    new ChiSquareTest().chiSquareTest(new double[] {1, 1, 1, 1, 1}, ranks) > 0.01,
                    Arrays.toString(ranks));
        }
    }

    @Test
    void aStoppedRunResumesAndExtendsToTheBytesOfAnUnbrokenOneOnOtherThreads(@TempDir Path folder) throws IOException {
        Assessment stock = Minke.model("area-iv", "starts=0").build();
        stock.sample(SHORT.withDraws(250).withThreads(1).withFolder(folder.resolve("whole")));
        Options parts = SHORT.withThreads(3).withFolder(folder.resolve("parts"));
        for (String stage : List.of("Warming up", "Sampling")) {
            var stop = new AtomicBoolean();
            assertThrows(
                    CancellationException.class,
                    () -> stock.sample(parts.withProgress((name, _, _) -> stop.compareAndSet(false, name.equals(stage)))
                            .withCancellation(stop::get)));
        }
        stock.sample(parts);
        stock.sample(parts.withDraws(250));
        for (String file : List.of("draws.csv", "result.json", "checkpoint.bin")) {
            assertEquals(
                    -1,
                    Files.mismatch(
                            folder.resolve("whole").resolve(file),
                            folder.resolve("parts").resolve(file)),
                    file);
        }
        assertTrue(Files.readString(folder.resolve("whole/draws.csv")).startsWith(".chain,.iteration,.draw,M,"));
    }

    @Test
    void aPriorThatExcludesTheFitIsNamedAndItsDrawsPileUp() {
        Result result = Minke.model("area-iv", "starts=0", "priors.M={ uniform = [0.01, 0.06] }", "admit.M=[0, 0.058]")
                .build()
                .sample(SHORT);
        assertWarns(result, "prior on M", "excludes the fit");
        assertWarns(result, "draws of M pile up", "upper limit, 0.06");
        assertTrue(
                result.number("diagnostics", "outside_admit") > 50 && result.number("summary", "M", "upper") <= 0.06);
        assertEquals(300, result.table("draws").size());
    }

    @Test
    void chainsThatHaveNotMixedAreNotUsable() {
        Result result = Minke.model("area-iv", "starts=0")
                .build()
                .sample(DEFAULTS.withWarmup(0).withDraws(20).withTreeDepth(1));
        assertFalse(result.usable());
        assertWarns(result, "R-hat", "has not converged");
        assertWarns(result, "greatest depth");
    }

    @Test
    void missingPriorsAreAllNamedInABlockThatCanBePasted() {
        Assessment.Builder stock =
                Minke.model("i-stock", "priors=false", "starts=0").scenario("marginal");
        String message = assertThrows(
                        IllegalArgumentException.class, () -> stock.build().sample(SHORT))
                .getMessage();
        assertTrue(message.contains("i-stock.toml: K1, K2, K3, A, concentration, u.IIIE, u.VW each lack"), message);
        stock.set("priors", "{" + String.join(", ", message.lines().skip(2).toList()) + "}");
        assertEquals(
                4,
                stock.build()
                        .sample(DEFAULTS.withWarmup(0).withDraws(1).withTreeDepth(2))
                        .table("draws")
                        .size());
    }

    @Test
    void whatHasNoPosteriorIsRefused() {
        assertRefused(() -> Minke.model("tanaka-i-stock").build().sample(SHORT), "no posterior", "bootstrap");
        assertRefused(
                () -> Minke.model("area-iv").fix("total[1980]", 2e5).build().sample(SHORT), "total[1980]", "derived");
        assertRefused(
                () -> Minke.model("area-iv", "priors.M={ uniform = [4, 5] }")
                        .build()
                        .sample(SHORT),
                "prior on M",
                "no value within its bounds");
    }
}
