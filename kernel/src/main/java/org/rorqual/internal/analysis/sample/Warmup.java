package org.rorqual.internal.analysis.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.math.Spread;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.simd.Elementary;

/**
 * Adapts the sampler, in windows. The chains run each window side by side and then pool what they saw, so that all share
 * one metric and one step size. Each finished window is a row of the checkpoint.
 */
final class Warmup {
    /** Where each window ends, as a share of the warm-up. All but the last adapt the metric, from their later draws. */
    private static final double[] ENDS = {0.12, 0.3, 0.55, 0.88, 1};

    /** A coordinate whose successive draws are more alike than this calls for longer trajectories. */
    private static final double SLOW = 0.45;

    private static final double VERY_SLOW = 0.65;

    /** With no more coordinates than this, a slow one has a say in where a trajectory turns. */
    private static final int FEW = 10;

    static final int WINDOWS = ENDS.length;

    /** The sampler between two windows. */
    record State(Metric metric, double step, int leastDepth, List<double[]> positions) {
        Row encode(int key) {
            return Row.of(
                    key,
                    Stream.concat(Stream.of(new double[] {step, leastDepth}, metric.precision()), positions.stream())
                            .flatMapToDouble(Arrays::stream)
                            .toArray());
        }

        static State decode(Row row, int size) {
            double[] values = row.values();
            int first = 2 + size * size;
            return new State(
                    Metric.of(Arrays.copyOfRange(values, 2, first), size),
                    values[0],
                    (int) values[1],
                    IntStream.range(0, (values.length - first) / size)
                            .mapToObj(c -> Arrays.copyOfRange(values, first + c * size, first + (c + 1) * size))
                            .toList());
        }
    }

    /** What one chain saw in a window. */
    private record Window(
            double[] position, double logStep, int steps, List<double[]> positions, List<double[]> gradients) {}

    private final Supplier<? extends Potential> potentials;
    private final Modes modes;
    private final Pace pace;
    private final Sampler.Request request;
    private final RunControl run;

    Warmup(Supplier<? extends Potential> potentials, Modes modes, Pace pace, Sampler.Request request, RunControl run) {
        this.modes = modes;
        this.pace = pace;
        this.potentials = potentials;
        this.request = request;
        this.run = run;
    }

    /** Deals the chains out to some points, the best first, and moves each about a standard deviation away. */
    State disperse(List<double[]> points) {
        Potential potential = potentials.get();
        double[] gradient = new double[potential.size()];
        List<double[]> feasible = points.stream()
                .filter(point -> Double.isFinite(potential.at(point, gradient)))
                .toList();
        if (feasible.isEmpty()) {
            throw new NoResultException(
                    "the posterior density is zero at the estimates, so no chain can start; widen the priors that exclude them");
        }
        Metric metric = Metric.at(potential, feasible.getFirst());
        var random = new RandomStream().seek(request.seed(), -1);
        List<double[]> positions = new ArrayList<>();
        for (int chain = 0; chain < request.chains(); chain++) {
            double[] point = feasible.get(chain % feasible.size());
            double limit = potential.at(point, gradient) + 2 * point.length + 10;
            double[] move = metric.jitter(random);
            double[] position = point.clone();
            double scale = 2;
            do {
                scale /= 2;
                for (int i = 0; i < point.length; i++) {
                    position[i] = point[i] + scale * move[i];
                }
            } while (!(potential.at(position, gradient) < limit));
            positions.add(position);
        }
        return new State(metric, 0.3 / Math.sqrt(Math.sqrt(potential.size())), 0, positions);
    }

    State adapt(Supplier<State> start, int size, Ledger ledger) {
        int window = WINDOWS;
        while (window > 0 && ledger.find(window - 1) == null) {
            window--;
        }
        State state = window == 0 ? start.get() : State.decode(Objects.requireNonNull(ledger.find(window - 1)), size);
        for (; window < WINDOWS; window++) {
            state = advance(state, window);
            ledger.record(state.encode(window));
            run.listener().progress("Warming up", end(window), request.warmup());
        }
        return state;
    }

    private int end(int window) {
        return window < 0 ? 0 : (int) Math.round(ENDS[window] * request.warmup());
    }

    private State advance(State state, int window) {
        List<Window> seen = run.silent()
                .map("", request.chains(), potentials, (potential, chain) -> walk(potential, state, chain, window));
        List<double[]> positions =
                seen.stream().flatMap(own -> own.positions.stream()).toList();
        List<double[]> gradients =
                seen.stream().flatMap(own -> own.gradients.stream()).toList();
        // The median, so that one chain in a tight place does not slow all.
        double logStep = new Spread(seen.stream().mapToDouble(Window::logStep).toArray()).quantile(0.5);
        return new State(
                window == WINDOWS - 1 ? state.metric : state.metric.adapted(positions, gradients),
                Elementary.exp(logStep),
                window == WINDOWS - 2 ? leastDepth(seen, window) : state.leastDepth,
                seen.stream().map(Window::position).toList());
    }

    /** The highest correlation of successive draws in any coordinate. */
    private static double persistence(List<Window> seen) {
        return IntStream.range(0, seen.getFirst().position.length)
                .mapToDouble(i -> {
                    double sd = new Spread(seen.stream()
                                    .flatMap(own -> own.positions.stream())
                                    .mapToDouble(y -> y[i])
                                    .toArray())
                            .sd();
                    double jump = new Spread(seen.stream()
                                    .flatMapToDouble(own -> IntStream.range(1, own.positions.size())
                                            .mapToDouble(t -> own.positions.get(t)[i]
                                                    - own.positions.get(t - 1)[i]))
                                    .toArray())
                            .sd();
                    return 1 - jump * jump / (2 * sd * sd);
                })
                .max()
                .orElseThrow();
    }

    /** None, or the window's usual depth and, among many coordinates, one doubling more; for a very slow one two, while that is short. */
    private int leastDepth(List<Window> seen, int window) {
        double steps = seen.stream().mapToDouble(Window::steps).sum() / (seen.size() * (end(window) - end(window - 1)));
        int depth = (int) Math.round(Elementary.log(1 + steps) / Elementary.log(2));
        double persistence = persistence(seen);
        int more = seen.getFirst().position.length <= FEW ? 0 : persistence > VERY_SLOW && depth < 6 ? 2 : 1;
        return persistence > SLOW ? Math.min(request.depth() - 2, depth + more) : 0;
    }

    private Window walk(Potential potential, State state, int chain, int window) {
        var random = new RandomStream();
        var nuts = new Nuts(
                potential, state.metric.factor(), state.leastDepth, Math.min(request.depth(), modes.depth()), random);
        Jump jump = modes.jumps().apply(potential);
        var step = new StepSize(state.step, request.acceptance());
        double[] y = state.positions.get(chain).clone();
        List<double[]> positions = new ArrayList<>();
        List<double[]> gradients = new ArrayList<>();
        int from = end(window - 1);
        int steps = 0;
        for (int i = from; i < end(window); i++) {
            run.checkCancelled();
            request.seek(random, chain, i);
            jump.move(y, random);
            nuts.transition(y, step.next());
            pace.record(nuts, i);
            step.record(nuts.acceptance());
            steps += nuts.steps();
            // The first window begins away from the bulk, and a long one need not keep every draw.
            if ((window > 0 || i >= end(0) / 3) && i % Math.ceilDiv(end(window) - from, 500) == 0) {
                positions.add(y.clone());
                gradients.add(new double[y.length]);
                potential.at(y, gradients.getLast());
            }
        }
        return new Window(y, step.logResult(), steps, positions, gradients);
    }
}
