package org.rorqual.internal.analysis.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.model.Parameter;

/**
 * Draws from a posterior. After the warm-up each chain runs in blocks, and each block is a row of the checkpoint that holds
 * the chain's position. A transition's random numbers depend on the seed, its chain and its number alone.
 */
public final class Sampler {
    // What a draw holds before the reported quantities.
    public static final int LOG_DENSITY = 0;
    public static final int ACCEPTANCE = 1;
    public static final int GRADIENTS = 2;
    public static final int DIVERGENT = 3;
    public static final int SATURATED = 4;
    public static final int ADMITTED = 5;
    public static final int FIELDS = 6;

    /** Draws and warm-up are counted for each chain. A trajectory has at most {@code 2^depth} steps. */
    public record Request(int chains, int draws, int warmup, long seed, double acceptance, int depth) {
        /** Whether a trajectory was stopped by this request's depth, and not by a lower one that the jumps allow. */
        boolean cutOff(Nuts nuts) {
            return nuts.saturated() && nuts.steps() + 1 == 1 << depth;
        }

        public long transitions() {
            return (long) chains * (draws + warmup);
        }

        /** The block of a draw. Draws are numbered chain after chain, and blocks round after round. */
        int blockOf(int draw) {
            return draw % draws / Block.DRAWS * chains + draw / draws;
        }

        int placeInBlock(int draw) {
            return draw % draws % Block.DRAWS;
        }

        void seek(RandomStream random, int chain, int transition) {
            random.seek(seed, ((long) chain << 32) + transition);
        }
    }

    private record Drawn(Row row, Row states) {}

    private final Posterior.Layout layout;
    private final Block places;
    private final BlockStates statePlaces;
    private final @Nullable Ledger states;
    private final Modes modes;
    private final Pace pace;
    private final Request request;
    private final RunControl run;
    private final NamedQuantity[] scalars;
    private final NamedQuantity[] series;
    // By reported quantity, its place among the closed forms, or -1.
    private final int[] closedForm;
    private final List<Parameter> closed;
    private final int surveys;

    private Sampler(
            Posterior.Layout layout,
            List<NamedQuantity> reported,
            Modes modes,
            Request request,
            RunControl run,
            @Nullable Ledger states) {
        this.layout = layout;
        this.states = states;
        this.modes = modes;
        pace = new Pace(request, run);
        this.request = request;
        this.run = run;
        Unknowns unknowns = layout.unknowns();
        places = new Block(unknowns, reported);
        statePlaces = BlockStates.of(unknowns, reported);
        scalars = reported.toArray(NamedQuantity[]::new);
        series = unknowns.formulation.catalog().elements(Role.TRAJECTORY).toArray(NamedQuantity[]::new);
        Workspace workspace = unknowns.formulation.model().evaluator();
        closed = statePlaces.closed();
        List<String> names = closed.stream().map(Parameter::name).toList();
        closedForm = Arrays.stream(scalars)
                .mapToInt(quantity -> names.indexOf(quantity.name()))
                .toArray();
        surveys = workspace.capabilities().surveyCount();
    }

    /** The columns and series are one draw's, after the sampler's own fields. A block's position and series are read by place. */
    public static Layout layout(Unknowns unknowns) {
        List<String> series = unknowns.formulation.catalog().elements(Role.TRAJECTORY).stream()
                .map(Layout::nameOf)
                .toList();
        return Layout.of(
                Stream.concat(unknowns.all.stream().map(Unknown::name), series.stream())
                        .toList(),
                unknowns.reported.stream().map(NamedQuantity::name).toList(),
                series,
                Map.of());
    }

    /** About how much memory one draw takes. */
    public static long drawBytes(Unknowns unknowns) {
        return 8L * (FIELDS + unknowns.reported.size() + 10)
                + 4L
                        * (unknowns.formulation
                                        .catalog()
                                        .elements(Role.TRAJECTORY)
                                        .size()
                                + unknowns.formulation
                                        .model()
                                        .evaluator()
                                        .capabilities()
                                        .surveyCount());
    }

