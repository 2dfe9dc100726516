package org.rorqual.internal.analysis.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.OptimumSearch;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.WallSearch;
import org.rorqual.internal.model.capability.Walled;
import org.rorqual.internal.solve.Minimiser;
import org.rorqual.internal.solve.Stop;
import org.rorqual.internal.solve.walls.ControlScan;
import org.rorqual.internal.solve.walls.WallMinimiser;
import org.rorqual.internal.solve.walls.Walls;

/**
 * The predictions of a model with walls along many scans of its control. They do not depend on the data, so a replicate can
 * look over all of them for a lower optimum at the cost of its likelihood alone. Immutable.
 */
public final class PredictionCache {
    /** The scans for one dispersed parameter. With more there are three times as many, which still lie further apart. */
    private static final int LINES = 33;
    /** Points this far above the base fit cannot be near the best of a replicate. */
    private static final double REACH = 25;

    private static final int CANDIDATES = 8;

    /** A wall with less than this load at the base fit seldom stops a replicate. */
    private static final double FAR = 0.5;

    /** One scan: its parameters, and by rising value of the control, the predictions. */
    private record Line(double[] x, double[] positions, double[][] predictions) {}

    private final List<Line> lines = new ArrayList<>();
    private final int control;
    private final int[] dispersed;
    private final boolean rugged;
    private final boolean laterWallsAreFar;

    PredictionCache(Fit fitted, Walled model, Refitter at) {
        Walls walls = model.walls();
        var search = new WallSearch(at);
        var scan = new ControlScan(walls, at.lower, at.upper);
        control = scan.control();
        dispersed = search.dispersedControls();
        rugged = dispersed.length > 1 || fitted.optima().size() > 1;
        at.standAt(fitted.best());
        laterWallsAreFar = laterWallsAreFar(walls);
        int count = dispersed.length == 0 ? 0 : dispersed.length == 1 ? LINES : 3 * LINES;
        for (Solution optimum : fitted.optima()) {
            at.moveTo(optimum);
            chart(scan, model, at, fitted.best().objective() + REACH);
        }
        for (int start = 1; start <= count; start++) {
            at.moveTo(fitted.best());
            search.disperse(start, dispersed);
            chart(scan, model, at, fitted.best().objective() + REACH);
        }
    }

    private static boolean laterWallsAreFar(Walls walls) {
        walls.endWithData(true);
        int first = walls.count();
        walls.endWithData(false);
        return IntStream.range(first, walls.count())
                .allMatch(wall -> walls.load(wall).value() < FAR);
    }

    private void chart(ControlScan scan, Walled model, Refitter at, double limit) {
        Map<Double, double[]> predictions = new TreeMap<>();
        Map<Double, Double> values = new TreeMap<>();
        scan.scan(
                x -> {
                    double value = at.value(x);
                    if (Double.isFinite(value)) {
                        predictions.put(x[control], model.predictions());
                        values.put(x[control], value);
                    }
                    return value;
                },
                at.x.clone());
        List<Double> positions = List.copyOf(values.keySet());
        List<Double> heights = List.copyOf(values.values());
        int from = 0;
        // Each run of low points is kept with a neighbour on either side.
        for (int i = 0; i <= heights.size(); i++) {
            if (i == heights.size() || heights.get(i) > limit) {
                if (i > from) {
                    List<Double> run = positions.subList(Math.max(0, from - 1), Math.min(heights.size(), i + 1));
                    lines.add(new Line(
                            at.x.clone(),
                            run.stream().mapToDouble(Double::doubleValue).toArray(),
                            run.stream().map(predictions::get).toArray(double[][]::new)));
                }
                from = i + 1;
            }
        }
    }

    /** One thread's use of the cache. Allocates nothing. */
    public final class Reader {
        private final Refitter refitter;
        private final Walled model;
        private final double[] best;
        private final double[] heights;
        // The lowest dips: their lines, the control's values and the objectives expected there.
        private final Line[] candidates = new Line[CANDIDATES];
        private final double[] positions = new double[CANDIDATES];
        private final double[] expected = new double[CANDIDATES];

