package org.rorqual.internal.simd;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;

/** Runs the vector kernels on small inputs until they stop allocating, which is the sign that C2 has compiled them. */
final class WarmUp {
    /** In this thread's processor time. A busy machine slows it and the compiler alike. */
    private static final long PATIENCE_SECONDS = 20;

    private WarmUp() {}

    /** Returns false if the kernels never stop allocating, in which case the scalar ones are faster. */
    static boolean untilCompiled(List<Kernel> kernels) {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long deadline = threads.getCurrentThreadCpuTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        List<IntConsumer> pending = new ArrayList<>();
        kernels.forEach(kernel -> pending.addAll(kernel.exercises()));
        while (!pending.isEmpty() && threads.getCurrentThreadCpuTime() < deadline) {
            pending.removeIf(exercise -> {
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int round = 0; round < Kernel.ROUNDS; round++) {
                    exercise.accept(round);
                }
                return threads.getCurrentThreadAllocatedBytes() == before;
            });
        }
        return pending.isEmpty();
    }
}
