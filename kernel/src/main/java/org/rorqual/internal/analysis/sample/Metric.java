package org.rorqual.internal.analysis.sample;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.solve.linear.Cholesky;

/**
 * The sampler's guess at the posterior's precision P. It starts as a Hessian, and is then adapted to draws y and their
 * gradients g. With P0 the metric before, which counts as some more draws:
 *
 * <pre>
 * U'U = covariance of y, with P0^-1;   B = covariance of g, with P0;   P = U^-1 (U B U')^power U'^-1
 * </pre>
 *
 * In any direction in which the posterior is normal, {@code U B U'} is 1 and P is right from however few draws.
 */
record Metric(int size, double[] precision, Cholesky factor) {
    /** The earlier metric counts as this many draws, and one more for each ten dimensions. */
    private static final int WEIGHT = 5;

    /** At 1/2 the draws and the gradients count alike. Less favours the draws, which lengthens the steps along a ridge. */
    private static final double POWER = 0.35;

    /** Above this size the matrix functions cost more than they save, and the Hessian is kept. */
    private static final int MOST_DENSE = 500;

    /** Shifts the diagonal as far as a positive definite matrix needs. */
    static Metric of(double[] precision, int size) {
        var factor = new Cholesky(size);
        boolean[] held = new boolean[size];
        double shift = 0;
        while (!factor.factor(precision, held, shift)) {
            shift = Math.max(1e-6, 4 * shift);
            if (shift > 1e30) {
                throw new NoResultException("the posterior has no finite curvature at the estimates");
            }
        }
        double[] shifted = precision.clone();
        for (int i = 0; shift > 0 && i < size; i++) {
            shifted[i * size + i] += 2 * shift;
        }
        return shift > 0 ? of(shifted, size) : new Metric(size, shifted, factor);
    }

    /** The Hessian at a point, by differences of the gradient. It only sets the scale of the first steps. */
    static Metric at(Potential potential, double[] y) {
        return of(hessian(potential, y), potential.size());
    }

    static double[] hessian(Potential potential, double[] y) {
        int n = potential.size();
        double[] hessian = new double[n * n];
        double[] above = new double[n];
        double[] below = new double[n];
        for (int i = 0; i < n; i++) {
            double span = step(potential, y, i, 1e-6, above) - step(potential, y, i, -1e-6, below);
            if (span == 0) {
                throw new NoResultException("the posterior density is zero right beside the estimates");
            }
            for (int sign = -1; sign <= 1; sign += 2) {
                double[] gradient = sign < 0 ? below : above;
                for (int j = 0; j < n; j++) {
                    hessian[i * n + j] += sign * gradient[j] / (2 * span);
                    hessian[j * n + i] += sign * gradient[j] / (2 * span);
                }
            }
        }
        return hessian;
    }

    /** Gives the gradient a step away, and the step. An optimum may lie on a wall, across which no step is taken. */
    private static double step(Potential potential, double[] y, int i, double step, double[] gradient) {
        double[] moved = y.clone();
        moved[i] += step;
        if (Double.isFinite(potential.at(moved, gradient))) {
            return step;
        }
        potential.at(y, gradient);
        return 0;
    }

    /** The covariance, row after row. */
    double[] inverse() {
        double[] inverse = new double[size * size];
        for (int i = 0; i < size; i++) {
            double[] column = new double[Cholesky.padded(size)];
            column[i] = 1;
            factor.solve(column);
            System.arraycopy(column, 0, inverse, i * size, size);
        }
        return inverse;
    }

    /** The mean move of the other coordinates as each of some rises by 1 and the rest of those stay. */
    double[][] regression(int[] given) {
        boolean[] held = new boolean[size];
        Arrays.stream(given).forEach(i -> held[i] = true);
        var others = new Cholesky(size);
        double[][] moves = new double[given.length][Cholesky.padded(size)];
        for (int k = 0; k < given.length && (k > 0 || others.factor(precision, held, 0)); k++) {
            for (int i = 0; i < size; i++) {
                moves[k][i] = held[i] ? 0 : -precision[given[k] * size + i];
            }
            others.solve(moves[k]);
        }
        return moves;
    }

    /** A move of about one standard deviation in every direction. */
    double[] jitter(RandomGenerator random) {
        double[] move = new double[Cholesky.padded(size)];
        Arrays.setAll(move, i -> i < size ? random.nextGaussian() : 0);
        factor.unwhiten(move);
        return move;
    }

    Metric adapted(List<double[]> positions, List<double[]> gradients) {
        if (size > MOST_DENSE) {
            return this;
        }
        double weight = WEIGHT + size / 10.0;
        double[][] a = squares(positions);
        double[][] b = squares(gradients);
        double[] variances = inverse();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                a[i][j] += weight * variances[i * size + j];
                b[i][j] += weight * precision[i * size + j];
            }
        }
        try {
            return solved(a, b, weight + positions.size());
        } catch (MaxCountExceededException unsolved) {
            // Far fewer draws than dimensions leave most eigenvalues equal, which can defeat their solver.
            return this;
        }
    }

    private Metric solved(double[][] a, double[][] b, double count) {
        Cholesky root = of(flat(a), size).factor;
        RealMatrix inverse = MatrixUtils.createRealMatrix(IntStream.range(0, size)
                .mapToObj(i -> {
                    double[] column = new double[Cholesky.padded(size)];
                    column[i] = 1;
                    root.whiten(column);
                    return Arrays.copyOf(column, size);
                })
                .toArray(double[][]::new));
        RealMatrix upper = inverse.transpose().multiply(MatrixUtils.createRealMatrix(a));
        RealMatrix inner = upper.multiply(MatrixUtils.createRealMatrix(b)).multiply(upper.transpose());
        var eigen = new EigenDecomposition(inner.add(inner.transpose()).scalarMultiply(0.5));
        double[][] half = inverse.multiply(eigen.getV()).getData();
        for (double[] row : half) {
            Arrays.setAll(
                    row,
                    k -> row[k]
                            * Math.sqrt(count
                                    * StrictMath.pow(Math.abs(eigen.getRealEigenvalue(k)) / (count * count), POWER)));
        }
        RealMatrix product = MatrixUtils.createRealMatrix(half);
        return of(flat(product.multiply(product.transpose()).getData()), size);
    }

    private static double[] flat(double[][] matrix) {
        return Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray();
    }

    /** The sum of outer products about the mean. */
    private double[][] squares(List<double[]> vectors) {
        Algebra algebra = Dispatch.kernels().algebra;
        int length = Lanes.pad(size);
        double[] mean = new double[length];
        vectors.forEach(
                vector -> algebra.addScaled(1.0 / vectors.size(), Arrays.copyOf(vector, length), 0, mean, 0, length));
        double[][] sum = new double[size][length];
        for (double[] vector : vectors) {
            double[] deviation = Arrays.copyOf(vector, length);
            algebra.addScaled(-1, mean, 0, deviation, 0, length);
            for (int i = 0; i < size; i++) {
                algebra.addScaled(deviation[i], deviation, 0, sum[i], 0, length);
            }
        }
        return Arrays.stream(sum).map(row -> Arrays.copyOf(row, size)).toArray(double[][]::new);
    }
}
