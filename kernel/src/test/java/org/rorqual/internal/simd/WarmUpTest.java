package org.rorqual.internal.simd;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A vector kernel that the warm-up misses would run uncompiled, a hundred times slower than its scalar twin. */
class WarmUpTest {
    @Test
    void everyScalarTwinIsRegistered() {
        Path sources = Path.of(
                System.getProperty("rorqual.root"),
                "kernel/src/main/java",
                Kernel.class.getPackageName().replace('.', '/'));
        assertEquals(
                Set.of(sources.toFile().list((_, name) -> name.startsWith("Scalar"))),
                Kernels.SCALAR.all.stream()
                        .map(kernel -> kernel.getClass().getSimpleName() + ".java")
                        .collect(Collectors.toSet()));
    }

    @Test
    void everyKernelBelongsToAWorkload() {
        assertEquals(
                Kernels.SCALAR.all.stream().map(Object::getClass).collect(Collectors.toSet()),
                Stream.of(Workload.values())
                        .flatMap(workload -> workload.kernels().stream())
                        .map(type -> Kernels.scalarTwin(type).getClass())
                        .collect(Collectors.toSet()));
    }

    @Test
    void warmedKernelsReplaceOnlyTheirOwnTwins() {
        Thinning warmed = new ScalarThinning();
        Kernels mixed = Kernels.SCALAR.with(List.of(warmed));
        assertSame(warmed, mixed.thinning);
        assertSame(Kernels.SCALAR.algebra, mixed.algebra);
    }

    @Test
    void theExercisesCallEveryMethodOfEveryKernel() {
        var calls = new KernelCalls();
        calls.kernels.all.forEach(kernel -> kernel.exercises().forEach(exercise -> exercise.accept(Kernel.ROUNDS - 1)));
        assertEquals(Set.of(), calls.missing());
    }
}
