package org.rorqual.internal.analysis.project;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.Sweep;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.future.OperatingModel;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Projector;
import org.rorqual.internal.future.Rule;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.future.Statistic;
import org.rorqual.internal.simd.Lanes;

/**
 * Closed loops, one simulation to a row: its total catch, by which a stored row is known again, and then the paths of every option
 * of every arm. A simulation that cannot start in one arm is left out of all, so that they stay comparable.
 */
public record Trial(List<Arm> arms, long seed) implements Sweep {
    /** A loop holds a workspace for each option and year, so a thread builds those of further arms for one simulation at a time. */
    private static final int KEPT_ARMS = 8;

    /**
     * One true stock with its options.
     *
     * @param starts null if every simulation has the best fit
     */
    public record Arm(Outlook<?> outlook, @Nullable Ensemble starts) {
        int cells() {
            return Paths.cells(outlook.series()) * outlook.options().size();
        }
    }

    /** The names of a row's values. */
    public List<String> columns() {
        List<String> names = new ArrayList<>(List.of("total catch"));
        // The arms have the same names, which are kept once.
        Map<String, String> known = new HashMap<>();
        for (Arm arm : arms) {
            for (Outlook.Policy<?> option : arm.outlook.options()) {
                for (Series series : arm.outlook.series()) {
                    IntStream.rangeClosed(series.firstYear(), series.lastYear())
                            .mapToObj(year -> option.name() + "." + PathSummary.at(series.name(), year))
                            .forEach(name -> names.add(known.computeIfAbsent(name, same -> same)));
                }
            }
        }
        return names;
    }

    @Override
    public IntFunction<Row> worker() {
        List<Loop<?>> kept =
                arms.stream().limit(KEPT_ARMS).<Loop<?>>map(this::loop).toList();
        int size = 1 + arms.stream().mapToInt(Arm::cells).sum();
        return key -> {
            double[] values = new double[size];
            for (int i = 0, offset = 1; i < arms.size(); offset += arms.get(i++).cells()) {
                String failure = (i < kept.size() ? kept.get(i) : loop(arms.get(i))).run(key, values, offset);
                if (!failure.isEmpty()) {
                    return Row.failed(key, failure);
                }
            }
            return Row.of(key, values);
        };
    }

    private Loop<?> loop(Arm arm) {
        return new Loop<>(arm.outlook, arm.starts, seed);
    }

    private static final class Loop<M extends OperatingModel> {
        private final Projector<M> projector;
        private final List<Rule<M>> rules;
        private final Ensemble.@Nullable Cursor cursor;

        Loop(Outlook<M> outlook, @Nullable Ensemble starts, long seed) {
            projector = outlook.projector(Lanes.BLOCK, seed);
            rules = outlook.options().stream()
                    .map(option -> option.rules().apply(Lanes.BLOCK))
                    .toList();
            cursor = starts == null ? null : starts.cursor();
        }

        String run(int simulation, double[] values, int offset) {
            String failure = cursor == null ? "" : Projection.start(projector.stock(), 0, cursor, simulation);
            projector.streams().moveTo(simulation);
            for (int i = 0; failure.isEmpty() && i < rules.size(); i++) {
                Paths paths = projector.run(rules.get(i));
                paths.pack(0, values, offset + i * Paths.cells(paths.series()));
                values[0] +=
                        Statistic.sum(paths, Series.CATCH, projector.stock().firstYear(), projector.lastYear(), 0);
            }
            return failure;
        }
    }

    /** One arm's paths in some rows, beside its deterministic runs. */
    public Projection projection(int index, List<Row> rows) {
        List<Row> ran = rows.stream().filter(row -> !row.failed()).toList();
        NavigableMap<Integer, String> dropped = new TreeMap<>();
        rows.stream().filter(Row::failed).forEach(row -> dropped.put(row.key() + 1, row.failure()));
        Arm arm = arms.get(index);
        int offset = 1 + arms.stream().limit(index).mapToInt(Arm::cells).sum();
        int each = Paths.cells(arm.outlook.series());
        List<Paths> all = arm.outlook.options().stream()
                .map(_ -> new Paths(arm.outlook.series(), ran.size()))
                .toList();
        for (int lane = 0; lane < ran.size(); lane++) {
            double[] values = ran.get(lane).slice(offset, arm.cells());
            for (int option = 0; option < all.size(); option++) {
                all.get(option).unpack(lane, values, option * each);
            }
        }
        return Projection.of(
                arm.outlook, all, ran.stream().mapToInt(row -> row.key() + 1).toArray(), dropped);
    }
}
