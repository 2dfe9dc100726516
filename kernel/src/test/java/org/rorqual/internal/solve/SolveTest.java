package org.rorqual.internal.solve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.internal.solve.linear.BandMatrix;
import org.rorqual.internal.solve.linear.BandShape;
import org.rorqual.internal.solve.linear.Cholesky;

class SolveTest {
    @ParameterizedTest
    @CsvSource({"200, 1", "200, 15", "333, 16", "333, 17", "500, 47", "40, 60"})
    void aLongBandWithABorderIsSolved(int banded, int lag) {
        var random = new SplittableRandom(banded + lag);
        int n = banded + 3;
        int[] times =
                IntStream.range(0, n).map(i -> i < 3 ? BandShape.ALWAYS : n - i).toArray();
        var shape = BandShape.byTime(times, lag, 0);
        var matrix = new BandMatrix(shape);
        double[] truth = random.doubles(n).toArray();
        double[] x = new double[Cholesky.padded(n)];
        for (int i = 0; i < n; i++) {
            for (int j = i; j < n && (i < 3 || j - i <= lag); j++) {
                double value = i == j ? n : random.nextDouble(-1, 1);
                matrix.add(i, j, value);
                x[i] += value * truth[j];
                x[j] += i == j ? 0 : value * truth[i];
            }
        }
        var factor = matrix.newFactor();
        for (int again = 0; again < 2; again++) {
            assertTrue(factor.factor(new boolean[n], 0));
        }
        factor.solve(x);
        assertArrayEquals(truth, Arrays.copyOf(x, n), 1e-12);
    }

    private static final double FREE = Double.POSITIVE_INFINITY;

    private static RealMatrix positiveDefinite(SplittableRandom random, int n) {
        RealMatrix root = MatrixUtils.createRealMatrix(
                Stream.generate(() -> random.doubles(n, -1, 1).toArray())
                        .limit(n + 2)
                        .toArray(double[][]::new));
        return root.transpose().multiply(root);
    }

