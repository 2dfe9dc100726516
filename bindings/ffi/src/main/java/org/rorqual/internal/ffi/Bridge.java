package org.rorqual.internal.ffi;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.model.Parameter;

/**
 * The one upcall behind every C function. The shim passes an operation and the address of its arguments. No exception
 * may leave {@link #call}: it would end the host process.
 */
public final class Bridge {
    // These mirror rorqual.c and rorqual.h.
    private static final int OPEN = 0;
    private static final int CLOSE = 1;
    private static final int COUNT = 2;
    private static final int NAME = 3;
    private static final int BOUNDS = 4;
    private static final int OPTIMUM = 5;
    private static final int EVALUATE = 6;
    private static final int RUN = 7;
    private static final int NO_RESULT = 1;
    private static final int BAD_INPUT = 2;
    private static final int BAD_HANDLE = 3;
    private static final int FAILED = 4;
    private static final int MESSAGE_BYTES = 8192;

    // Numbers are never reused, so a closed handle stays invalid.
    private static final AtomicLong LAST_HANDLE = new AtomicLong();
    private static final Map<Long, Handle> HANDLES = new ConcurrentHashMap<>();

    private Bridge() {}

    /** The address of the upcall stub, which the shim fetches once through JNI. */
    public static long stub() throws ReflectiveOperationException {
        // Figures need no display, and must not contend with the host for one.
        System.setProperty("java.awt.headless", "true");
        var descriptor = FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_LONG);
        MethodHandle target = MethodHandles.lookup().findStatic(Bridge.class, "call", descriptor.toMethodType());
        return Linker.nativeLinker()
                .upcallStub(target, descriptor, Arena.global())
                .address();
    }

    static int call(int operation, long number, long arguments, long message) {
        try {
            if (operation == OPEN) {
                open(arguments);
                return 0;
            }
            Handle handle = operation == CLOSE ? HANDLES.remove(number) : HANDLES.get(number);
            if (handle == null) {
                return fail(BAD_HANDLE, "this model is closed, or was never opened", message);
            }
            if (operation == EVALUATE) {
                evaluate(handle, arguments);
            } else {
                serve(operation, handle, arguments);
            }
            return 0;
        } catch (Throwable thrown) {
            return fail(thrown, message);
        }
    }

    private static void open(long arguments) {
        long out = Memory.require(Memory.argument(arguments, 2), "model");
        var handle = new Handle(Settings.open(
                Memory.string(Memory.require(Memory.argument(arguments, 0), "model_file"), ""),
                Memory.string(Memory.argument(arguments, 1), "")));
        long number = LAST_HANDLE.incrementAndGet();
        HANDLES.put(number, handle);
        Memory.writeLong(number, out);
    }

    private static void evaluate(Handle handle, long arguments) {
        long count = Memory.argument(arguments, 0);
        long n = handle.free.size();
        if (count < 0 || count > Integer.MAX_VALUE) {
            throw new InputException("count is out of range");
        }
        handle.evaluate(
                count,
                Memory.require(buffer(arguments, 1, count * n, "x"), "x"),
                buffer(arguments, 3, count, "values"),
                buffer(arguments, 5, count * n, "gradients"),
                buffer(arguments, 7, count * n * n, "hessians"));
    }

    /** The address at an argument, after checking the length in the next one. A null address must come with length 0. */
    private static long buffer(long arguments, int index, long needed, String what) {
        long address = Memory.argument(arguments, index);
        long length = Memory.argument(arguments, index + 1);
        if (address != 0 || length != 0) {
            Memory.requireLength(length, needed, what);
            Memory.require(address, what);
        }
        return address;
    }

    private static void serve(int operation, Handle handle, long arguments) throws Throwable {
        long first = Memory.argument(arguments, 0);
        int n = handle.free.size();
        switch (operation) {
            case COUNT -> Memory.writeLong(n, Memory.require(first, "count"));
            case NAME -> {
                if (first < 0 || first >= n) {
                    throw new InputException("there is no parameter " + Long.toUnsignedString(first)
                            + "; they count from 0 to " + (n - 1));
                }
                Parameter parameter = handle.free.get((int) first);
                Memory.give(
                        parameter.isLogarithmic() ? "log(" + parameter.name() + ")" : parameter.name(),
                        Memory.require(Memory.argument(arguments, 1), "name"));
            }
            case BOUNDS -> {
                List<ToDoubleFunction<Parameter>> fields =
                        List.of(Parameter::start, Parameter::lower, Parameter::upper);
                for (int i = 0; i < fields.size(); i++) {
                    Memory.write(
                            handle.free.stream().mapToDouble(fields.get(i)).toArray(),
                            Memory.require(buffer(arguments, 2 * i, n, "each array"), "an array"),
                            0);
                }
            }
            case OPTIMUM -> Memory.write(handle.optimum(), Memory.require(buffer(arguments, 0, n, "x"), "x"), 0);
            case RUN -> {
                long out = Memory.require(Memory.argument(arguments, 2), "json");
                Memory.give(
                        Settings.run(
                                handle.subject,
                                Memory.string(first, ""),
                                Memory.string(Memory.argument(arguments, 1), "")),
                        out);
            }
            default -> {}
        }
    }

    private static int fail(Throwable thrown, long message) {
        try {
            int code = thrown instanceof InputException || thrown instanceof InvalidPathException
                    ? BAD_INPUT
                    : thrown instanceof NoResultException || thrown instanceof UncheckedIOException
                            ? NO_RESULT
                            : FAILED;
            return fail(code, code == FAILED ? thrown.toString() : String.valueOf(thrown.getMessage()), message);
        } catch (Throwable again) {
            // Out of memory or stack, with no room even for the message.
            return FAILED;
        }
    }

    private static int fail(int code, String text, long message) {
        Memory.write(text, message, MESSAGE_BYTES);
        return code;
    }
}
