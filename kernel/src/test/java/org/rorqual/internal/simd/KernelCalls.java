package org.rorqual.internal.simd;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/** The scalar kernels, watched to see which of their methods are called. */
final class KernelCalls {
    private final Set<Method> missing = new HashSet<>();
    final Kernels kernels = new Kernels(this::watch);

    private <K extends Kernel> K watch(Class<K> type) {
        K kernel = Kernels.scalarTwin(type);
        Arrays.stream(type.getMethods())
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .forEach(missing::add);
        InvocationHandler recorder = (proxy, method, arguments) -> {
            if (method.isDefault()) {
                return InvocationHandler.invokeDefault(proxy, method, arguments);
            }
            missing.remove(method);
            return method.invoke(kernel, arguments);
        };
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, recorder));
    }

    /** The methods that have twins and have not been called. */
    Set<Method> missing() {
        return missing;
    }
}