        /** Takes a refitter of the formulation that was charted. */
        public Reader(Refitter refitter) {
            this.refitter = refitter;
            model = refitter.capabilities.walled().orElseThrow();
            best = new double[refitter.x.length];
            heights = new double
                    [lines.stream()
                            .mapToInt(line -> line.positions.length)
                            .max()
                            .orElse(0)];
        }

        /**
         * Refits the simulated data that the refitter has observed, and leaves it at the lowest minimum found. The years after
         * the data matter only as walls, so a minimum found without them stands if it survives them.
         */
        public Stop refit(Solution from) {
            if (laterWallsAreFar) {
                model.walls().endWithData(true);
                Stop stop = descend(from);
                model.walls().endWithData(false);
                refitter.standAt(best);
                if (stop == Stop.CONVERGED && Double.isFinite(refitter.objective())) {
                    return stop;
                }
            }
            Stop stop = descend(from);
            refitter.standAt(best);
            return stop;
        }

        /** Finds the minimum near a start, then any lower one that the cache leads to. */
        private Stop descend(Solution from) {
            refitter.moveTo(from);
            Stop local = refitter.refitSimulated(null);
            // Between sparse scans, or among many basins, a lower optimum shows only as a dip that is nearly as low.
            double margin = rugged ? 1.5 : 0.05;
            boolean solved = local == Stop.CONVERGED;
            double lowest = solved ? refitter.objective() : Double.POSITIVE_INFINITY;
            System.arraycopy(refitter.x, 0, best, 0, best.length);
            Arrays.fill(expected, Double.POSITIVE_INFINITY);
            for (int i = 0; i < lines.size(); i++) {
                findDips(lines.get(i));
            }
            for (int k = 0; k < CANDIDATES && expected[k] < lowest + margin + 0.5; k++) {
                System.arraycopy(best, 0, refitter.x, 0, best.length);
                for (int i : dispersed) {
                    refitter.x[i] = candidates[k].x[i];
                }
                refitter.x[control] = positions[k];
                if (refitter.value(refitter.x) < lowest + margin
                        && refitter.minimise(null, WallMinimiser.ROUGH) == Stop.CONVERGED
                        && refitter.objective() < lowest - OptimumSearch.SAME
                        && refitter.minimise(null, Minimiser.TOLERANCE) == Stop.CONVERGED) {
                    solved = true;
                    lowest = refitter.objective();
                    System.arraycopy(refitter.x, 0, best, 0, best.length);
                }
            }
            return solved ? Stop.CONVERGED : local;
        }

        private void findDips(Line line) {
            double[] at = line.positions;
            for (int i = 0; i < at.length; i++) {
                heights[i] = model.objectiveFor(line.predictions[i], best);
            }
            for (int i = 0; i < at.length; i++) {
                boolean inner = i > 0 && i < at.length - 1;
                if (heights[i] > heights[Math.max(0, i - 1)] || heights[i] > heights[Math.min(at.length - 1, i + 1)]) {
                    continue;
                }
                // The parabola through the dip and its neighbours.
                double left = inner ? (heights[i] - heights[i - 1]) / (at[i] - at[i - 1]) : 0;
                double right = inner ? (heights[i + 1] - heights[i]) / (at[i + 1] - at[i]) : 0;
                double bend = inner ? (right - left) / (at[i + 1] - at[i - 1]) : 0;
                double offset = bend > 0 ? -(left + bend * (at[i] - at[i - 1])) / (2 * bend) : 0;
                keep(line, at[i] + offset, heights[i] - bend * offset * offset);
            }
        }

        private void keep(Line line, double position, double height) {
            int k = CANDIDATES - 1;
            if (height < expected[k]) {
                for (; k > 0 && expected[k - 1] > height; k--) {
                    candidates[k] = candidates[k - 1];
                    positions[k] = positions[k - 1];
                    expected[k] = expected[k - 1];
                }
                candidates[k] = line;
                positions[k] = position;
                expected[k] = height;
            }
        }
    }
}
