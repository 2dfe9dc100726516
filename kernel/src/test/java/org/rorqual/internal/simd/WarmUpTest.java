package org.rorqual.internal.simd;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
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
    void theExercisesCallEveryMethodOfEveryKernel() {
        var calls = new KernelCalls();
        calls.kernels.all.forEach(kernel -> kernel.exercises().forEach(exercise -> exercise.accept(Kernel.ROUNDS - 1)));
        assertEquals(Set.of(), calls.missing());
    }
}
