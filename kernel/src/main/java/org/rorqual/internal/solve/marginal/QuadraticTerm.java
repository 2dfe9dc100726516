package org.rorqual.internal.solve.marginal;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.solve.Objective;
import org.rorqual.internal.solve.linear.ShapedHessian;

/**
 * An objective plus {@code slope' s + s' (curvature + damping) s / 2}, with s the move of some of its parameters from a
 * centre. The damping of each is in proportion to its slope, as the curvature of a term in a log scale is.
 */
public final class QuadraticTerm implements Objective {
    final double[] centre;
    final double[] curvature;
    double damping;

    private final int[] indices;
    private final int size;
    private final double[] slope;
    private @Nullable Objective objective;

    QuadraticTerm(int[] indices, int size) {
        this.indices = indices;
        this.size = size;
        centre = new double[indices.length];
        slope = new double[indices.length];
        curvature = new double[indices.length * indices.length];
    }

    void start(Objective base, double[] x, double[] slopes, double firstDamping) {
        objective = base;
        damping = firstDamping;
        Arrays.fill(curvature, 0);
        moveTo(x, slopes);
    }

    void moveTo(double[] x, double[] slopes) {
        for (int j = 0; j < indices.length; j++) {
            centre[j] = x[indices[j]];
            slope[j] = slopes[j];
        }
    }

    private double damping(int j) {
        return damping * Math.max(1, Math.abs(slope[j]));
    }

    private double step(int j, double[] x) {
        return x[indices[j]] - centre[j];
    }

    /** The longest move to x. */
    double distance(double[] x) {
        double longest = 0;
        for (int j = 0; j < indices.length; j++) {
            longest = Math.max(longest, Math.abs(step(j, x)));
        }
        return longest;
    }

    /** The inner product of a vector with the move to x. */
    double along(double[] vector, double[] x) {
        double sum = 0;
        for (int j = 0; j < indices.length; j++) {
            sum += vector[j] * step(j, x);
        }
        return sum;
    }

    double undampedSlope(int j, double[] x) {
        double sum = slope[j];
        for (int k = 0; k < indices.length; k++) {
            sum += curvature[j * indices.length + k] * step(k, x);
        }
        return sum;
    }

    double undamped(double[] x) {
        double sum = 0;
        for (int j = 0; j < indices.length; j++) {
            sum += (slope[j] + undampedSlope(j, x)) * step(j, x) / 2;
        }
        return sum;
    }

    /**
     * The least change of curvature that removes the error of the slope at x, in the metric of the whole objective's
     * change of slope (Dennis, Gay and Welsch 1981).
     */
    void correct(double[] x, double[] error, double[] change) {
        double bend = along(change, x);
        double missed = along(error, x) / bend;
        int p = indices.length;
        for (int i = 0; bend > 1e-14 && i < p * p; i++) {
            curvature[i] +=
                    (error[i / p] * change[i % p] + change[i / p] * (error[i % p] - missed * change[i % p])) / bend;
        }
    }

    @Override
    public double evaluate(double[] x, double[] gradient) {
        double sum = Objects.requireNonNull(objective).evaluate(x, gradient);
        for (int j = 0; j < indices.length; j++) {
            double own = undampedSlope(j, x) + damping(j) * step(j, x);
            gradient[indices[j]] += own;
            sum += (slope[j] + own) * step(j, x) / 2;
        }
        return sum;
    }

    private double second(int j, int k) {
        return curvature[j * indices.length + k] + (j == k ? damping(j) : 0);
    }

    @Override
    public void hessian(double[] x, double[] hessian) {
        Objects.requireNonNull(objective).hessian(x, hessian);
        for (int j = 0; j < indices.length; j++) {
            for (int k = 0; k < indices.length; k++) {
                hessian[indices[j] * size + indices[k]] += second(j, k);
            }
        }
    }

    @Override
    public @Nullable ShapedHessian shapedHessian(double[] x) {
        ShapedHessian hessian = Objects.requireNonNull(objective).shapedHessian(x);
        for (int j = 0; hessian != null && j < indices.length; j++) {
            for (int k = 0; k <= j; k++) {
                hessian.add(indices[j], indices[k], second(j, k));
            }
        }
        return hessian;
    }

    @Override
    public double reweight() {
        return Objects.requireNonNull(objective).reweight();
    }

    /** An objective plus the curvature of a Laplace term at x, for its Hessian there; empty if that is not finite. */
    static Optional<Objective> withCurvature(Objective objective, Laplace laplace, double[] x, boolean[] skipped) {
        var term = new QuadraticTerm(laplace.fixed, x.length);
        term.start(objective, x, new double[laplace.fixed.length], 0);
        return laplace.forget().curvature(x, skipped, false, term.curvature) ? Optional.of(term) : Optional.empty();
    }
}
