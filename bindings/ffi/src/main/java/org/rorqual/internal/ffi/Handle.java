package org.rorqual.internal.ffi;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.resample.SimulatedData;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.table.Copies;
import org.rorqual.model.Evaluator;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity;

/** An open model. Like TMB, it shows its caller the free parameters alone. Each call borrows an evaluator, so threads may share it. */
final class Handle {
    private static final long WARM_UP_NANOS = TimeUnit.SECONDS.toNanos(1);

    final Source source;
    final Subject subject;
    final List<Parameter> free;
    private final int[] indices;
    private final ConcurrentLinkedQueue<Buffers> idle = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean warm = new AtomicBoolean();
    // Revisions take these along, so that they can be saved later without the disk.
    private volatile Map<String, byte[]> ofScenarios = Map.of();

    private final class Buffers {
        final Evaluator evaluator = subject.evaluator();
        final double[] x = subject.optimum();
        final double[] gradient = new double[x.length];
        final double[] packed = new double[indices.length];
        double[] hessian = {};
    }

    Handle(Source source) {
        this(source, source.open());
    }

    private Handle(Source source, Subject subject) {
        this.source = source;
        this.subject = subject;
        List<Parameter> all = subject.formulation().parameters();
        indices = IntStream.range(0, all.size())
                .filter(i -> all.get(i).lower() < all.get(i).upper())
                .toArray();
        free = Arrays.stream(indices).mapToObj(all::get).toList();
    }

    Handle revised(Settings choices) {
        Map<String, byte[]> read = new HashMap<>(ofScenarios);
        read.putAll(subject.file("refit").inputs().files());
        Source other = source.revised(read, choices);
        return new Handle(other, other.openOver(subject));
    }

    String save() {
        Copies copies = subject.allInputs(RunControl.quiet(1));
        ofScenarios = copies.asRead();
        return source.save(subject, copies);
    }

    double[] optimum() {
        double[] x = subject.optimum();
        return Arrays.stream(indices).mapToDouble(i -> x[i]).toArray();
    }

    /** Evaluates {@code count} points into those outputs whose address is not null. */
    void evaluate(long count, long points, long values, long gradients, long hessians) {
        Buffers own = borrow();
        int n = indices.length;
        for (long point = 0; point < count; point++) {
            double value = moveTo(points, point, own);
            if (values != 0) {
                Memory.write(value, values, point);
            }
            if (gradients != 0) {
                write(own.gradient, 0, own, gradients, point * n);
            }
            if (hessians != 0) {
                own.hessian = own.hessian.length > 0 ? own.hessian : new double[own.x.length * own.x.length];
                own.evaluator.hessian(own.x, own.hessian);
                for (int i = 0; i < n; i++) {
                    write(own.hessian, indices[i] * own.x.length, own, hessians, (point * n + i) * n);
                }
            }
        }
        idle.add(own);
    }

    private Buffers borrow() {
        Buffers borrowed = idle.poll();
        return borrowed != null ? borrowed : create();
    }

    private double moveTo(long points, long point, Buffers own) {
        Memory.read(points, point * indices.length, own.packed);
        for (int i = 0; i < indices.length; i++) {
            own.x[indices[i]] = own.packed[i];
        }
        return own.evaluator.objective(own.x, own.gradient);
    }

    /** The objective at a point, with every parameter on its natural scale and every quantity. An infeasible point has no quantities. */
    String report(long point) {
        Buffers own = borrow();
        double objective = moveTo(point, 0, own);
        StockModel model = subject.formulation().model();
        Map<String, Object> scalars = new LinkedHashMap<>();
        Map<String, Object> series = new LinkedHashMap<>();
        List<Parameter> parameters = subject.formulation().parameters();
        IntStream.range(0, parameters.size())
                .forEach(i ->
                        scalars.put(parameters.get(i).name(), parameters.get(i).toNatural(own.x[i])));
        for (int i = 0; Double.isFinite(objective) && i < model.quantities().size(); i++) {
            int index = i;
            Quantity quantity = model.quantities().get(i);
            if (quantity.labels().isEmpty()) {
                scalars.put(quantity.name(), own.evaluator.quantity(i, 0, 0, null));
            } else {
                series.put(
                        quantity.name(),
                        Json.object(
                                "at",
                                quantity.labels(),
                                "value",
                                IntStream.range(0, quantity.labels().size())
                                        .mapToObj(element -> own.evaluator.quantity(index, element, 0, null))
                                        .toList()));
            }
        }
        idle.add(own);
        return Json.write(Json.object("objective", objective, "scalars", scalars, "series", series));
    }

    /** The tables of the data that a bootstrap with this seed draws for one replicate. */
    String simulate(long seed, long replicate) {
        Fit fitted = subject.fitted(RunControl.quiet(Runtime.getRuntime().availableProcessors()));
        fitted.requireConverged();
        return Json.write(Request.columns(SimulatedData.draw(fitted, seed, replicate)));
    }

    private void write(double[] full, int offset, Buffers own, long address, long index) {
        for (int i = 0; i < indices.length; i++) {
            own.packed[i] = full[offset + indices[i]];
        }
        Memory.write(own.packed, address, index);
    }

    /** The first evaluator is run until the JIT compiler has seen it, since a host's optimiser expects steady times. */
    private Buffers create() {
        var buffers = new Buffers();
        if (!warm.getAndSet(true)) {
            long deadline = System.nanoTime() + WARM_UP_NANOS;
            for (int i = 0; i < 200_000 && System.nanoTime() < deadline; i++) {
                buffers.evaluator.objective(buffers.x, buffers.gradient);
            }
        }
        return buffers;
    }
}
