package org.rorqual.internal.model.vpa;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.QuantityCatalog;
import org.rorqual.internal.model.Derivatives;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.solve.linear.Cholesky;
import org.rorqual.internal.solve.linear.ShapedFactor;
import org.rorqual.internal.solve.linear.ShapedHessian;
import org.rorqual.internal.stock.AgeingError;

class VpaTest {
    static IntStream seeds() {
        return IntStream.range(0, 60);
    }

    /** In three problems of five, the ageing error and the adult age may change over time. */
    private static RandomGenerator changes(int seed) {
        return seed % 5 < 3 ? new SplittableRandom(~seed) : null;
    }

    /** Every third point has so small a K1 that both floors come into play. */
    private static double[] point(StockModel model, RandomGenerator random, int seed) {
        double[] x = Derivatives.randomPoint(model, random, 0.1);
        for (int i = 0; seed % 3 == 0 && i < x.length; i++) {
            x[i] -= model.parameters().get(i).name().equals("K1") ? 1.5 : 0;
        }
        return x;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void matchesTheTextbook(int seed) {
        var random = new SplittableRandom(seed);
        compareWithTheTextbook(RandomVpa.problem(random, 1, changes(seed)), random, seed);
    }

    static IntStream fewSeeds() {
        return IntStream.range(0, 16);
    }

    @ParameterizedTest
    @MethodSource("fewSeeds")
    void theErrorModelMatchesTheTextbook(int seed) {
        var random = new SplittableRandom(seed);
        compareWithTheTextbook(RandomVpa.withErrorModel(RandomVpa.problem(random, 1), random), random, seed);
    }

    @ParameterizedTest
    @MethodSource("fewSeeds")
    void theErrorModelHasItsDerivatives(int seed) {
        var random = new SplittableRandom(seed);
        int step = seed % 4 == 3 ? 3 : 1;
        StockModel model = Vpa.model(RandomVpa.withErrorModel(
                seed % 5 == 0 ? RandomVpa.density(random, step) : RandomVpa.problem(random, step), random));
        double[] x = point(model, random, seed);
        Derivatives.check(model, x);

        // A visit to other CVs, with other stencils, leaves no trace.
        Workspace travelled = model.evaluator();
        double[] gradient = new double[x.length];
        for (double cv : new double[] {0.3, 0.011}) {
            double[] far = x.clone();
            Arrays.setAll(far, i -> model.parameters().get(i).name().startsWith("ageing_cv") ? Math.log(cv) : x[i]);
            travelled.objective(far, gradient);
            double[] fresh = new double[x.length];
            assertEquals(model.evaluator().objective(x, fresh), travelled.objective(x, gradient));
            assertArrayEquals(fresh, gradient);
        }
    }

    private static void compareWithTheTextbook(VpaProblem problem, RandomGenerator random, int seed) {
        StockModel model = Vpa.model(problem);
        double[] x = point(model, random, seed);
        Map<String, Double> parameters = new HashMap<>();
        for (int i = 0; i < x.length; i++) {
            parameters.put(
                    model.parameters().get(i).name(), model.parameters().get(i).toNatural(x[i]));
        }
        var textbook = new TextbookVpa(problem, parameters, 1950);
        Workspace workspace = model.evaluator();
        ToDoubleFunction<String> ours =
                name -> new QuantityCatalog(model).find(name).at(workspace, x);

        double expected = textbook.objective();
        assertEquals(expected, workspace.objective(x, new double[x.length]), 1e-11 * Math.abs(expected));
        assertEquals(textbook.total(1951), ours.applyAsDouble("total[1951]"), 1e-8);
        if (problem.settings().stockRecruitment() != null) {
            assertEquals(textbook.females(1957), ours.applyAsDouble("females[1957]"), 1e-8);
            assertEquals(textbook.msyr(null), ours.applyAsDouble("MSYR_1plus"), 1e-6);
            assertEquals(textbook.msyr(problem.fleets().getFirst()), ours.applyAsDouble("MSYR.fleet0"), 1e-6);
        }
        workspace.capabilities().weights().update();
        textbook.lambda.forEach((fleet, lambda) -> assertEquals(lambda, ours.applyAsDouble("lambda." + fleet), 1e-12));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void derivativesMatchFiniteDifferences(int seed) {
        var random = new SplittableRandom(seed);
        StockModel model = Vpa.model(RandomVpa.problem(random, seed % 4 == 3 ? 3 : 1, changes(seed)));
        Derivatives.check(model, point(model, random, seed));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void soDoThoseOfTheJointDensity(int seed) {
        var random = new SplittableRandom(seed);
        StockModel model = Vpa.model(RandomVpa.density(random, seed % 4 == 3 ? 3 : 1, changes(seed)));
        Derivatives.check(model, point(model, random, seed));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void eachShapeSolvesAsTheDenseHessianDoes(int seed) {
        var random = new SplittableRandom(seed);
        VpaProblem problem = RandomVpa.problem(random, seed % 4 == 3 ? 3 : 1, changes(seed));
        StockModel model = Vpa.model(seed % 5 == 4 ? RandomVpa.withErrorModel(problem, random) : problem);
        double[] x = point(model, random, seed);
        int n = x.length;
        var workspace = (VpaWorkspace) model.evaluator();
        double[] hessian = new double[n * n];
        workspace.hessian(x, hessian);
        double[] hold = new QuantityCatalog(model).find("total[last]").gradient(workspace, x);
        NamedQuantity.addProduct(1e-6, hold, hold, hessian);
        boolean[] held = new boolean[n];
        double[] right = new double[Cholesky.padded(n)];
        for (int i = 0; i < n; i++) {
            held[i] = random.nextInt(10) == 0;
            right[i] = held[i] ? 0 : random.nextGaussian();
        }
        var dense = new Cholesky(n);
        List<Double> determinants = new ArrayList<>();
        for (ShapedHessian matrix : List.of(workspace.bandHessian(x), workspace.blockHessian(x))) {
            assertTrue(matrix.addSquare(1e-6, hold));
            ShapedFactor shaped = matrix.newFactor();
            double shift = 1;
            for (; !dense.factor(hessian, held, shift); shift *= 4) {
                assertFalse(shaped.factor(held, shift));
            }
            assertTrue(shaped.factor(held, shift));
            determinants.add(shaped.logDeterminant());
            double variance = Arrays.stream(shaped.whitened(right))
                    .map(each -> each * each)
                    .sum();
            assertEquals(
                    Arrays.stream(dense.whitened(right))
                            .map(each -> each * each)
                            .sum(),
                    variance,
                    1e-9 * variance);
            double[] expected = right.clone();
            double[] actual = right.clone();
            dense.solve(expected);
            shaped.solve(actual);
            assertArrayEquals(
                    expected,
                    actual,
                    1e-9 * Arrays.stream(expected).map(Math::abs).max().orElseThrow());
        }
        assertEquals(determinants.getFirst(), determinants.getLast(), 1e-8);
    }

    @Test
    void theRandomPointsReachBothFloors() {
        Set<String> warnings = new HashSet<>();
        seeds().forEach(seed -> {
            var random = new SplittableRandom(seed);
            StockModel model = Vpa.model(RandomVpa.problem(random, 1));
            Workspace workspace = model.evaluator();
            workspace.objective(
                    point(model, random, seed), new double[model.parameters().size()]);
            warnings.addAll(workspace.capabilities().diagnostics().orElseThrow().warnings());
        });
        assertEquals(2, warnings.size());
    }

    @Test
    void ageingErrorReadsEveryYoungAnimalAndKeepsItsMeanAge() {
        double[][] matrix = AgeingError.matrix(0.066, 45);
        assertEquals(
                1, IntStream.range(0, 45).mapToDouble(read -> matrix[read][0]).sum(), 1e-12);
        assertEquals(
                20,
                IntStream.range(0, 45)
                        .mapToDouble(read -> (read + 1) * matrix[read][19])
                        .sum(),
                1e-9);
        assertEquals(
                0.567,
                IntStream.range(0, 45).mapToDouble(read -> matrix[read][44]).sum(),
                1e-3);
    }
}
