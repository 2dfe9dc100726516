package org.rorqual.internal.analysis.sample;

import org.rorqual.internal.math.Jet;
import org.rorqual.internal.solve.walls.Walls;

/**
 * The least value of a model's control that clears all its walls, as a function of the other parameters. For a depleted stock
 * it is the least K1 that survives the catches. The posterior is a knife edge beside it, and wide in the log of the distance.
 *
 * <p>Newton's method works on the stock over its catch, {@code 1 / load}, at the first wall that is breached, or else at the
 * one that would be reached first. It starts from a table along the next control, so the result depends on the point alone.
 */
final class Edge {
    private static final int NODES = 48;
    private static final int MOST_PROBES = 200;
    private static final double ACCURACY = 1e-10;

    /** At each node of the next control, the edge and its gradient. */
    record Chart(int along, double from, double spacing, double[] centre, double[] edges, double[][] slopes) {}

    /** The index of the control, which must be on a log scale. The edge is on that scale too. */
    final int control;

    /** The edge's gradient at the last point. */
    final double[] slope;

    private final Walls walls;
    private final double[] point;

    Edge(Walls walls, int size) {
        this.walls = walls;
        control = walls.controls()[0];
        slope = new double[size];
        point = new double[size];
    }

    /** Tabulates the edge through a feasible point, between the bounds of the next control. */
    Chart chart(double[] centre, double[] lower, double[] upper) {
        int along = walls.controls()[1];
        double spacing = (upper[along] - lower[along]) / NODES;
        var chart = new Chart(along, lower[along], spacing, centre, new double[NODES + 1], new double[NODES + 1][]);
        double[] x = centre.clone();
        for (int node = 0; node <= NODES; node++) {
            x[along] = Math.min(upper[along], lower[along] + node * spacing);
            chart.edges[node] = solve(x, centre[control]);
            chart.slopes[node] = slope.clone();
        }
        return chart;
    }

    /** NaN if no value of the control is feasible. */
    double at(double[] x, Chart chart) {
        double place = chart.spacing > 0 ? (x[chart.along] - chart.from) / chart.spacing : 0;
        int node = Math.clamp((long) place, 0, NODES - 1);
        double t = place - node;
        double rise = chart.edges[node + 1] - chart.edges[node];
        double guess = chart.edges[node]
                + t * rise
                + t
                        * (1 - t)
                        * ((1 - t) * (chart.slopes[node][chart.along] * chart.spacing - rise)
                                - t * (chart.slopes[node + 1][chart.along] * chart.spacing - rise));
        for (int i = 0; i < point.length; i++) {
            guess += i == control || i == chart.along ? 0 : chart.slopes[node][i] * (x[i] - chart.centre[i]);
        }
        return solve(x, Double.isNaN(guess) ? chart.centre[control] : guess + 1e-7);
    }

    private double solve(double[] x, double start) {
        System.arraycopy(x, 0, point, 0, point.length);
        double infeasible = Double.NEGATIVE_INFINITY;
        double feasible = Double.POSITIVE_INFINITY;
        double leap = 0;
        point[control] = start;
        for (int probes = 0; probes < MOST_PROBES && point[control] < walls.most(control) + 3; probes++) {
            double at = point[control];
            boolean whole = walls.probe(point, walls.count() - 1);
            int wall = firstBreached();
            boolean clear = whole && wall < 0;
            wall = clear ? nearest() : wall;
            double step = wall < 0 ? Double.NaN : newtonStep(wall);
            infeasible = clear ? infeasible : at;
            feasible = clear ? at : feasible;
            if (clear && (-step < ACCURACY || feasible - infeasible < ACCURACY)) {
                for (int i = 0; i < slope.length; i++) {
                    slope[i] = i == control || wall < 0
                            ? 0
                            : -walls.load(wall).first(i) / walls.load(wall).first(control);
                }
                return -step < ACCURACY ? at + step : at;
            }
            // Beyond one wall lies the next, so steps from the infeasible side grow. The others stop just short.
            leap = clear ? 0 : Math.max(Math.max(4 * leap, ACCURACY / 2), step > 0 ? 1.5 * step : 0.1);
            double next = clear ? at + (step < 0 ? Math.max(-1, step * (1 - 1e-4)) : -0.1) : at + Math.min(leap, 1);
            point[control] = next > infeasible && next < feasible ? next : (infeasible + feasible) / 2;
        }
        return Double.NaN;
    }

    private int firstBreached() {
        for (int wall = 0; wall < walls.count(); wall++) {
            if (walls.load(wall).value() > 1) {
                return wall;
            }
        }
        return -1;
    }

    /** A light load is passed over: late in a stock that oscillates, its slope can be huge and yet lead nowhere. */
    private int nearest() {
        double heaviest = 0;
        for (int wall = 0; wall < walls.count(); wall++) {
            heaviest = Double.isNaN(newtonStep(wall))
                    ? heaviest
                    : Math.max(heaviest, walls.load(wall).value());
        }
        int nearest = -1;
        double shortest = Double.NEGATIVE_INFINITY;
        for (int wall = 0; wall < walls.count(); wall++) {
            double step = newtonStep(wall);
            if (step > shortest && walls.load(wall).value() > heaviest / 4) {
                shortest = step;
                nearest = wall;
            }
        }
        return nearest;
    }

    /** NaN for a wall that a rise of the control does not move the model away from. */
    private double newtonStep(int wall) {
        Jet load = walls.load(wall);
        return load.first(control) < 0 ? load.value() * (1 - load.value()) / load.first(control) : Double.NaN;
    }
}
