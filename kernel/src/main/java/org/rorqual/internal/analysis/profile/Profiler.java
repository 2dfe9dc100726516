package org.rorqual.internal.analysis.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.QuantityAxis;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.Solution.Objection;
import org.rorqual.internal.analysis.Sweep;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.Widening;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.profile.LimitFinder.Limit;
import org.rorqual.internal.analysis.profile.Profile.End;
import org.rorqual.internal.analysis.profile.Profile.Interval;
import org.rorqual.internal.analysis.profile.Profile.Point;
import org.rorqual.internal.analysis.profile.Profile.Side;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.solve.Stop;
import org.rorqual.model.Parameter;

/**
 * Computes a profile or surface in checkpointed units: first each limit, then the grid in short lines. A point under the
 * fit, or under the level outside a limit, starts another round.
 */
public final class Profiler {
    private static final int MOST_RESTARTS = 5;

    private static final int KEYS_PER_ROUND = 1_000_000;
    private static final int FIRST_LINE = 4;

    /** What to profile: the quantities, the points along each, and the confidence level. */
    public record Request(List<String> names, int points, double level) {}

    private final Fit fitted;
    private final Request request;
    private final List<QuantityAxis> axes;
    private final List<Solution> origins = new ArrayList<>();
    private final Widening widening;
    private final double level;
    private final int firstKey;
    private List<ProfileRow> limits = List.of();
    private List<ProfileRow> lines = List.of();

    private Profiler(Fit fitted, Request request, int round, List<double[]> branches) {
        this.fitted = fitted;
        this.request = request;
        Refitter at = fitted.refitter();
        axes = request.names().stream()
                .map(name -> QuantityAxis.of(fitted.formulation().profiled(name), at, fitted.covariance()))
                .toList();
        origins.add(fitted.best());
        fitted.optima().stream().filter(other -> !other.equals(fitted.best())).forEach(origins::add);
        branches.forEach(this::follow);
        widening = Widening.of(fitted.refitter());
        level = fitted.best().objective() + widening.rise(request.level(), 1);
        firstKey = round * KEYS_PER_ROUND;
    }

    public static Profile profile(Fit first, Request request, RunControl run, Ledger ledger) {
        Fit fitted = first;
        List<String> warnings = new ArrayList<>();

        List<double[]> branches = new ArrayList<>();
        for (int round = 0; ; round++) {
            var profiler = new Profiler(fitted, request, round, branches);
            boolean last = round == MOST_RESTARTS;
            profiler.findLimits(run, ledger);
            Optional<Fit> next = last ? Optional.empty() : profiler.refitted(run);
            if (next.isEmpty()) {
                Optional<double[]> tried = profiler.better();
                profiler.tabulate(run, ledger);
                next = last || profiler.better().equals(tried) ? next : profiler.refitted(run);
            }
            if (last || (next.isEmpty() && profiler.strays().isEmpty())) {
                profiler.better()
                        .ifPresent(
                                _ -> warnings.add(
                                        "The profile has points below the fit. A fit from them is set aside, or its weights"
                                                + " favour another optimum. Some rises are negative, and the limits are measured from the fit."));
                return profiler.assemble(warnings);
            }
            branches.addAll(profiler.strays());
            if (next.isPresent()) {
                warnings.add("The profile found a better optimum than the fit's (objective "
                        + Text.number(fitted.best().objective()) + "). The model was refitted from it (objective "
                        + Text.number(next.get().best().objective()) + ") and the profile started again.");
                fitted = next.get();
            }
        }
    }

    /** The fit from the lowest point under this one; empty if there is no such point, or it leads to no other fit. */
    private Optional<Fit> refitted(RunControl run) {
        return better().flatMap(point -> Fitter.refit(fitted, point, run));
    }

    /** A row holds points and the components of the objective, in the model's order. */
    public static Layout layout(Fit fitted) {
        StockModel model = fitted.formulation().model();
        return Layout.of(
                Stream.concat(model.parameters().stream().map(Parameter::name), model.components().stream())
                        .toList(),
                List.of(),
                List.of(),
                Map.of(Layout.OBJECTIVE, fitted.best().objective()));
    }

    private void follow(double[] x) {
        Solution best = fitted.best();
        origins.add(new Solution(x, Double.NaN, Stop.CONVERGED, best.weights(), best.holds(), best.objection()));
    }

