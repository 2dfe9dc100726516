package org.rorqual.internal.solve.walls;

import java.util.function.ToDoubleFunction;
import org.rorqual.internal.simd.Elementary;

/**
 * Finds the dips of an objective along one lever, from its safest value down to the wall. Steps follow the loads and not
 * the lever, so the last few whales above the edge are scanned as finely as the first thousands.
 */
public final class LeverScan {
    /** The change in the logarithm of any load that one step aims at. */
    private static final double PACE = 0.15;

    private static final int MOST_STEPS = 600;
    private static final int MOST_DIPS = 5;
    private static final int COARSE = 12;

    private final Walls walls;
    private final double[] lower;
    private final double[] upper;
    private final int[] levers;
    private final double[] loads;
    private final double[] positions = new double[MOST_DIPS];
    private final double[] values = new double[MOST_DIPS];
    private int dips;

    public LeverScan(Walls walls, double[] lower, double[] upper) {
        this.walls = walls;
        this.lower = lower;
        this.upper = upper;
        levers = walls.levers();
        loads = new double[walls.count()];
    }

    /** The surest lever that is free; -1 if all are held. */
    public int lever() {
        for (int lever : levers) {
            if (lower[lever] < upper[lever]) {
                return lever;
            }
        }
        return -1;
    }

    /** The lever's value in a dip of the last scan, lowest first. */
    public double position(int dip) {
        return positions[dip];
    }

    public double value(int dip) {
        return values[dip];
    }

    private double top(int lever) {
        return Math.clamp(walls.most(lever), lower[lever], upper[lever]);
    }

    private double bottom(int lever) {
        return Math.clamp(walls.least(lever), lower[lever], upper[lever]);
    }

    /** Moves a lever to the highest of a few values that is feasible; if none is, to its top. */
    private boolean raise(ToDoubleFunction<double[]> objective, double[] x, int lever) {
        for (int i = 0; i <= COARSE; i++) {
            x[lever] = i == COARSE ? bottom(lever) : top(lever) - (top(lever) - bottom(lever)) * i / COARSE;
            if (Double.isFinite(objective.applyAsDouble(x))) {
                return true;
            }
        }
        x[lever] = top(lever);
        return false;
    }

    /** Moves an infeasible point to the lowest dip that raising the free levers opens; returns false if there is none. */
    boolean rescue(ToDoubleFunction<double[]> objective, double[] x) {
        for (int lever : levers) {
            if (lower[lever] < upper[lever] && raise(objective, x, lever)) {
                double safe = x[lever()];
                x[lever()] = scan(objective, x) > 0 ? positions[0] : safe;
                return true;
            }
        }
        return false;
    }

    /** Scans along {@link #lever}, which is left at any value in x, and returns the number of dips. */
    public int scan(ToDoubleFunction<double[]> objective, double[] x) {
        dips = 0;
        int lever = lever();
        if (lever < 0 || !raise(objective, x, lever)) {
            return 0;
        }
        double at = x[lever];
        double value = objective.applyAsDouble(x);
        keepLoads();
        double before = Double.POSITIVE_INFINITY;
        double longest = 0.3 * walls.scale(lever);
        double step = longest;
        boolean blocked = false;
        for (int i = 0; i < MOST_STEPS && at > bottom(lever) && at - step < at; i++) {
            x[lever] = Math.max(bottom(lever), at - step);
            double next = objective.applyAsDouble(x);
            double change = Double.isFinite(next) ? change() : Double.POSITIVE_INFINITY;
            blocked |= !Double.isFinite(next);
            if (change > 2 * PACE) {
                step /= 2;
                continue;
            }
            keepLoads();
            if (value <= before && value < next) {
                keepDip(at, value);
            }
            before = value;
            value = next;
            at = x[lever];
            if (blocked && change < PACE / 30) {
                break;
            }
            step = Math.min(longest, step * Math.min(1.5, PACE / change));
        }
        if (value <= before) {
            keepDip(at, value);
        }
        return dips;
    }

    private double change() {
        double ratio = 1;
        for (int wall = 0; wall < walls.count(); wall++) {
            double load = walls.load(wall).value();
            ratio = Math.max(ratio, load > loads[wall] ? load / loads[wall] : loads[wall] / load);
        }
        return Elementary.log(ratio);
    }

    private void keepLoads() {
        for (int wall = 0; wall < walls.count(); wall++) {
            loads[wall] = walls.load(wall).value();
        }
    }

    private void keepDip(double position, double value) {
        if (dips == MOST_DIPS && value >= values[dips - 1]) {
            return;
        }
        int i = Math.min(dips, MOST_DIPS - 1);
        for (; i > 0 && values[i - 1] > value; i--) {
            positions[i] = positions[i - 1];
            values[i] = values[i - 1];
        }
        positions[i] = position;
        values[i] = value;
        dips = Math.min(dips + 1, MOST_DIPS);
    }
}
