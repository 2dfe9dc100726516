package org.rorqual.internal.analysis.resample;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.RefitCursor;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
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
    private final double[] scalarsAsFitted;
    private final double[] seriesAsFitted;
    private final Factor factor;

    public Bootstrap(Fit fitted, long seed, boolean searching) {
        this.fitted = fitted;
        this.seed = seed;
        this.searching = searching;
        factor = fitted.covariance().factor();
        scalars = fitted.formulation().reported().toArray(NamedQuantity[]::new);
        series = fitted.formulation().catalog().elements(Role.TRAJECTORY).toArray(NamedQuantity[]::new);
        Refitter at = fitted.refitter();
        scalarsAsFitted = Arrays.stream(scalars).mapToDouble(at::value).toArray();
        seriesAsFitted = Arrays.stream(series).mapToDouble(at::value).toArray();
    }

    /** About how much memory one row takes. */
    public static long rowBytes(Formulation formulation) {
        return 160
                + 8L * formulation.reported().size()
                + 4L * formulation.catalog().elements(Role.TRAJECTORY).size();
    }

    @Override
    public Layout layout() {
        Refitter at = fitted.refitter();
        Map<String, Double> base = new LinkedHashMap<>(Map.of(Layout.OBJECTIVE, at.objective()));
        Arrays.stream(scalars).forEach(scalar -> base.put(scalar.name(), at.value(scalar)));
        List<String> columns = List.copyOf(base.keySet());
        List<NamedQuantity.OfQuantity> elements = fitted.formulation().catalog().elements(Role.TRAJECTORY);
        elements.forEach(element -> base.put(Layout.nameOf(element), at.value(element)));
        return Layout.of(
                List.of(), columns, elements.stream().map(Layout::nameOf).toList(), base);
    }

    @Override
    public IntFunction<Row> worker() {
        var truth = new TrueStock(fitted.formulation());
        RefitCursor cursor = refits(Integer.MAX_VALUE, truth);
        return key -> {
            String failure = cursor.moveTo(key);
            return failure.isEmpty() ? row(key, cursor.refitter(), truth) : Row.failed(key, failure);
        };
    }

    /** The first so many replicates. Nothing is stored: a move draws that replicate's data and refits them. */
    public Ensemble ensemble(int replicates) {
        InputException.require(
                !new TrueStock(fitted.formulation()).isRedrawn(),
                "replicates with redrawn states are other stocks than this one, so nothing can start from them; set "
                        + Message.toml("simulate = \"observations\""));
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
                return refits(replicates, new TrueStock(fitted.formulation()));
            }
        };
    }

    private RefitCursor refits(int replicates, TrueStock truth) {
        Workspace source = fitted.refitter().workspace;
        var replicator = new ReplicateFitter(fitted, searching);
        var random = new RandomStream();
        return new RefitCursor(replicator.refitter, replicates, key -> {
            String failure = replicator.run(source, fitted.best(), factor, random.seek(seed, key));
            truth.follow(source, fitted.best().x());
            return failure;
        });
    }

    private Row row(int key, Refitter at, TrueStock truth) {
        double[] values = new double[1 + scalars.length];
        values[0] = at.objective();
        for (int i = 0; i < scalars.length; i++) {
            values[1 + i] = truth.carried(scalars[i], scalarsAsFitted[i], at.value(scalars[i]));
        }
        float[] trajectories = new float[series.length];
        for (int i = 0; i < series.length; i++) {
            trajectories[i] = (float) truth.carried(series[i], seriesAsFitted[i], at.value(series[i]));
        }
        List<String> bounds = at.onBound();
        return new Row(key, "", bounds.isEmpty() ? "" : String.join(Row.BETWEEN_BOUNDS, bounds), values, trajectories);
    }
}