    private List<ProfileRow> sweep(String stage, int from, int count, Sweep sweep, RunControl run, Ledger ledger) {
        int[] keys = IntStream.range(firstKey + from, firstKey + from + count).toArray();
        return run.sweep(stage, keys, sweep, ledger).stream()
                .map(row -> ProfileRow.decode(row, fitted.best().x().length))
                .toList();
    }

    private void findLimits(RunControl run, Ledger ledger) {
        limits = sweep("Finding limits", 0, 2 * axes.size(), this::limitWorker, run, ledger);
    }

    private void tabulate(RunControl run, Ledger ledger) {
        limits.forEach(limit -> limit.branches().forEach(this::follow));
        lines = sweep("Profiling", FIRST_LINE, grid().lines(), this::lineWorker, run, ledger);
    }

    private IntFunction<Refitter> refitters() {
        Map<Integer, Refitter> kept = new HashMap<>();
        return number -> kept.computeIfAbsent(number, _ -> new Refitter(fitted.formulation()));
    }

    private Optional<double[]> better() {
        return Stream.concat(limits.stream(), lines.stream())
                .filter(row -> row.lowestObjective() < fitted.best().objective() - 1e-4)
                .min(Comparator.comparingDouble(ProfileRow::lowestObjective))
                .map(ProfileRow::lowest);
    }

    /** The points that lie under the level outside a limit. */
    private List<double[]> strays() {
        return lines.stream().flatMap(line -> line.branches().stream()).limit(8).toList();
    }

    /** Limits are numbered lower then upper, for each axis in turn. */
    private static int side(int limit) {
        return limit % 2 == 0 ? -1 : 1;
    }

    private Limit limit(int index) {
        double[] numbers = limits.get(index).numbers();
        return new Limit(
                End.of(numbers[0]),
                numbers[1],
                numbers[2],
                new Objection((int) numbers[3], limits.get(index).note()),
                List.of());
    }

    private IntFunction<Row> limitWorker() {
        IntFunction<Refitter> refitters = refitters();
        double margin =
                1.2 * Math.sqrt(widening.rise(request.level(), axes.size()) / widening.rise(request.level(), 1));
        return key -> {
            int index = key - firstKey;
            QuantityAxis axis = axes.get(index / 2);
            var envelope = new ProfileEnvelope(fitted, level, List.of(axis), origins, refitters);
            Limit limit = new LimitFinder(origins, fitted.ends(), axis, envelope, side(index), level, margin).find();
            double edge = limit.end() == End.FLAT
                    ? Math.clamp(limit.edge(), axis.centre() - 8 * axis.unit(), axis.centre() + 8 * axis.unit())
                    : limit.edge();
            return ProfileRow.encode(
                    key,
                    envelope.lowest(),
                    new double[] {
                        limit.end().code,
                        limit.position(),
                        edge,
                        limit.objection().gravity()
                    },
                    limit.branches(),
                    limit.objection().reason());
        };
    }

    private ProfileGrid grid() {
        return new ProfileGrid(IntStream.range(0, axes.size())
                .mapToObj(k -> ProfileGrid.ticks(
                        axes.get(k), limit(2 * k).edge(), limit(2 * k + 1).edge(), request.points()))
                .toList());
    }

    /** Whether a point shows that a limit is too narrow. */
    private boolean refutes(int index, double[] position, double objective) {
        return objective < level - LimitFinder.ON_LEVEL
                && side(index) * (position[index / 2] - limit(index).position()) > 0;
    }

    /** The objective and its components. */
    private int width() {
        return 1 + fitted.formulation().model().components().size();
    }

