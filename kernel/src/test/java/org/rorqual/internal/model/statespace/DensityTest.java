package org.rorqual.internal.model.statespace;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.fishery.Curve;
import org.rorqual.internal.math.Normal;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.Derivatives;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.capability.States;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Steps;
import org.rorqual.internal.solve.marginal.Laplace;

/** The joint density's derivatives, its Laplace term and its draws, with every feature of the model. */
class DensityTest {
    @ParameterizedTest
    @CsvSource({
        "true, AUTOREGRESSIVE, RICKER, 3",
        "true, COMPOUND, BEVERTON_HOLT, 0",
        "false, PARALLEL, HOCKEY_STICK, 7",
        "false, INDEPENDENT, MEAN, 1",
        "false, AUTOREGRESSIVE, , 1"
    })
    void everyDerivativeAgreesWithDifferences(boolean rich, Steps steps, @Nullable Curve curve, int firstAge) {
        var stock = new Stocks();
        stock.rich = rich;
        stock.steps = steps;
        stock.curve = curve;
        stock.firstAge = firstAge;
        StockModel model = stock.model();
        double[] x = Derivatives.randomPoint(model, new RandomStream().seek(1, firstAge), 0.03);
        Derivatives.check(model, x, Derivatives.Method.ITERATIVE);

        var refitter = new Refitter(new Formulation(model));
        Laplace laplace = refitter.terrain.integral().orElseThrow();
        double term = laplace.value(x);
        assertTrue(laplace.differentiate());
        double[] mode = laplace.mode.clone();
        assertEquals(denseTerm(refitter, mode, laplace.fixed.length), term, 1e-9);
        Laplace other = laplace.copy();
        double h = 1e-5;
        for (int j : laplace.fixed) {
            double[] moved = mode.clone();
            moved[j] += h;
            double above = other.value(moved);
            double[] modeAbove = other.mode.clone();
            laplace.predict(moved);
            for (int i = 0; i < moved.length; i++) {
                assertEquals(modeAbove[i], moved[i], 1e-7);
            }
            moved[j] -= 2 * h;
            double slope = (above - other.value(moved)) / (2 * h);
            assertEquals(
                    slope,
                    laplace.slope[j],
                    2e-5 * (1 + Math.abs(slope)),
                    model.parameters().get(j).name());
        }
    }

    private static double denseTerm(Refitter refitter, double[] mode, int effects) {
        int n = mode.length;
        double[] dense = new double[n * n];
        refitter.hessian(mode, dense);
        double[][] among = new double[n - effects][];
        Arrays.setAll(among, i -> Arrays.copyOfRange(dense, (effects + i) * n + effects, (effects + i + 1) * n));
        var lower = new CholeskyDecomposition(new Array2DRowRealMatrix(among), 1e-12, 0).getL();
        double sum = 0;
        for (int i = 0; i < among.length; i++) {
            sum += Math.log(lower.getEntry(i, i)) - Normal.HALF_LOG_TWO_PI;
        }
        return sum;
    }

    @ParameterizedTest
    @CsvSource({"0", "2"})
    void simulatedStatesAndDataHaveIndependentStandardResiduals(int firstAge) {
        var stock = new Stocks();
        stock.rich = true;
        stock.curve = Curve.BEVERTON_HOLT;
        stock.firstAge = firstAge;
        stock.redrawsStates = true;
        StockModel model = stock.model();
        var random = new RandomStream().seek(2, 0);
        double[] x = Derivatives.randomPoint(model, random, 0.2);
        var source = (StateSpaceWorkspace) model.evaluator();
        var judge = (StateSpaceWorkspace) model.evaluator();
        double[] data = new double[model.observations()];
        double[] gradient = new double[x.length];
        source.objective(x, gradient);
        double[][] sums = new double[Innovation.Source.values().length][3];
        for (int k = 0; k < 150; k++) {
            source.simulate(random, data);
            assertTrue(source.capabilities().find(States.class).orElseThrow().redrawn(x));
            judge.observe(data);
            judge.objective(x, gradient);
            double before = 0;
            for (Innovation each : judge.innovations()) {
                double[] own = sums[List.of(Innovation.Source.values()).indexOf(each.source())];
                own[0]++;
                own[1] += each.residual() * each.residual();
                own[2] += each.residual() * before;
                before = each.residual();
            }
        }
        for (double[] own : sums) {
            assertEquals(1, own[1] / own[0], 4 * Math.sqrt(2 / own[0]));
            assertEquals(0, own[2] / own[0], 4 / Math.sqrt(own[0]));
        }
    }

    @Test
    void furtherYearsStartAtTheirExpectedStates() {
        var stock = new Stocks();
        stock.curve = Curve.RICKER;
        double[] shorter = new Formulation(stock.model()).start();
        stock.years += 2;
        var workspace = (StateSpaceWorkspace) stock.model().evaluator();
        double[] x = new Formulation(stock.model()).start();
        workspace.capabilities().find(States.class).orElseThrow().extend(shorter, x);
        workspace.objective(x, new double[x.length]);
        assertTrue(Arrays.equals(shorter, Arrays.copyOf(x, shorter.length)));
        List<Innovation> steps = workspace.innovations().stream()
                .filter(each -> each.year() >= stock.years - 2 && each.source() != Innovation.Source.OBSERVATION)
                .toList();
        assertEquals(18, steps.size());
        steps.forEach(each -> assertEquals(0, each.residual(), 1e-12));
    }
}