    /** The names of what each draw's state holds. */
    public static List<String> stateLayout(Unknowns unknowns) {
        return BlockStates.of(unknowns, unknowns.reported).names();
    }

    /** Records the draws in {@code ledger}, and their states in {@code states} unless that is null. */
    public static Chains sample(
            Unknowns unknowns, Fit fitted, Request request, RunControl run, Ledger ledger, @Nullable Ledger states) {
        Starts starts = Starts.of(unknowns, fitted, run);
        Modes modes = Modes.of(starts, request.seed, run);
        List<NamedQuantity> reported = ledger.stored()
                .map(stored -> stored.columns().stream()
                        .map(unknowns.formulation.catalog()::find)
                        .toList())
                .orElse(unknowns.reported);
        var sampler = new Sampler(starts.layout(), reported, modes, request, run, states);
        sampler.recheck(ledger);
        var warmup = new Warmup(() -> new Posterior(starts.layout()), modes, sampler.pace, request, run);
        Warmup.State state = warmup.adapt(
                () -> warmup.disperse(starts.points().stream()
                        .map(new Posterior(starts.layout())::position)
                        .toList()),
                unknowns.all.size(),
                ledger);
        List<Row> rows = sampler.blocks(state, ledger);
        return new Chains(
                unknowns,
                reported,
                request,
                state.step(),
                rows,
                modes,
                starts.warnings(),
                () -> sampler.ensemble(state, rows));
    }

    /** Seals a ledger whose first block ends at a point that now has another density. */
    private void recheck(Ledger ledger) {
        Row first = ledger.find(Warmup.WINDOWS);
        if (first != null) {
            double[] y = Arrays.copyOfRange(first.values(), places.position(), places.length());
            double stored = first.values()[places.place(Block.DRAWS - 1, LOG_DENSITY)];
            if (!Layout.objectivesAgree(stored, -new Posterior(layout).exact(y, new double[y.length]))) {
                ledger.seal("they are draws of another posterior than this release has for these inputs");
            }
        }
    }

    /** The rows of all blocks, round after round. */
    private List<Row> blocks(Warmup.State state, Ledger ledger) {
        List<Row> rows = new ArrayList<>();
        Map<Integer, Row> unrecorded = new ConcurrentHashMap<>();
        Sweep sweep = () -> {
            var posterior = new Posterior(layout);
            return key -> {
                Drawn drawn = block(key, rows, state, posterior);
                unrecorded.put(key, drawn.states);
                return drawn.row;
            };
        };
        Ledger both = new Ledger() {
            @Override
            public @Nullable Row find(int key) {
                return ledger.find(key);
            }

            // The states go first, so that a kill between the two leaves no row without them.
            @Override
            public void record(Row row) {
                keep(Objects.requireNonNull(unrecorded.remove(row.key())), row);
                ledger.record(row);
            }
        };
        for (int round = 0; round * Block.DRAWS < request.draws; round++) {
            int firstKey = Warmup.WINDOWS + round * request.chains;
            rows.addAll(run.silent()
                    .sweep(
                            "",
                            IntStream.range(firstKey, firstKey + request.chains).toArray(),
                            sweep,
                            both));
            run.listener().progress("Sampling", Math.min(request.draws, (round + 1) * Block.DRAWS), request.draws);
        }
        return rows;
    }

    private Optional<Row> keptStates(Row row) {
        return Optional.ofNullable(states == null ? null : states.find(row.key()))
                .filter(kept -> statePlaces.belong(kept, row));
    }

    private void keep(Row blockStates, Row row) {
        if (states != null && keptStates(row).isEmpty()) {
            states.record(blockStates);
        }
    }