    private IntFunction<Row> lineWorker() {
        IntFunction<Refitter> refitters = refitters();
        ProfileGrid grid = grid();
        return key -> {
            var envelope = new ProfileEnvelope(fitted, level, axes, origins, refitters);
            List<double[]> positions = grid.positions(key - firstKey - FIRST_LINE);
            int middle = (int) positions.stream()
                    .filter(position ->
                            position[position.length - 1] < axes.getLast().centre())
                    .count();
            List<Solution> solutions = ProfileLine.solve(envelope, positions, middle);
            double[] values = new double[width() * positions.size()];
            Arrays.fill(values, Double.NaN);

            List<Solution> strays = new ArrayList<>();
            for (int i = 0; i < positions.size(); i++) {
                Solution solution = solutions.get(i);
                double[] position = positions.get(i);
                if (solution.converged()) {
                    values[i * width()] = solution.objective();
                    double[] components =
                            envelope.standingAt(solution, position).components();
                    System.arraycopy(components, 0, values, i * width() + 1, components.length);
                    if (IntStream.range(0, limits.size()).anyMatch(k -> refutes(k, position, solution.objective()))) {
                        strays.add(solution);
                    }
                }
            }
            return ProfileRow.encode(
                    key,
                    envelope.lowest(),
                    values,
                    strays.size() > 2 ? List.of(strays.getFirst(), strays.getLast()) : strays,
                    "");
        };
    }

    private Profile assemble(List<String> warnings) {
        ProfileGrid grid = grid();
        Limit[] ends = IntStream.range(0, limits.size()).mapToObj(this::limit).toArray(Limit[]::new);
        List<Point> points = new ArrayList<>();
        for (int line = 0; line < lines.size(); line++) {
            double[] values = lines.get(line).numbers();
            int at = 0;
            for (double[] position : grid.positions(line)) {
                double[] natural = IntStream.range(0, position.length)
                        .mapToDouble(k -> axes.get(k).value(position[k]))
                        .toArray();
                points.add(new Point(natural, values[at], Arrays.copyOfRange(values, at + 1, at + width())));
                for (int k = 0; k < ends.length; k++) {
                    if (refutes(k, position, values[at])) {
                        ends[k] = new Limit(
                                End.CONTRADICTED, position[k / 2], position[k / 2], Objection.NONE, List.of());
                    }
                }
                at += width();
            }
        }
        List<Interval> intervals = new ArrayList<>();
        for (int k = 0; k < axes.size(); k++) {
            QuantityAxis axis = axes.get(k);
            Refitter at = fitted.refitter();
            String bias = Fit.whyBiased(axis.measure(), at);
            boolean likelihood = at.capabilities.caveats().whyNoLikelihood().isEmpty();
            for (int end = 2 * k; !(likelihood && bias.isEmpty()) && end <= 2 * k + 1; end++) {
                ends[end] = new Limit(
                        likelihood ? End.BIASED : End.NO_LIKELIHOOD,
                        ends[end].edge(),
                        ends[end].edge(),
                        Objection.NONE,
                        List.of());
            }
            if (!bias.isEmpty()) {
                warnings.add("The limits of " + axis.measure().name() + " are withheld: " + bias + ".");
            }
            intervals.add(new Interval(
                    axis.measure().name(),
                    axis.value(axis.centre()),
                    side(axis, ends[2 * k], "lower", warnings),
                    side(axis, ends[2 * k + 1], "upper", warnings)));
        }
        warnOfPoints(points, intervals.getFirst(), warnings);
        return new Profile(fitted, intervals, points, warnings);
    }

    private void warnOfPoints(List<Point> points, Interval first, List<String> warnings) {
        long failed =
                points.stream().filter(point -> Double.isNaN(point.objective())).count();
        if (failed > 0) {
            warnings.add(failed + " of " + points.size() + " points did not converge when retried, or are out of the"
                    + " model's reach. They are flagged in the table of points.");
        }
        if (axes.size() == 1
                && first.lower().end() != End.NO_LIKELIHOOD
                && first.lower().end() != End.BIASED
                && points.stream()
                        .anyMatch(point -> point.objective() > level + LimitFinder.ON_LEVEL
                                && point.values()[0] > first.lower().value()
                                && point.values()[0] < first.upper().value())) {
            warnings.add(
                    "The profile rises above the level between its limits: the confidence set has a gap between optima. The limits span both parts; look at the curve before you quote them.");
        }
    }

    private static Side side(QuantityAxis axis, Limit limit, String which, List<String> warnings) {
        var side = new Side(limit.end(), axis.value(limit.position()));
        if (limit.end() != End.LEVEL) {
            warnings.add(axis.measure().name() + " has no " + which + " limit: " + side.reason() + ".");
        }
        Objection objection = limit.objection();
        if (objection.gravity() > 0) {
            warnings.add("The " + which + " limit of " + axis.measure().name()
                    + " is a point that a fit would set aside, because " + objection.reason() + ".");
        }
        return side;
    }
}
