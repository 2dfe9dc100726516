package org.rorqual.internal.future.fish;

import java.util.Arrays;

/**
 * Solves {@code gap(f) = 0} in every lane, for a gap that rises from f = 0 to an upper end. Newton's steps are kept inside a bracket.
 * A lane that is done stays where it is, so that its bits do not depend on the others.
 */
final class LaneRoots {
    private static final int MOST_STEPS = 100;
    private static final double TOLERANCE = 1e-10;

    /** Fills each lane's gap, as a share of what it aims at, and its slope. */
    @FunctionalInterface
    interface Gap {
        void at(double[] f, double[] gap, double[] slope);
    }

    /** At the solution. It is below zero where the upper end falls short. */
    final double[] gap;

    private final double[] slope;
    private final double[] low;
    private final double[] high;

    LaneRoots(int width) {
        gap = new double[width];
        slope = new double[width];
        low = new double[width];
        high = new double[width];
    }

    static boolean fallsShort(double gap) {
        return gap < -100 * TOLERANCE;
    }

    /** Starts from f, and leaves the roots there. The last call of the function is at them. */
    void solve(Gap function, double[] f, double end) {
        Arrays.fill(low, -1);
        Arrays.fill(high, Double.POSITIVE_INFINITY);
        function.at(f, gap, slope);
        for (int step = 0; step < MOST_STEPS && move(f, end); step++) {
            function.at(f, gap, slope);
        }
    }

    private boolean move(double[] f, double end) {
        boolean moved = false;
        for (int lane = 0; lane < f.length; lane++) {
            double now = f[lane];
            if (!(Math.abs(gap[lane]) > TOLERANCE) || (gap[lane] < 0 && now == end)) {
                continue;
            }
            if (gap[lane] < 0) {
                low[lane] = Math.min(now, end);
            } else {
                high[lane] = now;
            }
            double next = now - gap[lane] / slope[lane];
            next = next < end ? (next > 0 ? next : 0) : gap[lane] < 0 || now > end ? end : 0;
            if ((next <= low[lane] && now <= end) || next >= high[lane]) {
                next = (Math.max(0, low[lane]) + Math.min(end, high[lane])) / 2;
            }
            f[lane] = next;
            moved |= next != now;
        }
        return moved;
    }
}
