package org.rorqual.internal.solve.walls;

import java.util.function.ToDoubleFunction;
import org.rorqual.internal.simd.Elementary;

/**
 * Finds the dips of an objective along one control, from its safest value down to the wall. Steps follow the loads and not
 * the control, so the last few whales above the edge are scanned as finely as the first thousands.
 */
public final class ControlScan {
    /** The change in the logarithm of any load that one step aims at. */
    private static final double PACE = 0.15;

    private static final int MOST_STEPS = 600;
    private static final int MOST_DIPS = 5;
    private static final int COARSE = 12;

    private final Walls walls;
    private final double[] lower;
    private final double[] upper;
    private final int[] controls;
    private final double[] loads;
    private final double[] positions = new double[MOST_DIPS];
    private final double[] values = new double[MOST_DIPS];
    private int dips;

    public ControlScan(Walls walls, double[] lower, double[] upper) {
        this.walls = walls;
        this.lower = lower;
        this.upper = upper;
        controls = walls.controls();
        loads = new double[walls.count()];
    }

    /** The surest control that is free; -1 if all are held. */
    public int control() {
        for (int control : controls) {
            if (lower[control] < upper[control]) {
                return control;
            }
        }
        return -1;
    }

    /** The control's value in a dip of the last scan, lowest first. */
    public double position(int dip) {
        return positions[dip];
    }

    public double value(int dip) {
        return values[dip];
    }

    private double top(int control) {
        return Math.clamp(walls.most(control), lower[control], upper[control]);
    }

    private double bottom(int control) {
        return Math.clamp(walls.least(control), lower[control], upper[control]);
    }

    /** Moves a control to the highest of a few values that is feasible; if none is, to its top. */
    private boolean raise(ToDoubleFunction<double[]> objective, double[] x, int control) {
        for (int i = 0; i <= COARSE; i++) {
            x[control] = i == COARSE ? bottom(control) : top(control) - (top(control) - bottom(control)) * i / COARSE;
            if (Double.isFinite(objective.applyAsDouble(x))) {
                return true;
            }
        }
        x[control] = top(control);
        return false;
    }

    /** Moves an infeasible point to the lowest dip that raising the free controls opens; returns false if there is none. */
    boolean rescue(ToDoubleFunction<double[]> objective, double[] x) {
        for (int control : controls) {
            if (lower[control] < upper[control] && raise(objective, x, control)) {
                double safe = x[control()];
                x[control()] = scan(objective, x) > 0 ? positions[0] : safe;
                return true;
            }
        }
        return false;
    }

    /** Scans along {@link #control}, which is left at any value in x, and returns the number of dips. */
    public int scan(ToDoubleFunction<double[]> objective, double[] x) {
        dips = 0;
        int control = control();
        if (control < 0 || !raise(objective, x, control)) {
            return 0;
        }
        double at = x[control];
        double value = objective.applyAsDouble(x);
        keepLoads();
        double before = Double.POSITIVE_INFINITY;
        double longest = 0.3 * walls.scale(control);
        double step = longest;
        boolean blocked = false;
        for (int i = 0; i < MOST_STEPS && at > bottom(control) && at - step < at; i++) {
            x[control] = Math.max(bottom(control), at - step);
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
            at = x[control];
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
