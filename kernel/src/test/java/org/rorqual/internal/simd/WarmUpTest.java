package org.rorqual.internal.simd;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** A vector kernel that the warm-up misses would run uncompiled, a hundred times slower than its scalar twin. */
class WarmUpTest {
    private static Class<?> typeOf(Kernel kernel) {
        return kernel.getClass().getInterfaces()[0];
    }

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
        for (Kernel kernel : Kernels.SCALAR.all) {
            Set<String> called = new TreeSet<>();
            InvocationHandler recorder = (proxy, method, arguments) -> {
                if (method.isDefault()) {
                    return InvocationHandler.invokeDefault(proxy, method, arguments);
                }
                called.add(method.getName());
                return method.invoke(kernel, arguments);
            };
            var watched = (Kernel)
                    Proxy.newProxyInstance(Kernel.class.getClassLoader(), new Class<?>[] {typeOf(kernel)}, recorder);
            watched.exercises().forEach(exercise -> exercise.accept(Kernel.ROUNDS - 1));
            assertEquals(
                    Arrays.stream(typeOf(kernel).getMethods())
                            .filter(method -> Modifier.isAbstract(method.getModifiers()))
                            .map(Method::getName)
                            .collect(Collectors.toSet()),
                    called);
        }
    }
}