    private static double[] flat(RealMatrix matrix) {
        return Arrays.stream(matrix.getData()).flatMapToDouble(Arrays::stream).toArray();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 16, 17, 43})
    void choleskySolvesOverTheFreeParameters(int n) {
        var random = new SplittableRandom(n);
        RealMatrix matrix = positiveDefinite(random, n);
        int[] free = IntStream.range(0, n).filter(i -> i % 5 != 3).toArray();
        boolean[] held = new boolean[n];
        double[] x = new double[Cholesky.padded(n)];
        for (int i = 0; i < n; i++) {
            held[i] = i % 5 == 3;
            x[i] = held[i] ? 0 : random.nextDouble();
        }
        double[] expected = new LUDecomposition(matrix.getSubMatrix(free, free))
                .getSolver()
                .solve(new ArrayRealVector(
                        Arrays.stream(free).mapToDouble(i -> x[i]).toArray()))
                .toArray();
        var cholesky = new Cholesky(n);
        assertFalse(cholesky.factor(flat(matrix.scalarMultiply(-1)), held, 0));
        assertTrue(cholesky.factor(flat(matrix), held, 0));
        cholesky.solve(x);
        assertArrayEquals(expected, Arrays.stream(free).mapToDouble(i -> x[i]).toArray(), 1e-9);
    }

    private record Quadratic(RealMatrix matrix, double[] centre) implements Objective {
        @Override
        public double evaluate(double[] x, double[] gradient) {
            var offset = new ArrayRealVector(x).subtract(new ArrayRealVector(centre));
            System.arraycopy(matrix.operate(offset).toArray(), 0, gradient, 0, x.length);
            return offset.dotProduct(matrix.operate(offset)) / 2;
        }

        @Override
        public void hessian(double[] x, double[] hessian) {
            System.arraycopy(flat(matrix), 0, hessian, 0, hessian.length);
        }

        @Override
        public boolean wantsMinimum() {
            return true;
        }

        @Override
        public double reweight() {
            return 0;
        }
    }

    @Test
    void boundedQuadraticsMeetTheKuhnTuckerConditions() {
        var random = new SplittableRandom(1);
        for (int trial = 0; trial < 200; trial++) {
            int n = random.nextInt(1, 20);
            var problem = new Quadratic(
                    positiveDefinite(random, n), random.doubles(n, -2, 2).toArray());
            double[] lower = random.doubles(n, -1, 0).toArray();
            double[] upper = random.doubles(n, 0, 1).toArray();
            double[] x = random.doubles(n, -2, 2).toArray();
            assertEquals(Stop.CONVERGED, new Minimiser(lower, upper).minimise(problem, x, null, Minimiser.TOLERANCE));
            double[] gradient = new double[n];
            problem.evaluate(x, gradient);
            for (int i = 0; i < n; i++) {
                assertEquals(
                        0,
                        x[i] == lower[i]
                                ? Math.min(0, gradient[i])
                                : x[i] == upper[i] ? Math.max(0, gradient[i]) : gradient[i],
                        1e-5);
            }
        }
    }

    @Test
    void aBorrowedFactorThatIsTooFlatTakesInBoundsAndReachesTheSameMinimum() {
        var random = new SplittableRandom(2);
        int n = 60;
        int withoutHessian = 0;
        for (int trial = 0; trial < 20; trial++) {
            RealMatrix matrix = positiveDefinite(random, n)
                    .add(MatrixUtils.createRealIdentityMatrix(n).scalarMultiply(n));
            var problem = new Quadratic(matrix, random.doubles(n, -1, 1).toArray());
            double[] lower = IntStream.range(0, n).mapToDouble(i -> -FREE).toArray();
            double[] upper = IntStream.range(0, n)
                    .mapToDouble(i -> i < 2 ? problem.centre[i] - 0.3 : FREE)
                    .toArray();
            double[] start = IntStream.range(0, n)
                    .mapToDouble(i -> i < 2 ? upper[i] - 0.1 : 0)
                    .toArray();
            double[] expected = start.clone();
            new Minimiser(lower, upper).minimise(problem, expected, null, Minimiser.TOLERANCE);
            var borrowed = new Cholesky(n);
            assertTrue(borrowed.factor(flat(matrix.scalarMultiply(0.6)), new boolean[n], 0));
            var minimiser = new Minimiser(lower, upper, true);
            assertEquals(Stop.CONVERGED, minimiser.minimise(problem, start, borrowed, Minimiser.TOLERANCE));
            assertArrayEquals(expected, start, 1e-6);
            assertEquals(upper[0], start[0]);
            withoutHessian += minimiser.borrowed() ? 1 : 0;
        }
        assertEquals(20, withoutHessian);
    }

    @Test
    void aLooseToleranceDoesNotLeaveAResultOnABoundFarFromItsMinimum() {
        // The second parameter makes up for the first, whose slope on its bound is a millionth of its curvature.
        var valley = new Quadratic(
                MatrixUtils.createRealMatrix(new double[][] {{1e6 + 1, 1e6}, {1e6, 1e6}}), new double[] {1, -1});
        double[] x = {0, 0};
        var factor = new Cholesky(2);
        assertTrue(factor.factor(flat(valley.matrix), new boolean[] {true, false}, 0));
        new Minimiser(new double[] {0, -FREE}, new double[] {FREE, FREE}).minimise(valley, x, factor, 1e-6);
        assertArrayEquals(valley.centre, x, 1e-3);
    }

    /** Rosenbrock's valley, infeasible right of a wall, with a gradient that can be made wrong and weights that can drift. */
    private record Valley(double wall, double gradientSign, double drift) implements Objective {
        @Override
        public double evaluate(double[] x, double[] gradient) {
            double off = x[1] - x[0] * x[0];
            gradient[0] = gradientSign * (2 * (x[0] - 1) - 400 * off * x[0]);
            gradient[1] = gradientSign * 200 * off;
            return x[0] > wall ? Double.POSITIVE_INFINITY : (1 - x[0]) * (1 - x[0]) + 100 * off * off;
        }

        @Override
        public void hessian(double[] x, double[] hessian) {
            System.arraycopy(
                    new double[] {2 - 400 * x[1] + 1200 * x[0] * x[0], -400 * x[0], -400 * x[0], 200},
                    0,
                    hessian,
                    0,
                    4);
        }

        @Override
        public double reweight() {
            return drift;
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1.001, 1, 0, CONVERGED",
        "-2, 1, 0, INFEASIBLE_START",
        "9, 1, 0.1, WEIGHTS_UNSETTLED",
        "9, -1, 0, STALLED"
    })
    void saysWhyItStopped(double wall, double gradientSign, double drift, Stop expected) {
        double[] x = {-1.2, 3};
        assertEquals(
                expected,
                new Minimiser(new double[] {-FREE, -FREE}, new double[] {FREE, FREE})
                        .minimise(new Valley(wall, gradientSign, drift), x, null, Minimiser.TOLERANCE));
        assertEquals(
                expected == Stop.CONVERGED || expected == Stop.WEIGHTS_UNSETTLED,
                Math.hypot(x[0] - 1, x[1] - 1) < 1e-5);
    }

    @Test
    void aFlatDirectionIsNamedAndSparesTheOtherErrors() throws NoCovarianceException {
        var covariance = new Covariance(new double[] {1, 1, 0, 1, 1, 0, 0, 0, 4}, new boolean[3]);
        assertArrayEquals(new int[] {0, 1}, covariance.flatParameters());
        assertEquals(Double.NaN, covariance.standardError(new double[] {1, 0, 0}));
        assertEquals(1, covariance.standardError(new double[] {1, 1, 0}), 1e-9);
        assertEquals(0.5, covariance.standardError(new double[] {0, 0, 1}), 1e-9);
    }

    @Test
    void aConstraintConditionsTheVariance() throws NoCovarianceException {
        var covariance = new Covariance(new double[] {1, 0, 0, 1}, new boolean[2]);
        covariance.constrain(new double[] {1, 1});
        assertEquals(Math.sqrt(0.5), covariance.standardError(new double[] {1, 0}), 1e-12);
    }

    @Test
    void aBandIsFactoredAgainAfterOneThatWasNotFinite() {
        var shape = BandShape.byTime(new int[] {0, 1, 2, BandShape.ALWAYS}, 1, 0);
        var matrix = new BandMatrix(shape);
        var factor = matrix.newFactor();
        for (double edge : new double[] {Double.NaN, 0.5}) {
            matrix.clear();
            IntStream.range(0, 4).forEach(i -> matrix.add(i, i, 2));
            matrix.add(0, 3, edge);
            assertEquals(edge > 0, factor.factor(new boolean[4], 0));
        }
    }

    @Test
    void aMinimiserWhoseHessianFailedOffersNoFactor() {
        var minimiser = new Minimiser(new double[] {-FREE}, new double[] {FREE});
        for (double curvature : new double[] {2, Double.NaN}) {
            var bowl = new Objective() {
                @Override
                public double evaluate(double[] x, double[] gradient) {
                    gradient[0] = 2 * x[0];
                    return x[0] * x[0];
                }

                @Override
                public void hessian(double[] x, double[] hessian) {
                    hessian[0] = curvature;
                }

                @Override
                public double reweight() {
                    return 0;
                }
            };
            Stop stop = minimiser.minimise(bowl, new double[] {1}, null, Minimiser.TOLERANCE);
            assertEquals(curvature > 0 ? Stop.CONVERGED : Stop.BAD_HESSIAN, stop);
            assertEquals(curvature > 0, minimiser.factor() != null);
        }
    }
}
