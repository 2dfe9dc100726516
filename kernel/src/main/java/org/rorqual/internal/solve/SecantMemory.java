package org.rorqual.internal.solve;

import java.util.Arrays;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.solve.linear.Factor;

/** The limited-memory BFGS corrections to a factored Hessian. */
final class SecantMemory {
    private static final double LEAST_SCALE = 0.5;

    private final int length;
    private final int perStep;
    private final double[][] steps;
    private final double[][] changes;
    private final double[] inverseCurvature;
    private final double[] weights;
    private final boolean[] pins;
    private double scale;
    private int worth;
    private int count;

    /** It is spent after one step for every {@code perStep} elements of the factor's rows. */
    SecantMemory(int length, int parameters, int perStep) {
        this.perStep = perStep;
        int capacity = worth(parameters) * 3 / 2;
        this.length = length;
        steps = new double[capacity][length];
        changes = new double[capacity][length];
        inverseCurvature = new double[capacity];
        weights = new double[capacity];
        pins = new boolean[capacity];
    }

    /** A Hessian and its factor cost about as much as one step for every few elements of a row. */
    private int worth(int width) {
        return Math.clamp(width / perStep, 5, 100);
    }

    /** Whether the corrections have cost about as much as a new Hessian. There is room for half as many again. */
    boolean isSpent() {
        return count > worth;
    }

    /** Starts again, on a factor with rows of this width. */
    void clear(int width) {
        worth = worth(width);
        count = 0;
        scale = 1;
    }

    /** Records a step with its change of gradient; returns false if it is full, or the curvature is not positive. */
    boolean add(double[] step, double[] change) {
        double curvature = Dispatch.kernels().algebra.dot(step, change, length);
        if (count == Math.min(steps.length, worth * 3 / 2) || !(curvature > 0)) {
            return false;
        }
        System.arraycopy(step, 0, steps[count], 0, length);
        System.arraycopy(change, 0, changes[count], 0, length);
        pins[count] = false;
        inverseCurvature[count++] = 1 / curvature;
        return true;
    }

    /** What the factor's inverse is multiplied by, before the corrections. */
    double scale() {
        return scale;
    }

    /** Hears that the minimum lay at this share of a step. A factor from elsewhere that is too flat is so in most directions. */
    void rescale(double share) {
        scale = Math.clamp(scale * share, LEAST_SCALE, 1);
    }

    /**
     * Holds a parameter that the factor leaves free, and returns false if there is no room. With c its column of the inverse,
     * that loses {@code c c' / c[parameter]}, which is a BFGS correction without its last term.
     */
    boolean pin(Factor factor, int parameter) {
        if (isSpent()) {
            return false;
        }
        Arrays.fill(changes[count], 0);
        changes[count][parameter] = 1;
        double[] column = steps[count];
        System.arraycopy(changes[count], 0, column, 0, length);
        solve(factor, column);
        pins[count] = true;
        inverseCurvature[count++] = 1 / column[parameter];
        return true;
    }

    /** Replaces x by the corrected inverse Hessian times x. */
    void solve(Factor factor, double[] x) {
        Algebra algebra = Dispatch.kernels().algebra;
        for (int i = count - 1; i >= 0; i--) {
            weights[i] = inverseCurvature[i] * algebra.dot(steps[i], x, length);
            algebra.addScaled(-weights[i], changes[i], 0, x, 0, length);
        }
        factor.solve(x);
        algebra.scale(scale, 0, x, 0, x, length);
        for (int i = 0; i < count; i++) {
            algebra.addScaled(
                    (pins[i] ? 0 : weights[i]) - inverseCurvature[i] * algebra.dot(changes[i], x, length),
                    steps[i],
                    0,
                    x,
                    0,
                    length);
        }
    }
}
