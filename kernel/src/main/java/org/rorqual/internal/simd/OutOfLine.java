package org.rorqual.internal.simd;

import static java.lang.constant.ConstantDescs.CD_MethodHandle;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;

import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;

/**
 * Calls a vector kernel through method handles that are not constants, which C2 cannot inline. Inlined, a few kernels
 * exhaust their caller's node budget, after which vectors are boxed: slow, and allocating. The launchers forbid the
 * inlining with a JVM flag, and so skip this class. A {@code Proxy} would box the arguments, so the caller is generated.
 */
final class OutOfLine {
    private static final ClassDesc CALLER = ClassDesc.of(OutOfLine.class.getName() + "Caller");

    private OutOfLine() {}

    static boolean isNeeded() {
        return !JvmOptions.value("CompileCommand").contains("dontinline,org.rorqual.internal.simd.Vector");
    }

    /** An object with a field for each abstract method, which holds the handle that the method invokes. */
    static <K> K of(Class<K> type, K kernel) throws ReflectiveOperationException {
        List<Method> methods = Arrays.stream(type.getMethods())
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .toList();
        byte[] bytes = ClassFile.of().build(CALLER, caller -> {
            caller.withInterfaceSymbols(ClassDesc.of(type.getName()));
            caller.withMethodBody(
                    INIT_NAME,
                    MTD_void,
                    0,
                    code -> code.aload(0)
                            .invokespecial(CD_Object, INIT_NAME, MTD_void)
                            .return_());
            for (Method method : methods) {
                MethodTypeDesc signature = MethodType.methodType(method.getReturnType(), method.getParameterTypes())
                        .describeConstable()
                        .orElseThrow();
                caller.withField(method.getName(), CD_MethodHandle, 0);
                caller.withMethodBody(
                        method.getName(),
                        signature,
                        ClassFile.ACC_PUBLIC,
                        code -> forward(method.getName(), signature, code));
            }
        });
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        Class<?> generated = lookup.defineHiddenClass(bytes, true).lookupClass();
        Object caller = generated.getDeclaredConstructor().newInstance();
        for (Method method : methods) {
            Method own = kernel.getClass().getMethod(method.getName(), method.getParameterTypes());
            generated
                    .getDeclaredField(method.getName())
                    .set(caller, lookup.unreflect(own).bindTo(kernel));
        }
        return type.cast(caller);
    }

    /** Writes {@code return this.field.invokeExact(arguments)}. */
    private static void forward(String field, MethodTypeDesc signature, CodeBuilder code) {
        code.aload(0).getfield(CALLER, field, CD_MethodHandle);
        for (int i = 0; i < signature.parameterCount(); i++) {
            code.loadLocal(TypeKind.from(signature.parameterType(i)), code.parameterSlot(i));
        }
        code.invokevirtual(CD_MethodHandle, "invokeExact", signature).return_(TypeKind.from(signature.returnType()));
    }
}
