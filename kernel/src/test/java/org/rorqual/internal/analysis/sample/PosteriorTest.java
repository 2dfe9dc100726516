package org.rorqual.internal.analysis.sample;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.AllocationTest;
import org.rorqual.internal.model.Coordinates;
import org.rorqual.internal.model.Derivatives;
import org.rorqual.internal.model.Prior;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.baleen.Baleen;
import org.rorqual.internal.model.baleen.RandomBaleen;
import org.rorqual.internal.model.vpa.RandomVpa;
import org.rorqual.internal.model.vpa.Vpa;
import org.rorqual.internal.simd.Dispatch;

class PosteriorTest {
    /** A prior of each form in turn, about the start of every parameter that may have one. */
    private static Map<String, Prior> priors(StockModel model, SplittableRandom random) {
        Map<String, Prior> priors = new HashMap<>();
        Stream.concat(
                        IntStream.range(0, model.parameters().size())
                                .filter(i -> !model.isRandom(i))
                                .mapToObj(model.parameters()::get),
                        model.evaluator().capabilities().closedForms().parameters().stream())
                .forEach(parameter -> {
                    double start = parameter.toNatural(parameter.start());
                    Prior.Form form =
                            start > 0 ? List.of(Prior.Form.values()).get(random.nextInt(4)) : Prior.Form.NORMAL;
                    priors.put(
                            parameter.name(),
                            form.isFlat()
                                    ? new Prior(form, start / 30, 30 * start)
                                    : new Prior(form, start, form.isLogarithmic() ? 1 : 1 + Math.abs(start)));
                });
        return priors;
    }

    private static Unknowns unknowns(StockModel model, Map<String, Prior> priors) {
        return new Unknowns(new Formulation(
                model,
                new Formulation.Wishes(
                        Map.of(), List.of(), new Formulation.Searching(0, Map.of()), List.of(), priors, true)));
    }

    private static void assertGradient(Posterior posterior, double[] y, double step) {
        double[] gradient = new double[y.length];
        assertTrue(Double.isFinite(posterior.at(y, gradient)));
        for (int i = 0; i < y.length; i++) {
            double[] up = y.clone();
            double[] down = y.clone();
            up[i] += step;
            down[i] -= step;
            double slope =
                    (posterior.at(up, new double[y.length]) - posterior.at(down, new double[y.length])) / (2 * step);
            assertEquals(slope, gradient[i], 1e-4 * (1 + Math.abs(slope)), "coordinate " + i);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15})
    void theGradientOfARandomStockMatchesDifferences(int seed) {
        var random = new SplittableRandom(seed);
        StockModel model = Vpa.model(
                RandomVpa.density(random, seed % 4 == 3 ? 3 : 1, seed % 2 == 0 ? new SplittableRandom(~seed) : null));
        Unknowns unknowns = unknowns(model, priors(model, random));
        var refitter = new Refitter(unknowns.formulation);
        refitter.standAt(Derivatives.randomPoint(model, random, 0.02));
        double[] softness = unknowns.all.stream()
                .mapToDouble(unknown -> Math.min(0.3, (unknown.upper() - unknown.lower()) / 100))
                .toArray();
        var layout = new Posterior(new Posterior.Layout(unknowns, refitter.solution(), softness, null, new double[0][]))
                .withFollowers();
        var posterior = new Posterior(layout);
        assertGradient(posterior, posterior.position(refitter.x), 1e-6);
    }

