package org.rorqual.internal.model.tuned;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rorqual.internal.analysis.QuantityCatalog;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Workspace;

class TunedTest {
    static IntStream seeds() {
        return IntStream.range(0, 50);
    }

    private static double[] point(StockModel model, SplittableRandom random) {
        return model.parameters().stream()
                .mapToDouble(parameter -> Math.clamp(
                        parameter.start() + 0.2 * random.nextGaussian(), parameter.lower(), parameter.upper()))
                .toArray();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void matchesTheTextbook(int seed) {
        var random = new SplittableRandom(seed);
        TunedProblem problem = RandomTuned.problem(random);
        StockModel model = Tuned.model(problem);
        double[] x = point(model, random);
        var textbook = new TextbookTuned(
                problem,
                IntStream.range(0, x.length)
                        .boxed()
                        .collect(Collectors.toMap(i -> model.parameters().get(i).name(), i -> Math.exp(x[i]))));
        Workspace workspace = model.evaluator();
        ToDoubleFunction<String> ours =
                name -> new QuantityCatalog(model).find(name).at(workspace, x);
        if (textbook.ssb(3) > 1e9) {
            // The rule has no fixed point, and the textbook has followed F down to nothing.
            assertEquals(Double.POSITIVE_INFINITY, workspace.objective(x, new double[x.length]));
            assertTrue(workspace.warnings().getFirst().contains("does not settle"));
            return;
        }
        assertEquals(textbook.objective(), workspace.objective(x, new double[x.length]), 1e-5);
        assertEquals(textbook.ssb(3), ours.applyAsDouble("SSB[2003]"), 1e-5 * textbook.ssb(3));
        double f30 = ours.applyAsDouble("F30%");
        assertEquals(textbook.f30(), Double.isNaN(f30) ? 20 : f30, 1e-5);
        assertEquals(0.1, textbook.yieldSlope(ours.applyAsDouble("F0.1")), 1e-5);
    }

    /** The closed forms are moved off their solutions, so that their excess is checked too. */
    @ParameterizedTest
    @MethodSource("seeds")
    void derivativesMatchFiniteDifferences(int seed) {
        var random = new SplittableRandom(seed);
        StockModel model = Tuned.model(RandomTuned.problem(random));
        double[] x = point(model, random);
        int n = x.length;
        Workspace workspace = model.evaluator();
        assumeTrue(Double.isFinite(workspace.objective(x, new double[n])), "the rule does not settle");
        double[] hessian = new double[n * n];
        workspace.hessian(x, hessian);
        double[] closed = new double[workspace.closedForms().parameters().size()];
        workspace.closedForms().solve(closed);
        Arrays.setAll(closed, k -> closed[k] + 0.01 * random.nextGaussian());
        Map<String, ToDoubleBiFunction<double[], double[]>> functions = new LinkedHashMap<>();
        functions.put("objective", workspace::objective);
        if (workspace.whyNoLikelihood().isEmpty()) {
            functions.put(
                    "excess",
                    (_, gradient) -> workspace.closedForms().excess(closed, new double[closed.length], gradient));
        }
        model.quantities().stream()
                .filter(quantity -> quantity.whyNotProfiled().isEmpty())
                .flatMap(quantity -> quantity.labels().isEmpty()
                        ? Stream.of(quantity.name())
                        : Stream.of("[last]", "[last-2]").map(quantity.name()::concat))
                .map(new QuantityCatalog(model)::find)
                .forEach(quantity ->
                        functions.put(quantity.name(), (at, gradient) -> quantity.at(workspace, at, 1, gradient)));
        functions.forEach((name, function) -> {
            double[] gradient = new double[n];
            workspace.objective(x, new double[n]);
            double value = function.applyAsDouble(x, gradient);
            for (int i = 0; i < n && !Double.isNaN(value); i++) {
                double slope = 0;
                double[] curvature = new double[n];
                for (int sign = -1; sign <= 1; sign += 2) {
                    double[] moved = x.clone();
                    double[] there = new double[n];
                    moved[i] += sign * 1e-5;
                    workspace.objective(moved, there);
                    slope += sign * function.applyAsDouble(moved, new double[n]) / 2e-5;
                    for (int j = 0; j < n; j++) {
                        curvature[j] += sign * there[j] / 2e-5;
                    }
                }
                assertEquals(slope, gradient[i], 1e-6 * (Math.abs(slope) + Math.abs(value) + 1), name + " by " + i);
                if (name.equals("objective")
                        && model.parameters().get(i).lower()
                                < model.parameters().get(i).upper()) {
                    assertArrayEquals(
                            curvature,
                            Arrays.copyOfRange(hessian, i * n, i * n + n),
                            1e-4 * (1 + Math.abs(curvature[i])));
                }
            }
        });
    }
}
