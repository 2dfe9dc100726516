package org.rorqual.internal.analysis.resample;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.RefitCursor;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.solve.linear.Factor;

/** The parametric bootstrap. A row holds the objective, then the reported quantities, and the trajectories. */
public final class Bootstrap implements SimulationStudy {
    private final Fit fitted;
    private final long seed;
    private final boolean searching;
    private final NamedQuantity[] scalars;
    private final NamedQuantity[] series;
    private final Factor factor;

    public Bootstrap(Fit fitted, long seed, boolean searching) {
        this.fitted = fitted;
        this.seed = seed;
        this.searching = searching;
        factor = fitted.covariance().factor();
        scalars = fitted.formulation().reported().toArray(NamedQuantity[]::new);
        series = fitted.formulation().catalog().elements(Role.TRAJECTORY).toArray(NamedQuantity[]::new);
    }

    /** About how much memory one row takes. */
    public static long rowBytes(Formulation formulation) {
        return 160
                + 8L * formulation.reported().size()
                + 4L * formulation.catalog().elements(Role.TRAJECTORY).size();
    }

    public static List<String> columns(Formulation formulation) {
        return Stream.concat(
                        Stream.of("objective"), formulation.reported().stream().map(NamedQuantity::name))
                .toList();
    }

    @Override
    public List<String> columns() {
        return columns(fitted.formulation());
    }

    @Override
    public List<String> layout() {
        Stream<String> elements = fitted.formulation().catalog().elements(Role.TRAJECTORY).stream()
                .map(element -> element.name() + "[" + element.label() + "]");
        return Stream.concat(
                        columns().stream()
                                .limit(1 + fitted.formulation().named().size()),
                        elements)
                .toList();
    }

    @Override
    public IntFunction<Row> worker() {
        RefitCursor cursor = refits(Integer.MAX_VALUE);
        return key -> {
            String failure = cursor.moveTo(key);
            return failure.isEmpty() ? row(key, cursor.refitter()) : Row.failed(key, failure);
        };
    }

    /** The first so many replicates. Nothing is stored: a move draws that replicate's data and refits them. */
    public Ensemble ensemble(int replicates) {
        return new Ensemble() {
            @Override
            public Formulation formulation() {
                return fitted.formulation();
            }

            @Override
            public int size() {
                return replicates;
            }

            @Override
            public Cursor cursor() {
                return refits(replicates);
            }
        };
    }

    private RefitCursor refits(int replicates) {
        Workspace source = fitted.refitter().workspace;
        var replicator = new ReplicateFitter(fitted, searching);
        var random = new RandomStream();
        return new RefitCursor(
                replicator.refitter,
                replicates,
                key -> replicator.run(source, fitted.best(), factor, random.seek(seed, key)));
    }

    private Row row(int key, Refitter at) {
        double[] values = new double[1 + scalars.length];
        values[0] = at.objective();
        for (int i = 0; i < scalars.length; i++) {
            values[1 + i] = at.value(scalars[i]);
        }
        float[] trajectories = new float[series.length];
        for (int i = 0; i < series.length; i++) {
            trajectories[i] = (float) at.value(series[i]);
        }
        List<String> bounds = at.onBound();
        return new Row(key, "", bounds.isEmpty() ? "" : String.join(Row.BETWEEN_BOUNDS, bounds), values, trajectories);
    }
}
