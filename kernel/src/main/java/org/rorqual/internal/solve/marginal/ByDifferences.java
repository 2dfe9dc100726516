package org.rorqual.internal.solve.marginal;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.solve.Minimiser;
import org.rorqual.internal.solve.Objective;
import org.rorqual.internal.solve.Stop;
import org.rorqual.internal.solve.linear.BlockCholesky;
import org.rorqual.internal.solve.linear.Cholesky;
import org.rorqual.internal.solve.linear.Factor;
import org.rorqual.internal.solve.linear.InverseRoots;
import org.rorqual.internal.solve.linear.ShapedFactor;
import org.rorqual.internal.solve.linear.ShapedHessian;

/**
 * The route for a density without third derivatives. For {@link InverseRoots} v, the gradient of {@code v' H v} is the second
 * difference of f's gradient along v, which serves all paths at once. A band has too many roots, so there ln det H is
 * differenced along each path.
 */
final class ByDifferences implements Route {
    /** The largest move of a parameter in a second difference of the gradient, and in a difference of ln det H. */
    private static final double ROOT_STEP = 3e-4;

    private static final double PATH_STEP = 1e-4;

    private final Objective joint;
    private final int size;
    private final int[] fixed;
    private final boolean[] held;
    private final double[] lower;
    private final double[] upper;
    private final Minimiser minimiser;
    private final double[][] paths;
    private final double[] gradient;
    private final double[] moved;
    private final double[] movedGradient;
    private final double[] direction;
    private final double[] trace;
    private @Nullable ShapedHessian hessian;
    private @Nullable ShapedFactor factor;
    private @Nullable InverseRoots roots;
    private boolean factored;
    private double jointValue;

    ByDifferences(Objective joint, int size, int[] fixed) {
        this.joint = joint;
        this.size = size;
        this.fixed = fixed;
        held = new boolean[size];
        Arrays.stream(fixed).forEach(i -> held[i] = true);
        lower = new double[size];
        upper = new double[size];
        Arrays.fill(lower, Double.NEGATIVE_INFINITY);
        Arrays.fill(upper, Double.POSITIVE_INFINITY);
        minimiser = new Minimiser(lower, upper);
        int length = Cholesky.padded(size);
        moved = new double[size];
        paths = new double[fixed.length][length];
        gradient = new double[length];
        movedGradient = new double[length];
        direction = new double[length];
        trace = new double[length];
    }

    @Override
    public void forget() {
        factored = false;
    }

    @Override
    public double settle(double[] mode, double decrement) {
        for (int i : fixed) {
            lower[i] = mode[i];
            upper[i] = mode[i];
        }
        boolean found = minimiser.minimise(joint, mode, factored ? factor : null, 1e-10) == Stop.CONVERGED;
        factored = false;
        if (!found) {
            return Double.NaN;
        }
        jointValue = joint.evaluate(mode, gradient);
        polish(Objects.requireNonNull(minimiser.factor()), mode, decrement);
        double logDeterminant = logDeterminant(mode);
        if (factored && newtonStep(Objects.requireNonNull(factor)) > 100 * decrement) {
            polish(factor, mode, decrement);
            logDeterminant = logDeterminant(mode);
        }
        return logDeterminant;
    }

    @Override
    public double jointValue() {
        return jointValue;
    }

    @Override
    public double jointSlope(int effect) {
        return gradient[fixed[effect]];
    }

    /** Takes full Newton steps on one factor for as long as they pay. */
    private void polish(Factor with, double[] mode, double least) {
        double before = Double.POSITIVE_INFINITY;
        for (double decrement = newtonStep(with);
                decrement > least && decrement < before / 2;
                decrement = newtonStep(with)) {
            for (int i = 0; i < size; i++) {
                mode[i] += direction[i];
            }
            jointValue = joint.evaluate(mode, gradient);
            before = decrement;
        }
    }

    private double newtonStep(Factor with) {
        for (int i = 0; i < size; i++) {
            direction[i] = held[i] ? 0 : -gradient[i];
        }
        with.solve(direction);
        return -Dispatch.kernels().algebra.dot(direction, gradient, direction.length);
    }

    private double logDeterminant(double[] x) {
        hessian = Objects.requireNonNull(joint.shapedHessian(x));
        if (factor == null) {
            factor = hessian.newFactor();
            roots = factor instanceof BlockCholesky blocks ? new InverseRoots(blocks) : null;
        }
        factored = factor.factor(held, 0);
        return factored ? factor.logDeterminant() : Double.NaN;
    }

    @Override
    public void differentiate(double[] mode, double[] slope) {
        for (int j = 0; j < fixed.length; j++) {
            for (int i = 0; i < size; i++) {
                paths[j][i] = held[i] ? 0 : -Objects.requireNonNull(hessian).get(i, fixed[j]);
            }
            Objects.requireNonNull(factor).solve(paths[j]);
            paths[j][fixed[j]] = 1;
        }
        if (roots != null) {
            traceByRoots(roots, mode);
        }
        for (int j = 0; j < fixed.length; j++) {
            slope[j] = roots != null ? Laplace.dot(paths[j], trace, size) / 2 : differenceAlong(paths[j], mode) / 2;
        }
    }

    @Override
    public double[] path(int effect) {
        return paths[effect];
    }

    @Override
    public double curvatureStep() {
        return 1e-2;
    }

    @Override
    public void predict(double[] mode, double[] x) {
        System.arraycopy(mode, 0, moved, 0, size);
        for (int j = 0; j < fixed.length; j++) {
            for (int i = 0; i < size; i++) {
                moved[i] += paths[j][i] * (x[fixed[j]] - mode[fixed[j]]);
            }
        }
        for (int i = 0; i < size; i++) {
            x[i] = held[i] ? x[i] : moved[i];
        }
    }

    private void traceByRoots(InverseRoots directions, double[] mode) {
        Algebra algebra = Dispatch.kernels().algebra;
        directions.update();
        Arrays.fill(trace, 0);
        for (int k = 0; k < directions.count(); k++) {
            if (directions.fill(k, direction)) {
                double h = ROOT_STEP / Laplace.largest(direction, size);
                for (int sign = -1; sign <= 1; sign += 2) {
                    double value = joint.evaluate(Laplace.move(mode, sign * h, direction, moved), movedGradient);
                    algebra.addScaled(-1, gradient, 0, movedGradient, 0, trace.length);
                    algebra.addScaled(
                            Double.isFinite(value) ? 1 / (h * h) : Double.NaN,
                            movedGradient,
                            0,
                            trace,
                            0,
                            trace.length);
                }
            }
        }
    }

    private double differenceAlong(double[] path, double[] mode) {
        double h = PATH_STEP / Laplace.largest(path, size);
        return (logDeterminant(Laplace.move(mode, h, path, moved))
                        - logDeterminant(Laplace.move(mode, -h, path, moved)))
                / (2 * h);
    }
}
