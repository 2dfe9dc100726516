package org.rorqual.internal.solve.walls;

import java.util.Arrays;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.simd.Elementary;

/**
 * Coordinates y about a point, in which the nearest walls are flat. The clearance {@code p = -ln load} of each such wall
 * takes the place of one parameter, which is then solved from it; the other parameters are only scaled.
 *
 * <p>A depleted stock survives its catches by a few animals, so its valley in K1 and MSYR is a curved knife edge. In MSYR
 * and the log of the stock at its narrowest it is a wide bowl, and the wall is the bound {@code p >= 0}.
 */
final class WallCoordinates {
    /** A wall is near if the parameters reach it, to first order, within this share of their room. */
    private static final double NEAR = 0.5;

    private static final double NEAR_AS_WELL = 0.1;
    private static final double LEAST_CLEARANCE = 1e-9;

    /** An accuracy for {@link #locate} that keeps Newton's method quadratic. */
    static final double LOOSE = 0.03;

    /** dx / dy, row after row. */
    final double[] basis;
    /** How far each coordinate may fall and rise. */
    final double[] below;

    final double[] above;
    private final Walls walls;
    private final int size;
    private final double[] lower;
    private final double[] upper;
    private final int surest;
    private final double[] origin;
    // By pivot: its wall, the parameter that it replaces, p, its derivatives in x, the rounding error of p, and its
    // target.
    private final int[] wall;
    private final int[] replaced;
    private final double[] clearance;
    private final double[][] slope;
    private final double[][] curvature;
    private final double[] resolution;
    private final double[] target;
    private final boolean[] solved;
    private final double[] row;
    private final double[] local;
    private final double[] square;
    private int pivots;

    WallCoordinates(Walls walls, double[] lower, double[] upper) {
        this.walls = walls;
        this.lower = lower;
        this.upper = upper;
        size = lower.length;
        surest = walls.controls()[0];
        basis = new double[size * size];
        below = new double[size];
        above = new double[size];
        origin = new double[size];
        wall = new int[size];
        replaced = new int[size];
        clearance = new double[size];
        slope = new double[size][size];
        curvature = new double[size][size * size];
        resolution = new double[size];
        target = new double[size];
        solved = new boolean[size];
        row = new double[size];
        local = new double[size];
        square = new double[size * size];
    }

    /** Lays the chart about x, at which the walls must have their second derivatives. */
    void anchor(double[] x) {
        System.arraycopy(x, 0, origin, 0, size);
        Arrays.fill(solved, false);
        setScaled(basis);
        for (int i = 0; i < size; i++) {
            below[i] = (x[i] - lower[i]) / walls.scale(i);
            above[i] = (upper[i] - x[i]) / walls.scale(i);
        }
        pivots = 0;
        for (int nearest = nearestWall(); nearest >= 0; nearest = nearestWall()) {
            addPivot(nearest);
        }
    }

    private void setScaled(double[] matrix) {
        Arrays.fill(matrix, 0);
        for (int i = 0; i < size; i++) {
            matrix[i * size + i] = walls.scale(i);
        }
    }

    private double room(int i) {
        return solved[i] ? 0 : Math.clamp(Math.min(below[i], above[i]), 0, 1);
    }

    /** Fills {@link #row} with a wall's gradient of p in x, and {@link #local} with that in the given coordinates. */
    private void differentiate(int index, double[] coordinates) {
        Jet load = walls.load(index);
        for (int i = 0; i < size; i++) {
            row[i] = -load.first(i) / load.value();
        }
        pullBack(coordinates, row, local);
    }

    private void pullBack(double[] coordinates, double[] inX, double[] inY) {
        for (int j = 0; j < size; j++) {
            double sum = 0;
            for (int i = 0; i < size; i++) {
                sum += inX[i] * coordinates[i * size + j];
            }
            inY[j] = sum;
        }
    }

    private int nearestWall() {
        int nearest = -1;
        double least = pivots == 0 ? NEAR : NEAR_AS_WELL;
        for (int index = 0; index < walls.count(); index++) {
            double gap = Math.max(0, 1 - walls.load(index).value());
            if (pivots > 0 && gap > NEAR_AS_WELL) {
                continue;
            }
            differentiate(index, basis);
            double pull = 0;
            double steepest = 0;
            for (int i = 0; i < size; i++) {
                pull = Math.max(pull, Math.abs(local[i]) * room(i));
                steepest = Math.max(steepest, Math.abs(row[i]) * walls.scale(i));
            }
            // A wall that is parallel to those taken has nothing left but rounding error.
            if (pull > 1e-10 * steepest && gap < least * pull) {
                least = gap / pull;
                nearest = index;
            }
        }
        return nearest;
    }