    @ParameterizedTest
    @CsvSource({
        "0, false",
        "1, false",
        "2, false",
        "4, false",
        "5, false",
        "0, true",
        "1, true",
        "2, true",
        "4, true",
        "5, true"
    })
    void residualCoordinatesGiveBackThePointWithTheJacobianOfDifferences(int seed, boolean changing) {
        var random = new SplittableRandom(seed);
        StockModel model = Vpa.model(RandomVpa.density(random, 1, changing ? new SplittableRandom(~seed) : null));
        Workspace workspace = model.evaluator();
        double[] point = Derivatives.randomPoint(model, random, 0.02);
        int n = point.length;
        double objective = workspace.objective(point, new double[n]);
        boolean[] free = new boolean[n];
        Arrays.fill(free, true);
        Coordinates coordinates = workspace
                .capabilities()
                .otherCoordinates()
                .map(other -> other.about(free))
                .orElse(Coordinates.plain(workspace));
        double[] y = new double[n];
        double[] x = new double[n];
        coordinates.fromParameters(point, y);
        double logJacobian = objective - coordinates.objective(y, x, new double[n]);
        assertArrayEquals(point, x, 1e-8);
        double[][] jacobian = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int sign = -1; sign <= 1; sign += 2) {
                double[] moved = y.clone();
                moved[i] += sign * 1e-7;
                coordinates.objective(moved, x, new double[n]);
                for (int j = 0; j < n; j++) {
                    jacobian[i][j] += sign * x[j] / 2e-7;
                }
            }
        }
        assertEquals(
                Math.log(Math.abs(new LUDecomposition(MatrixUtils.createRealMatrix(jacobian)).getDeterminant())),
                logJacobian,
                1e-3);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
    void soDoesThatOfAHuntedStockAboveItsEdge(int seed) {
        var random = new SplittableRandom(seed);
        StockModel model = Baleen.model(RandomBaleen.problem(random, 40, List.of(1905, 1930)));
        Map<String, Prior> priors = priors(model, random);
        priors.remove("sigma");
        if (seed % 2 == 0) {
            priors.remove("K1");
            priors.put("total[1935]", new Prior(Prior.Form.LOGNORMAL, 5000, 2));
        }
        Unknowns unknowns = unknowns(model, priors);
        Starts starts = Starts.of(unknowns, Fitter.fit(unknowns.formulation, RunControl.quiet(1)), RunControl.quiet(1));
        assertNotNull(starts.layout().chart());
        var posterior = new Posterior(starts.layout());
        double[] y = posterior.position(starts.points().getFirst());
        y[1] += 0.3;
        assertGradient(posterior, y, 1e-6);
    }

    @Test
    void aTransitionAllocatesNothing() {
        var random = new SplittableRandom(6);
        StockModel model = Vpa.model(RandomVpa.density(random, 1));
        Unknowns unknowns = unknowns(model, priors(model, random));
        Starts starts = Starts.of(unknowns, Fitter.fit(unknowns.formulation, RunControl.quiet(1)), RunControl.quiet(1));
        var posterior = new Posterior(starts.layout());
        double[] y = posterior.position(starts.points().getFirst());
        var nuts = new Nuts(posterior, Metric.at(posterior, y).factor(), 0, 5, new RandomStream().seek(1, 0));
        Dispatch.warmUp();
        AllocationTest.assertAllocatesNothing(() -> nuts.transition(y, 0.05), 20);
    }

    /** The figures are those of R's posterior 1.4.0 on the same numbers. */
    @ParameterizedTest
    @CsvSource({
        "4, 500, 0.9, 1.0109603721, 137.9519459, 263.2786319",
        "3, 101, 0, 1.0017757451, 301.4315030, 301.0860648",
        "1, 400, -0.5, 0.9982384511, 1040.8239965, 338.9069474"
    })
    void mixingIsAsRsPosteriorPackageHasIt(
            int chains, int length, double memory, double rhat, double bulk, double tail) {
        double[] draws = new double[chains * length];
        long state = 1;
        for (int i = 0; i < draws.length; i++) {
            state = state * 16807 % 2147483647;
            draws[i] = (i % length == 0 ? 0 : memory * draws[i - 1]) + (double) (state % 1000);
        }
        Mixing mixing = Mixing.of(draws, chains);
        assertEquals(rhat, mixing.rhat(), 1e-9);
        assertEquals(bulk, mixing.bulk(), 1e-6);
        assertEquals(tail, mixing.tail(), 1e-6);
    }

    /** The exponential of a unit normal with memory r has the correlation (exp(r^lag) - 1) / (e - 1), and its ranks r^lag. */
    @Test
    void theErrorOfAMeanComesFromTheDrawsAndNotTheirRanks() {
        var random = new RandomStream().seek(1, 0);
        double[] draws = new double[200_000];
        double normal = 0;
        for (int i = 0; i < draws.length; i++) {
            normal = 0.8 * normal + 0.6 * random.nextGaussian();
            draws[i] = Math.exp(normal);
        }
        double time = 1
                + 2
                        * IntStream.range(1, 100)
                                .mapToDouble(lag -> Math.expm1(Math.pow(0.8, lag)) / Math.expm1(1))
                                .sum();
        Mixing mixing = Mixing.of(draws, 4);
        assertEquals(time, draws.length / mixing.ofMean(), 0.5);
        assertEquals(9, draws.length / mixing.bulk(), 0.5);
    }
}
