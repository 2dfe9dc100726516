package org.rorqual.internal.solve.walls;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.Objective;
import org.rorqual.internal.solve.linear.Cholesky;

/**
 * Starts on the far side of the corners near a minimum. Each year in which a stock may pass K is a corner, and together
 * they cut its valley into small basins.
 *
 * <p>With H the Hessian and c the function that is zero on a corner, the cheapest step to it is
 * {@code -c H^-1 c' / (c' H^-1 c')}. If the basin beyond is the lower one, the objective at twice that step is under the
 * minimum, where it would otherwise have risen four times as much as at the corner.
 */
final class Hops {
    private static final int MOST = 4;
    private static final int RUNGS = 8;
    /** Corners that the objective rises more than this to reach are not crossed. */
    private static final double MOST_RISE = 1;

    private final Walls walls;
    private final WallCoordinates chart;
    private final double[] lower;
    private final double[] upper;
    // The parameters that move no wall, such as an additional variance, which can have two minima of its own.
    private final int[] aside;
    private final int size;
    private final double[] slope;
    private final double[] step;
    private final double[][] steps;
    private final double[] rises = new double[MOST];
    private final double[][] starts;

    Hops(Walls walls, WallCoordinates chart, double[] lower, double[] upper) {
        this.lower = lower;
        this.upper = upper;
        aside = IntStream.range(0, lower.length)
                .filter(i -> IntStream.of(walls.controls()).noneMatch(control -> control == i))
                .toArray();
        this.walls = walls;
        this.chart = chart;
        size = lower.length;
        slope = new double[size];
        step = new double[Cholesky.padded(size)];
        steps = new double[MOST][size];
        starts = new double[MOST + aside.length][size];
    }

    double[] start(int index) {
        return starts[index];
    }

    /** Returns the number of starts that promise a lower basin. The chart and the factor must be those of the minimum. */
    int find(Objective objective, double[] x, double minimum, Cholesky factor) {
        int near = 0;
        for (int corner = 0; corner < walls.corners(); corner++) {
            double rise = planStep(walls.corner(corner), factor);
            int slot = near < MOST ? near : highest();
            if (rise < (near < MOST ? MOST_RISE : rises[slot])) {
                rises[slot] = rise;
                System.arraycopy(step, 0, steps[slot], 0, size);
                near = Math.min(near + 1, MOST);
            }
        }
        int found = 0;
        for (int i = 0; i < near; i++) {
            if (chart.locate(steps[i], 2, WallCoordinates.LOOSE, starts[found])
                    && objective.value(starts[found]) < minimum + 2 * rises[i]) {
                found++;
            }
        }
        for (int i : aside) {
            System.arraycopy(x, 0, starts[found], 0, size);
            for (int k = 0; k <= RUNGS && lower[i] < upper[i]; k++) {
                double rung =
                        walls.least(i) * Elementary.exp(k * Elementary.log(walls.most(i) / walls.least(i)) / RUNGS);
                starts[found][i] = k == 0 ? lower[i] : Math.clamp(rung, lower[i], upper[i]);
                if (objective.value(starts[found]) < minimum - 1e-6) {
                    found++;
                    break;
                }
            }
        }
        return found;
    }

    private int highest() {
        int highest = 0;
        for (int i = 1; i < MOST; i++) {
            highest = rises[i] > rises[highest] ? i : highest;
        }
        return highest;
    }

    /** Fills the step to a corner and returns the rise there; infinity if it is far, or the point is on it. */
    private double planStep(Jet corner, Cholesky factor) {
        double reach = 0;
        for (int j = 0; j < size; j++) {
            slope[j] = 0;
            for (int i = 0; i < size && !factor.holds(j); i++) {
                slope[j] += corner.first(i) * chart.basis[i * size + j];
            }
            reach += Math.abs(slope[j]);
        }
        if (!(Math.abs(corner.value()) < reach && Math.abs(corner.value()) > 1e-6)) {
            return Double.POSITIVE_INFINITY;
        }
        Arrays.fill(step, 0);
        System.arraycopy(slope, 0, step, 0, size);
        factor.solve(step);
        double variance = 0;
        for (int j = 0; j < size; j++) {
            variance += slope[j] * step[j];
        }
        double length = 0;
        for (int j = 0; j < size; j++) {
            step[j] *= -corner.value() / variance;
            length = Math.max(length, Math.abs(step[j]));
        }
        return length < 1 ? corner.value() * corner.value() / (2 * variance) : Double.POSITIVE_INFINITY;
    }
}