    private void addPivot(int index) {
        differentiate(index, basis);
        int column = 0;
        for (int i = 1; i < size; i++) {
            column = preference(i) > preference(column) ? i : column;
        }
        Jet load = walls.curvedLoad(index);
        int k = pivots++;
        wall[k] = index;
        replaced[k] = column;
        clearance[k] = -Elementary.log(load.value());
        resolution[k] = 0;
        for (int i = 0; i < size; i++) {
            slope[k][i] = row[i];
            resolution[k] += Math.abs(row[i]) * 1e-15 * (Math.abs(origin[i]) + walls.scale(i));
            for (int j = 0; j < size; j++) {
                curvature[k][i * size + j] = row[i] * row[j] - load.second(i, j) / load.value();
            }
        }
        eliminate(basis, column);
        solved[column] = true;
        below[column] = clearance[k] < 4 * floor(k) ? 0 : clearance[k] - floor(k);
        above[column] = Double.POSITIVE_INFINITY;
    }

    private double preference(int i) {
        return Math.abs(local[i]) * room(i) * (i == surest ? 10 : 1);
    }

    /** The clearance at which a point counts as on the wall: more than its rounding error. */
    private double floor(int pivot) {
        return LEAST_CLEARANCE + 4 * resolution[pivot];
    }

    /** One step of Gauss-Jordan: the function with the gradient {@link #local} becomes this coordinate. */
    private void eliminate(double[] coordinates, int column) {
        for (int i = 0; i < size; i++) {
            double unit = coordinates[i * size + column] / local[column];
            for (int j = 0; j < size; j++) {
                coordinates[i * size + j] = j == column ? unit : coordinates[i * size + j] - unit * local[j];
            }
        }
    }

    /** Turns a gradient and Hessian in x into those in y: {@code B' g}, and {@code B' (H - sum g[p] Hessian(p)) B}. */
    void transform(double[] gradient, double[] hessian) {
        System.arraycopy(gradient, 0, row, 0, size);
        pullBack(basis, row, gradient);
        for (int k = 0; k < pivots; k++) {
            for (int i = 0; i < size * size; i++) {
                hessian[i] -= gradient[replaced[k]] * curvature[k][i];
            }
        }
        for (int i = 0; i < size; i++) {
            System.arraycopy(hessian, i * size, row, 0, size);
            pullBack(basis, row, local);
            for (int j = 0; j < size; j++) {
                square[j * size + i] = local[j];
            }
        }
        for (int i = 0; i < size; i++) {
            System.arraycopy(square, i * size, row, 0, size);
            pullBack(basis, row, local);
            for (int j = 0; j <= i; j++) {
                hessian[i * size + j] = local[j];
                hessian[j * size + i] = local[j];
            }
        }
    }

