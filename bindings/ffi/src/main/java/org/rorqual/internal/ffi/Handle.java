package org.rorqual.internal.ffi;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.rorqual.internal.job.Subject;
import org.rorqual.model.Evaluator;
import org.rorqual.model.Parameter;

/** An open model. Like TMB, it shows its caller the free parameters alone. Each call borrows an evaluator, so threads may share it. */
final class Handle {
    private static final long WARM_UP_NANOS = TimeUnit.SECONDS.toNanos(1);

    final Subject subject;
    final List<Parameter> free;
    private final int[] indices;
    private final ConcurrentLinkedQueue<Buffers> idle = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean warm = new AtomicBoolean();

    private final class Buffers {
        final Evaluator evaluator = subject.evaluator();
        final double[] x = subject.optimum();
        final double[] gradient = new double[x.length];
        final double[] packed = new double[indices.length];
        double[] hessian = {};
    }

    Handle(Subject subject) {
        this.subject = subject;
        List<Parameter> all = subject.formulation().parameters();
        indices = IntStream.range(0, all.size())
                .filter(i -> all.get(i).lower() < all.get(i).upper())
                .toArray();
        free = Arrays.stream(indices).mapToObj(all::get).toList();
    }

    double[] optimum() {
        double[] x = subject.optimum();
        return Arrays.stream(indices).mapToDouble(i -> x[i]).toArray();
    }

    /** Evaluates {@code count} points into those outputs whose address is not null. */
    void evaluate(long count, long points, long values, long gradients, long hessians) {
        Buffers borrowed = idle.poll();
        Buffers own = borrowed != null ? borrowed : create();
        int n = indices.length;
        for (long point = 0; point < count; point++) {
            Memory.read(points, point * n, own.packed);
            for (int i = 0; i < n; i++) {
                own.x[indices[i]] = own.packed[i];
            }
            double value = own.evaluator.objective(own.x, own.gradient);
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
