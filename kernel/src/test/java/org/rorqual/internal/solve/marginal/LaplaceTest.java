package org.rorqual.internal.solve.marginal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.vpa.RandomVpa;
import org.rorqual.internal.model.vpa.Vpa;
import org.rorqual.internal.solve.Minimiser;
import org.rorqual.internal.solve.Objective;
import org.rorqual.internal.solve.Stop;
import org.rorqual.internal.solve.linear.BandMatrix;
import org.rorqual.internal.solve.linear.BandShape;
import org.rorqual.internal.solve.linear.BlockMatrix;
import org.rorqual.internal.solve.linear.BlockShape;
import org.rorqual.internal.solve.linear.ShapedHessian;

class LaplaceTest {
    /**
     * Groups of two normal observations with SD 1 about a mean mu + b[i], where b is a stationary AR(1) with SD exp(s). The
     * parameters are mu, s, and then b.
     */
    private record Hierarchy(double[] y, boolean banded) {
        static final double RHO = 0.6;

        int groups() {
            return y.length / 2;
        }

        /** The precision of b, at an SD of 1. */
        double precision(int i, int j) {
            double own = i == 0 || i == groups() - 1 ? 1 : 1 + RHO * RHO;
            return (i == j ? own : Math.abs(i - j) == 1 ? -RHO : 0) / (1 - RHO * RHO);
        }

        double pull(double[] x, int i) {
            return IntStream.range(0, groups())
                            .mapToDouble(j -> precision(i, j) * x[2 + j])
                            .sum()
                    * Math.exp(-2 * x[1]);
        }

        double evaluate(double[] x, double[] gradient) {
            Arrays.fill(gradient, 0);
            double sum = 1.5 * groups() * Math.log(2 * Math.PI) + (groups() - 1) * Math.log(1 - RHO * RHO) / 2;
            for (int i = 0; i < groups(); i++) {
                sum += x[2 + i] * pull(x, i) / 2 + x[1];
                gradient[1] += 1 - x[2 + i] * pull(x, i);
                gradient[2 + i] = pull(x, i);
            }
            for (int k = 0; k < y.length; k++) {
                double residual = x[0] + x[2 + k / 2] - y[k];
                sum += residual * residual / 2;
                gradient[0] += residual;
                gradient[2 + k / 2] += residual;
            }
            return sum;
        }

        ShapedHessian newMatrix() {
            int n = 2 + groups();
            return banded
                    ? new BandMatrix(BandShape.byTime(
                            IntStream.range(0, n)
                                    .map(i -> i < 2 ? BandShape.ALWAYS : i)
                                    .toArray(),
                            1,
                            0))
                    : new BlockMatrix(BlockShape.of(n, IntStream.range(2, n - 3).toArray(), 1, 0));
        }

        void fill(double[] x, ShapedHessian matrix) {
            matrix.add(0, 0, y.length);
            for (int i = 0; i < groups(); i++) {
                matrix.add(0, 2 + i, 2);
                matrix.add(1, 1, 2 * x[2 + i] * pull(x, i));
                matrix.add(1, 2 + i, -2 * pull(x, i));
                for (int j = Math.max(0, i - 1); j <= i; j++) {
                    matrix.add(2 + i, 2 + j, precision(i, j) * Math.exp(-2 * x[1]) + (i == j ? 2 : 0));
                }
            }
        }

        /** The negative log density of the multivariate normal that y is, with b integrated out. */
        double exact(double mu, double s) {
            double[][] covariance = new double[y.length][y.length];
            for (int k = 0; k < y.length * y.length; k++) {
                int i = k / y.length;
                int j = k % y.length;
                covariance[i][j] = Math.exp(2 * s) * Math.pow(RHO, Math.abs(i / 2 - j / 2)) + (i == j ? 1 : 0);
            }
            double[] mean = new double[y.length];
            Arrays.fill(mean, mu);
            return -Math.log(new MultivariateNormalDistribution(mean, covariance).density(y));
        }
    }

