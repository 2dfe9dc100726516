package org.rorqual.internal.infer;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.solve.Cholesky;

/** The parametric bootstrap. A row holds the objective, then the reported quantities, and the trajectories. */
public final class Bootstrap implements Replicates {
    private final Fitted fitted;
    private final long seed;
    private final boolean searching;
    private final Measure[] scalars;
    private final Measure[] series;
    private final Cholesky factor;

    public Bootstrap(Fitted fitted, long seed, boolean searching) {
        this.fitted = fitted;
        this.seed = seed;
        this.searching = searching;
        factor = fitted.covariance().factor();
        scalars = fitted.study().reported().toArray(Measure[]::new);
        series = fitted.study().catalog().elements(Role.TRAJECTORY).toArray(Measure[]::new);
    }

    /** About how much memory one row takes. */
    public static long rowBytes(Study study) {
        return 160
                + 8L * study.reported().size()
                + 4L * study.catalog().elements(Role.TRAJECTORY).size();
    }

    public static List<String> columns(Study study) {
        return Stream.concat(Stream.of("objective"), study.reported().stream().map(Measure::name))
                .toList();
    }

    @Override
    public List<String> columns() {
        return columns(fitted.study());
    }

    @Override
    public List<String> layout() {
        Stream<String> elements = fitted.study().catalog().elements(Role.TRAJECTORY).stream()
                .map(element -> element.name() + "[" + element.label() + "]");
        return Stream.concat(columns().stream(), elements).toList();
    }

    @Override
    public IntFunction<Row> worker() {
        Workspace source = fitted.refitter().workspace;
        var replicator = new Replicator(fitted, searching);
        var random = new RandomStream();
        return key -> {
            String failure = replicator.run(source, fitted.best(), factor, random.seek(seed, key));
            return failure.isEmpty() ? row(key, replicator.refitter) : Row.failed(key, failure);
        };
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
