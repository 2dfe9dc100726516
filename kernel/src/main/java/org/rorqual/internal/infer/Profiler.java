package org.rorqual.internal.infer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.infer.LimitFinder.Limit;
import org.rorqual.internal.infer.Profile.End;
import org.rorqual.internal.infer.Profile.Interval;
import org.rorqual.internal.infer.Profile.Point;
import org.rorqual.internal.infer.Profile.Side;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.solve.Stop;
import org.rorqual.model.Parameter;

/**
 * Computes a profile or surface in checkpointed units: first each limit, then the grid in short lines. Every row starts
 * with the lowest point that its unit met, so that a better optimum survives a restart.
 */
public final class Profiler {
    private static final int MOST_RESTARTS = 4;
    private static final int KEYS_PER_ROUND = 1_000_000;
    private static final int FIRST_LINE = 4;
    private static final int LINE = 64;

    /** What to profile: the quantities, the points along each, and the confidence level. */
    public record Request(List<String> names, int points, double level) {}

    private final Fitted fitted;
    private final Request request;
    private final List<Axis> axes;
    private final List<Solution> origins;
    private final int size;
    private final int firstKey;

    private Profiler(Fitted fitted, Request request, int round) {
        this.fitted = fitted;
        this.request = request;
        Refitter at = fitted.refitter();
        axes = request.names().stream()
                .map(name -> Axis.of(fitted.study().profiled(name), at, fitted.covariance()))
                .toList();
        origins = Stream.concat(
                        Stream.of(fitted.best()),
                        fitted.optima().stream().filter(other -> !other.equals(fitted.best())))
                .collect(Collectors.toCollection(ArrayList::new));
        size = at.x.length;
        firstKey = round * KEYS_PER_ROUND;
    }

    public static Profile profile(Fitted first, Request request, Run run, Ledger ledger) {
        Fitted fitted = first;
        List<String> warnings = new ArrayList<>();
        for (int round = 0; ; round++) {
            var profiler = new Profiler(fitted, request, round);
            List<Row> limits = run.sweep(
                    "Finding limits", profiler.keys(0, 2 * request.names().size()), profiler::limitWorker, ledger);
            Optional<double[]> better = round < MOST_RESTARTS ? profiler.better(limits) : Optional.empty();
            if (better.isEmpty()) {
                List<double[]> grid = profiler.grid(limits);
                List<Row> lines = run.sweep(
                        "Profiling",
                        profiler.keys(FIRST_LINE, profiler.lines()),
                        () -> profiler.lineWorker(grid),
                        ledger);
                better = profiler.better(
                        Stream.concat(limits.stream(), lines.stream()).toList());
                if (better.isEmpty() || round == MOST_RESTARTS) {
                    better.ifPresent(
                            _ -> warnings.add(
                                    "The profile keeps finding points below the fit, whose weights then favour another optimum. Some rises are negative."));
                    return profiler.assemble(limits, grid, lines, warnings);
                }
            }
            Fitted next = Fitter.refit(fitted, better.get(), run);
            warnings.add("The profile found a better optimum than the fit's (objective "
                    + Text.number(fitted.best().objective()) + "). The model was refitted from it (objective "
                    + Text.number(next.best().objective()) + ") and the profile started again.");
            fitted = next;
        }
    }

    /** The names of all that a row holds, which a checkpoint must match. */
    public static List<String> layout(Study study) {
        return Stream.concat(
                        study.model().parameters().stream().map(Parameter::name), study.model().components().stream())
                .toList();
    }

    private int[] keys(int from, int count) {
        return IntStream.range(firstKey + from, firstKey + from + count).toArray();
    }

    private IntFunction<Refitter> refitters() {
        Map<Integer, Refitter> kept = new HashMap<>();
        return number -> kept.computeIfAbsent(number, _ -> new Refitter(fitted.study()));
    }

    private static DoubleStream.Builder add(DoubleStream.Builder values, double... more) {
        Arrays.stream(more).forEach(values);
        return values;
    }

    private Row row(int key, Envelope envelope, DoubleStream.Builder rest) {
        Solution lowest = envelope.lowest();
        return Row.of(
                key,
                DoubleStream.concat(
                                add(DoubleStream.builder().add(lowest.objective()), lowest.x())
                                        .build(),
                                rest.build())
                        .toArray());
    }

    private double[] rest(Row row) {
        return Arrays.copyOfRange(row.values(), 1 + size, row.values().length);
    }

    private Optional<double[]> better(List<Row> rows) {
        return rows.stream()
                .filter(row -> row.values()[0] < fitted.best().objective() - 1e-4)
                .min(Comparator.comparingDouble(row -> row.values()[0]))
                .map(row -> Arrays.copyOfRange(row.values(), 1, 1 + size));
    }

    private IntFunction<Row> limitWorker() {
        IntFunction<Refitter> refitters = refitters();
        return key -> {
            Axis axis = axes.get((key - firstKey) / 2);
            var envelope = new Envelope(List.of(axis), origins, refitters);
            Limit limit = new LimitFinder(
                            fitted, axis, envelope, key % 2 == 0 ? -1 : 1, Profile.rise(request.level(), 1))
                    .find();
            var values = DoubleStream.builder().add(limit.end().code).add(limit.position());
            limit.branches().forEach(branch -> add(values, branch.x()));
            return row(key, envelope, values);
        };
    }

