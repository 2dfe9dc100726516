package org.rorqual.internal.solve.marginal;

import java.util.Arrays;
import org.rorqual.internal.solve.Minimiser;
import org.rorqual.internal.solve.Objective;
import org.rorqual.internal.solve.linear.Cholesky;

/**
 * The step that minimises {@code slope' s + s' (information + correction) s / 2} within a box. The information is new at
 * each point. The correction is what secants have shown it to miss, and is kept from point to point.
 */
final class ScoringStep implements Objective {
    /** A longer step changes the curvature too much for its secant to say anything. */
    private static final double LONGEST_SECANT = 0.5;

    final double[] step;
    final double[] lower;
    final double[] upper;
    private final int size;
    private final double[] slope;
    private final double[] information;
    private final double[] correction;
    private final double[] whole;
    private final double[] change;
    private final double[] expected;
    private final double[] spare;
    private final boolean[] held;
    private final Cholesky factor;
    private final Minimiser minimiser;

    ScoringStep(int size) {
        this.size = size;
        step = new double[size];
        lower = new double[size];
        upper = new double[size];
        slope = new double[size];
        information = new double[size * size];
        correction = new double[size * size];
        whole = new double[size * size];
        change = new double[size];
        expected = new double[size];
        spare = new double[size];
        held = new boolean[size];
        factor = new Cholesky(size);
        minimiser = new Minimiser(lower, upper);
    }

    /** Moves to a point, with no correction. */
    void restart(double[] slopes, double[] curvature) {
        System.arraycopy(slopes, 0, slope, 0, size);
        System.arraycopy(curvature, 0, information, 0, information.length);
        Arrays.fill(correction, 0);
    }

    /** Hears of other slopes at the same point. */
    void setSlopes(double[] slopes) {
        System.arraycopy(slopes, 0, slope, 0, size);
    }

    /** Moves to the point that the step led to, and makes the correction explain the change of slope, as BFGS does. */
    void advance(double[] slopes, double[] curvature) {
        double bend = 0;
        double expectedBend = 0;
        for (int i = 0; i < size; i++) {
            change[i] = slopes[i] - slope[i];
            expected[i] = 0;
            for (int j = 0, at = i * size; j < size; j++, at++) {
                // The secant is of the middle of the step, and the information tells how its end differs.
                change[i] += (curvature[at] - information[at]) * step[j] / 2;
                expected[i] += (curvature[at] + correction[at]) * step[j];
            }
            bend += change[i] * step[i];
            expectedBend += expected[i] * step[i];
        }
        if (!(bend > 0 && expectedBend > 0) || Laplace.largest(step, size) > LONGEST_SECANT) {
            restart(slopes, curvature);
            return;
        }
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                correction[i * size + j] += change[i] * change[j] / bend - expected[i] * expected[j] / expectedBend;
            }
        }
        System.arraycopy(slopes, 0, slope, 0, size);
        System.arraycopy(curvature, 0, information, 0, information.length);
    }

    /** Fills the step, and returns the fall that it promises. */
    double solve() {
        hessian(step, whole);
        for (int i = 0; i < size; i++) {
            held[i] = (lower[i] == 0 && slope[i] >= 0) || (upper[i] == 0 && slope[i] <= 0);
        }
        if (!factor.factor(whole, held, 1e-9)) {
            Arrays.fill(correction, 0);
        }
        Arrays.fill(step, 0);
        minimiser.minimise(this, step, null, 1e-16);
        return -evaluate(step, spare);
    }

    /** The slope along the step. */
    double descent() {
        return Laplace.dot(slope, step, size);
    }

    @Override
    public double evaluate(double[] s, double[] gradient) {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            double bent = 0;
            for (int j = 0, at = i * size; j < size; j++, at++) {
                bent += (information[at] + correction[at]) * s[j];
            }
            gradient[i] = slope[i] + bent;
            sum += (slope[i] + bent / 2) * s[i];
        }
        return sum;
    }

    @Override
    public void hessian(double[] s, double[] hessian) {
        for (int i = 0; i < information.length; i++) {
            hessian[i] = information[i] + correction[i];
        }
    }

    @Override
    public double reweight() {
        return 0;
    }
}