    private Ensemble ensemble(Warmup.State state, List<Row> rows) {
        SortedMap<Integer, Row> found = new TreeMap<>();
        rows.forEach(row -> keptStates(row).ifPresent(kept -> found.put(row.key(), kept)));
        List<Row> lacking =
                rows.stream().filter(row -> !found.containsKey(row.key())).toList();
        List<Row> recovered = run.map(
                "Recovering draws",
                lacking.size(),
                () -> new Posterior(layout),
                (posterior, i) -> recover(lacking.get(i), rows, state, posterior));
        for (int i = 0; i < lacking.size(); i++) {
            found.put(lacking.get(i).key(), recovered.get(i));
            if (!recovered.get(i).failed()) {
                keep(recovered.get(i), lacking.get(i));
            }
        }
        return new PosteriorDraws(layout.unknowns().formulation, request, statePlaces, List.copyOf(found.values()));
    }

    /** Runs a stored block again. Its states count only if it gives the stored draws, to the bit. */
    private Row recover(Row stored, List<Row> rows, Warmup.State state, Posterior posterior) {
        Drawn again = block(stored.key(), rows, state, posterior);
        int shared = places.position() + places.size();
        return Arrays.equals(stored.values(), 0, shared, again.row.values(), 0, shared)
                ? again.states
                : Row.failed(
                        stored.key(),
                        "this draw was stored without its parameters, and this release does not compute the same draw;"
                                + " sample again in a new folder");
    }

    /** Runs a block from where its chain stood after the warm-up, or after its block among the earlier rows. */
    private Drawn block(int key, List<Row> earlier, Warmup.State state, Posterior posterior) {
        int index = key - Warmup.WINDOWS;
        int chain = index % request.chains;
        int first = request.warmup + index / request.chains * Block.DRAWS;
        double[] y = index < request.chains
                ? state.positions().get(chain).clone()
                : Arrays.copyOfRange(
                        earlier.get(index - request.chains).values(),
                        places.position(),
                        places.position() + places.size());
        var random = new RandomStream();
        var nuts = new Nuts(
                posterior, state.metric().factor(), state.leastDepth(), Math.min(request.depth, modes.depth()), random);
        Jump jump = modes.jumps().apply(posterior);
        double[] values = new double[places.length()];
        double[] blockStates = statePlaces.blank(layout.centre().weights());
        float[] floats = new float[Block.DRAWS * (series.length + surveys)];
        double[] gradient = new double[y.length];
        double[] predicted = new double[surveys];
        for (int draw = 0, next = 0; draw < Block.DRAWS; draw++) {
            run.checkCancelled();
            request.seek(random, chain, first + draw);
            jump.move(y, random);
            nuts.transition(y, state.step());
            pace.record(nuts, first + draw);
            int at = places.place(draw, 0);
            values[at + LOG_DENSITY] = -posterior.exact(y, gradient);
            if (!Double.isFinite(values[at + LOG_DENSITY])) {
                throw new NoResultException(
                        "a chain has found no point within the priors' ranges that the catches allow; widen them");
            }
            posterior.drawStates(random);
            statePlaces.write(blockStates, draw, posterior.x, posterior.closed);
            values[at + ACCEPTANCE] = nuts.acceptance();
            values[at + GRADIENTS] = nuts.steps();
            values[at + DIVERGENT] = nuts.divergent() ? 1 : 0;
            values[at + SATURATED] = request.cutOff(nuts) ? 1 : 0;
            values[at + ADMITTED] = layout.unknowns().formulation.admits(posterior.workspace, posterior.x) ? 1 : 0;
            for (int i = 0; i < scalars.length; i++) {
                values[places.place(draw, FIELDS + i)] = closedForm[i] < 0
                        ? scalars[i].at(posterior.workspace, posterior.x)
                        : closed.get(closedForm[i]).toNatural(posterior.closed[closedForm[i]]);
            }
            for (NamedQuantity element : series) {
                floats[next++] = (float) element.at(posterior.workspace, posterior.x);
            }
            posterior.predictSurveys(random, predicted);
            for (double logEstimate : predicted) {
                floats[next++] = (float) Elementary.exp(logEstimate);
            }
        }
        System.arraycopy(y, 0, values, places.position(), y.length);
        return new Drawn(new Row(key, "", "", values, floats), statePlaces.finish(key, blockStates, y));
    }
}