    /** The positions along each axis: from a little beyond one limit, through the estimate, to beyond the other. */
    private List<double[]> grid(List<Row> limits) {
        Solution best = fitted.best();
        double margin = 1.2 * Math.sqrt(Profile.rise(request.level(), axes.size()) / Profile.rise(request.level(), 1));
        List<double[]> grid = new ArrayList<>();
        for (int k = 0; k < axes.size(); k++) {
            Axis axis = axes.get(k);
            double[] reach = new double[2];
            for (int side = 0; side < 2; side++) {
                double[] limit = rest(limits.get(2 * k + side));
                double distance = (limit[1] - axis.centre()) * (limit[0] == End.LEVEL.code ? margin : 1);
                reach[side] =
                        limit[0] == End.FLAT.code ? Math.clamp(distance, -8 * axis.unit(), 8 * axis.unit()) : distance;
                reach[side] = Math.clamp(reach[side], axis.lower() - axis.centre(), axis.upper() - axis.centre());
                for (int at = 2; at < limit.length; at += size) {
                    origins.add(new Solution(
                            Arrays.copyOfRange(limit, at, at + size),
                            Double.NaN,
                            Stop.CONVERGED,
                            best.weights(),
                            best.holds(),
                            best.objection()));
                }
            }
            int last = request.points() - 1;
            int middle = reach[0] == 0
                    ? 0
                    : reach[1] == 0
                            ? last
                            : Math.clamp(Math.round(last * reach[0] / (reach[0] - reach[1])), 1, last - 1);
            grid.add(IntStream.rangeClosed(0, last)
                    .mapToDouble(i -> i == middle
                            ? 0
                            : i < middle ? reach[0] * (middle - i) / middle : reach[1] * (i - middle) / (last - middle))
                    .map(offset -> Math.clamp(axis.centre() + offset, axis.lower(), axis.upper()))
                    .toArray());
        }
        return grid;
    }

    private int linesPerRow() {
        return Math.ceilDiv(request.points(), LINE);
    }

    private int lines() {
        return linesPerRow() * (axes.size() == 1 ? 1 : request.points());
    }

    private List<double[]> positions(List<double[]> grid, int line) {
        int from = line % linesPerRow() * LINE;
        return Arrays.stream(grid.getLast(), from, Math.min(from + LINE, request.points()))
                .mapToObj(last -> axes.size() == 1
                        ? new double[] {last}
                        : new double[] {grid.getFirst()[line / linesPerRow()], last})
                .toList();
    }

    private IntFunction<Row> lineWorker(List<double[]> grid) {
        IntFunction<Refitter> refitters = refitters();
        int width = 1 + fitted.study().model().components().size();
        return key -> {
            var envelope = new Envelope(axes, origins, refitters);
            List<double[]> positions = positions(grid, key - firstKey - FIRST_LINE);
            double[] values = new double[width * positions.size()];
            Arrays.fill(values, Double.NaN);
            double[] components = new double[width - 1];
            int middle = (int) positions.stream()
                    .filter(position ->
                            position[position.length - 1] < axes.getLast().centre())
                    .count();
            for (int step = 0; step < positions.size(); step++) {
                int i = middle + step < positions.size() ? middle + step : positions.size() - 1 - step;
                Solution solution = envelope.at(positions.get(i));
                if (solution.converged()) {
                    values[i * width] = solution.objective();
                    envelope.standingAt(solution, positions.get(i)).workspace.components(components);
                    System.arraycopy(components, 0, values, i * width + 1, width - 1);
                }
            }
            return row(key, envelope, add(DoubleStream.builder(), values));
        };
    }

    private Profile assemble(List<Row> limits, List<double[]> grid, List<Row> lines, List<String> warnings) {
        List<Interval> intervals = new ArrayList<>();
        for (int k = 0; k < axes.size(); k++) {
            Axis axis = axes.get(k);
            intervals.add(new Interval(
                    axis.measure().name(),
                    axis.value(axis.centre()),
                    side(axis, limits.get(2 * k), "lower", warnings),
                    side(axis, limits.get(2 * k + 1), "upper", warnings)));
        }
        int width = 1 + fitted.study().model().components().size();
        List<Point> points = new ArrayList<>();
        for (int line = 0; line < lines.size(); line++) {
            double[] values = rest(lines.get(line));
            int at = 0;
            for (double[] position : positions(grid, line)) {
                double[] natural = IntStream.range(0, position.length)
                        .mapToDouble(k -> axes.get(k).value(position[k]))
                        .toArray();
                points.add(new Point(natural, values[at], Arrays.copyOfRange(values, at + 1, at + width)));
                at += width;
            }
        }
        long failed =
                points.stream().filter(point -> Double.isNaN(point.objective())).count();
        if (failed > 0) {
            warnings.add(
                    failed + " of " + points.size()
                            + " points did not converge when retried, or are out of the model's reach. They are flagged in the table of points.");
        }
        Interval first = intervals.getFirst();
        double level = fitted.best().objective() + Profile.rise(request.level(), 1);
        if (axes.size() == 1
                && points.stream()
                        .anyMatch(point -> point.objective() > level + 1e-6
                                && point.values()[0] > first.lower().value()
                                && point.values()[0] < first.upper().value())) {
            warnings.add(
                    "The profile rises above the level between its limits: the confidence set has a gap between optima.");
        }
        return new Profile(fitted, intervals, points, warnings);
    }

    private Side side(Axis axis, Row row, String which, List<String> warnings) {
        double[] limit = rest(row);
        End end = Arrays.stream(End.values())
                .filter(each -> each.code == limit[0])
                .findFirst()
                .orElseThrow();
        var side = new Side(end, axis.value(limit[1]));
        if (end != End.LEVEL) {
            warnings.add(axis.measure().name() + " has no " + which + " limit: " + end.reason + " "
                    + Text.number(side.value()) + ".");
        }
        return side;
    }
}
