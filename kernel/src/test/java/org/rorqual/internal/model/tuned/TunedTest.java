package org.rorqual.internal.model.tuned;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rorqual.internal.analysis.QuantityCatalog;
import org.rorqual.internal.model.Derivatives;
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
            assertTrue(workspace
                    .capabilities()
                    .diagnostics()
                    .orElseThrow()
                    .warnings()
                    .getFirst()
                    .contains("does not settle"));
            return;
        }
        assertEquals(textbook.objective(), workspace.objective(x, new double[x.length]), 1e-5);
        assertEquals(textbook.ssb(3), ours.applyAsDouble("SSB[2003]"), 1e-5 * textbook.ssb(3));
        double f30 = ours.applyAsDouble("F30%");
        assertEquals(textbook.f30(), Double.isNaN(f30) ? 20 : f30, 1e-5);
        assertEquals(0.1, textbook.yieldSlope(ours.applyAsDouble("F0.1")), 1e-5);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void derivativesMatchFiniteDifferences(int seed) {
        var random = new SplittableRandom(seed);
        StockModel model = Tuned.model(RandomTuned.problem(random));
        double[] x = point(model, random);
        assumeTrue(Double.isFinite(model.evaluator().objective(x, new double[x.length])), "the rule does not settle");
        List<String> undefined = Derivatives.check(model, x, Derivatives.Method.ITERATIVE);
        // Yield per recruit may rise without a maximum, and random recruits may lie on no replacement line.
        assertTrue(List.of("Fmax", "Fmed").containsAll(undefined), undefined::toString);
    }
}