    /** Gives an objective one matrix, which each call refills. */
    private static Objective shaped(
            ToDoubleBiFunction<double[], double[]> objective, Function<double[], ShapedHessian> hessian) {
        return new Objective() {
            @Override
            public double evaluate(double[] x, double[] gradient) {
                return objective.applyAsDouble(x, gradient);
            }

            @Override
            public void hessian(double[] x, double[] dense) {
                throw new UnsupportedOperationException();
            }

            @Override
            public ShapedHessian shapedHessian(double[] x) {
                return hessian.apply(x);
            }

            @Override
            public double reweight() {
                return 0;
            }
        };
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aNormalHierarchyIsIntegratedExactlyAndItsMaximumFound(boolean banded) {
        var random = new SplittableRandom(5);
        var model = new Hierarchy(
                IntStream.range(0, 24)
                        .mapToDouble(k -> 3 * Math.sin(k >> 2) + random.nextGaussian())
                        .toArray(),
                banded);
        ShapedHessian matrix = model.newMatrix();
        Objective joint = shaped(model::evaluate, x -> {
            switch (matrix) {
                case BandMatrix band -> band.clear();
                case BlockMatrix blocks -> blocks.clear();
                default -> throw new AssertionError(matrix);
            }
            model.fill(x, matrix);
            return matrix;
        });
        double[] x = new double[14];
        var laplace = new Laplace(joint, x.length, new int[] {0, 1});
        x[0] = 0.4;
        x[1] = -0.7;
        assertEquals(model.exact(0.4, -0.7), laplace.value(x) + laplace.jointValue(), 1e-10);
        assertTrue(laplace.differentiate());
        assertEquals(
                (model.exact(0.4, -0.69999) - model.exact(0.4, -0.70001)) / 2e-5,
                laplace.slope[1] + laplace.jointSlope(1),
                1e-6);

        double[] upper = new double[x.length];
        double[] lower = new double[x.length];
        Arrays.fill(upper, Double.POSITIVE_INFINITY);
        Arrays.fill(lower, Double.NEGATIVE_INFINITY);
        var minimiser = new MarginalMinimiser(laplace, () -> 0, lower, upper);
        assertEquals(Stop.CONVERGED, minimiser.minimise(joint, x, null, Minimiser.TOLERANCE));
        assertEquals(model.exact(x[0], x[1]), joint.evaluate(x, new double[x.length]) + minimiser.term(), 1e-9);
        assertEquals(0, (model.exact(x[0] + 1e-5, x[1]) - model.exact(x[0] - 1e-5, x[1])) / 2e-5, 1e-5);
        assertEquals(0, (model.exact(x[0], x[1] + 1e-5) - model.exact(x[0], x[1] - 1e-5)) / 2e-5, 1e-5);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4, 6, 7, 11, 15, 21, 22, 23, 27, 30, 31, 33, 35, 37, 39})
    void theSlopesOfRandomStocksMatchDifferencesOfTheTerm(int seed) {
        var random = new SplittableRandom(seed);
        StockModel model = Vpa.model(RandomVpa.density(random, seed % 4 == 3 ? 3 : 1));
        Workspace workspace = model.evaluator();
        // Random data put a random point on the floors, where the mode is not unique. These seeds have a fit clear of
        // them.
        var refitter = new Refitter(new Formulation(model));
        assertEquals(Stop.CONVERGED, refitter.minimise(null, 1e-3));
        double[] x = refitter.x;
        var laplace = new Laplace(
                shaped(workspace::objective, workspace.capabilities().marginal().orElseThrow()::shapedHessian),
                x.length,
                model.fixedEffects());
        assertTrue(Double.isFinite(laplace.value(x)) && laplace.differentiate());
        double[] slopes = laplace.slope.clone();
        double[] mode = laplace.mode.clone();
        for (int j = 0; j < slopes.length; j++) {
            double step = model.parameters().get(laplace.fixed[j]).name().equals("M") ? 1e-5 : 1e-4;
            double[] up = mode.clone();
            double[] down = mode.clone();
            up[laplace.fixed[j]] += step;
            down[laplace.fixed[j]] -= step;
            assertEquals(
                    (laplace.value(up) - laplace.value(down)) / (2 * step),
                    slopes[j],
                    1e-4 * (1 + Math.abs(slopes[j])),
                    model.parameters().get(laplace.fixed[j]).name());
        }
    }
}
