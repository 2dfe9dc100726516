package org.rorqual.internal.analysis.project;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.future.OperatingModel;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Projector;
import org.rorqual.internal.future.Rule;
import org.rorqual.internal.simd.Lanes;

/**
 * Runs every option on the same simulations, in batches with a lane for each.
 *
 * @param simulations the number of each lane of the paths, from 1
 * @param dropped by simulation from 1, why its bootstrap replicate or posterior draw could not be used
 */
public record Projection(List<Futures> options, int[] simulations, NavigableMap<Integer, String> dropped) {
    /** Wide enough to hide the latency of a step, and narrow enough that its rows stay in the first cache. */
    public static final int BATCH = 128;

    /** Without an ensemble, every simulation starts from the best fit. */
    public static <M extends OperatingModel> Projection run(
            Outlook<M> outlook, @Nullable Ensemble starts, int simulations, long seed, RunControl run) {
        List<Paths> all = outlook.options().stream()
                .map(_ -> new Paths(outlook.series(), simulations))
                .toList();
        NavigableMap<Integer, String> dropped = new TreeMap<>();
        // A refit costs far more than its path, so smaller batches share them out better.
        int width = starts == null ? BATCH : 2 * Lanes.BLOCK;
        run.map(
                        "Projecting",
                        Math.ceilDiv(simulations, width),
                        () -> new Batch<>(outlook, starts, width, seed),
                        (batch, index) -> batch.run(index * width, Math.min(width, simulations - index * width), all))
                .forEach(dropped::putAll);
        int[] kept = IntStream.range(0, simulations)
                .filter(lane -> !dropped.containsKey(lane + 1))
                .toArray();
        return of(
                outlook,
                dropped.isEmpty()
                        ? all
                        : all.stream().map(paths -> paths.only(kept)).toList(),
                Arrays.stream(kept).map(lane -> lane + 1).toArray(),
                dropped);
    }

    /** Takes each option's paths, and adds its deterministic run. */
    static <M extends OperatingModel> Projection of(
            Outlook<M> outlook, List<Paths> all, int[] simulations, NavigableMap<Integer, String> dropped) {
        return new Projection(
                IntStream.range(0, all.size())
                        .mapToObj(i -> Futures.of(outlook, outlook.options().get(i), all.get(i)))
                        .toList(),
                simulations,
                dropped);
    }

    private static final class Batch<M extends OperatingModel> {
        private final Projector<M> projector;
        private final List<Rule<M>> rules;
        private final Ensemble.@Nullable Cursor cursor;

        Batch(Outlook<M> outlook, @Nullable Ensemble starts, int width, long seed) {
            projector = outlook.projector(width, seed);
            rules = outlook.options().stream()
                    .map(option -> option.rules().apply(width))
                    .toList();
            cursor = starts == null ? null : starts.cursor();
        }

        Map<Integer, String> run(int first, int count, List<Paths> all) {
            Map<Integer, String> dropped = new HashMap<>();
            for (int lane = 0; cursor != null && lane < count; lane++) {
                String failure = start(projector.stock(), lane, cursor, first + lane);
                if (!failure.isEmpty()) {
                    dropped.put(first + lane + 1, failure);
                }
            }
            projector.streams().moveTo(first);
            for (int i = 0; i < rules.size(); i++) {
                all.get(i).put(first, projector.run(rules.get(i)), count);
            }
            return dropped;
        }
    }

    /** Gives a lane its member of the ensemble. Returns why it cannot, or an empty string. */
    static String start(OperatingModel stock, int lane, Ensemble.Cursor cursor, int member) {
        String failure = cursor.moveTo(member);
        return failure.isEmpty() ? stock.load(lane, cursor.workspace()) : failure;
    }
}