    /** The derivative of a function along a step in y. */
    double slopeAlong(Jet function, double[] step) {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                sum += function.first(i) * basis[i * size + j] * step[j];
            }
        }
        return sum;
    }

    /** The error in a coordinate that rounding the parameters brings, or that resting on its wall allows. */
    double blur(int coordinate) {
        for (int k = 0; k < pivots; k++) {
            if (replaced[k] == coordinate) {
                return below[coordinate] == 0 ? 4 * floor(k) : resolution[k];
            }
        }
        return 1e-15 * (1 + Math.abs(origin[coordinate]) / walls.scale(coordinate));
    }

    /**
     * Finds the parameters at {@code t} times a step in y; returns false if there are none.
     *
     * @param accuracy the error allowed in a clearance, as a share of the step
     */
    boolean locate(double[] step, double t, double accuracy, double[] x) {
        double length = 0;
        for (int i = 0; i < size; i++) {
            length = Math.max(length, Math.abs(t * step[i]));
            row[i] = 0;
            for (int j = 0; j < size; j++) {
                row[i] += basis[i * size + j] * t * step[j];
            }
            // A step that was cut at a bound must land on it exactly.
            double to = origin[i] + row[i];
            double slack = solved[i] ? 0 : 1e-12 * row[i];
            x[i] = to + slack <= lower[i] ? lower[i] : to + slack >= upper[i] ? upper[i] : to;
        }
        double tolerance = Math.min(accuracy, length) * length;
        for (int k = 0; k < pivots; k++) {
            double bend = 0;
            for (int i = 0; i < size * size; i++) {
                bend += curvature[k][i] * row[i / size] * row[i % size] / 2;
            }
            for (int other = 0; other < pivots; other++) {
                shift(x, replaced[other], -basis[replaced[other] * size + replaced[k]] * bend);
            }
            double rise = t * step[replaced[k]];
            target[k] = rise <= -below[replaced[k]] * (1 - 1e-12) ? floor(k) : clearance[k] + rise;
            tolerance = Math.max(resolution[k], Math.min(tolerance, target[k] / 2));
        }
        return pivots == 0 || (pivots == 1 ? solveOne(x, tolerance) : solveSeveral(x, tolerance));
    }

    private void shift(double[] x, int i, double change) {
        x[i] = Math.clamp(x[i] + change, lower[i], upper[i]);
    }

    /** Newton's method within a bracket, since the stock is near its capacity on one side and gone on the other. */
    private boolean solveOne(double[] x, double tolerance) {
        int i = replaced[0];
        double sign = Math.signum(slope[0][i]);
        double tooClose = Double.NaN;
        double tooClear = Double.NaN;
        double jump = Math.min(1 / Math.abs(slope[0][i]), walls.scale(i));
        for (int tries = 0; tries < 24; tries++) {
            double gap = Double.POSITIVE_INFINITY;
            double next = Double.NaN;
            if (walls.probe(x, wall[0])) {
                Jet load = walls.load(wall[0]);
                gap = target[0] + Elementary.log(load.value());
                // The stock, and not its logarithm, is nearly linear in the parameter.
                double rate = -load.first(i) / load.value();
                double change = (Elementary.exp(gap) - 1) / rate;
                if (sign * rate <= 0 && Double.isNaN(tooClose + tooClear)) {
                    // The stock has turned back, so the chart does not reach this far.
                    return false;
                }
                next = sign * rate > 0 && Math.abs(change) < 2 * walls.scale(i) ? x[i] + change : Double.NaN;
            }
            if (Math.abs(gap) <= tolerance) {
                return true;
            }
            tooClose = gap < 0 ? tooClose : x[i];
            tooClear = gap < 0 ? x[i] : tooClear;
            if (Double.isNaN(next) || sign * (next - tooClose) <= 0 || sign * (next - tooClear) >= 0) {
                jump *= 3;
                next = Double.isNaN(tooClose + tooClear)
                        ? x[i] + (gap < 0 ? -sign : sign) * jump
                        : (tooClose + tooClear) / 2;
            }
            next = Math.clamp(next, lower[i], upper[i]);
            if (next == x[i] || Math.abs(next - origin[i]) > 20 * walls.scale(i)) {
                // The parameter has come to its bound or its last digit, and the objective may judge that point.
                return next == x[i] && Double.isFinite(gap);
            }
            x[i] = next;
        }
        return false;
    }

    private boolean solveSeveral(double[] x, double tolerance) {
        int last = 0;
        for (int k = 0; k < pivots; k++) {
            last = Math.max(last, wall[k]);
        }
        for (int tries = 0; tries < 12 && walls.probe(x, last); tries++) {
            setScaled(square);
            double worst = 0;
            for (int k = 0; k < pivots; k++) {
                differentiate(wall[k], square);
                eliminate(square, replaced[k]);
                worst = Math.max(worst, Math.abs(gap(k)));
            }
            if (worst <= tolerance) {
                return true;
            }
            for (int k = 0; k < pivots; k++) {
                double change = 0;
                for (int other = 0; other < pivots; other++) {
                    change += square[replaced[k] * size + replaced[other]] * gap(other);
                }
                if (!Double.isFinite(change)) {
                    return false;
                }
                shift(x, replaced[k], change);
            }
        }
        return false;
    }

    private double gap(int pivot) {
        return target[pivot] + Elementary.log(walls.load(wall[pivot]).value());
    }
}
