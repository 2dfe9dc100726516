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
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.model.Parameter;

/**
 * The one upcall behind every C function. The shim passes an operation and the address of its arguments. No exception
 * may leave {@link #call}: it would end the host process.
 */
public final class Bridge {
    // These mirror rorqual.c and rorqual.h.
    static final int OPEN = 0;
    private static final int CLOSE = 1;
    private static final int COUNT = 2;
    static final int NAME = 3;
    private static final int BOUNDS = 4;
    private static final int OPTIMUM = 5;
    private static final int EVALUATE = 6;
    private static final int RUN = 7;
    private static final int DEFINE = 8;
    private static final int RESTORE = 9;
    static final int SAVE = 10;
    private static final int REPORT = 11;
    private static final int SIMULATE = 12;
    static final int START = 13;
    static final int WAIT = 14;
    static final int FINISH = 15;
    private static final int CANCEL = 16;
    private static final int REVISE = 17;
    private static final int STAGE_BYTES = 64;
    private static final int NO_RESULT = 1;
    private static final int BAD_INPUT = 2;
    private static final int BAD_HANDLE = 3;
    private static final int FAILED = 4;
    static final int MESSAGE_BYTES = 8192;

    // Numbers are never reused, so a closed handle stays invalid.
    private static final AtomicLong LAST_HANDLE = new AtomicLong();
    private static final Map<Long, Handle> HANDLES = new ConcurrentHashMap<>();

    private static final Map<Long, Background> JOBS = new ConcurrentHashMap<>();

    private static final class Closed extends RuntimeException {
        private static final long serialVersionUID = 1;

        Closed() {
            super("this model is closed, or was never opened");
        }
    }

    private Bridge() {}

    static Handle handle(long number) {
        Handle handle = HANDLES.get(number);
        if (handle == null) {
            throw new Closed();
        }
        return handle;
    }

    /** The address of the upcall stub, which the shim fetches once through JNI. */
    public static long stub() throws ReflectiveOperationException {
        var descriptor = FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_LONG);
        MethodHandle target = MethodHandles.lookup().findStatic(Bridge.class, "call", descriptor.toMethodType());
        return Linker.nativeLinker()
                .upcallStub(target, descriptor, Arena.global())
                .address();
    }

    static int call(int operation, long number, long arguments, long message) {
        try {
            if (operation == OPEN || operation == DEFINE || operation == RESTORE || operation == REVISE) {
                open(operation, number, arguments);
                return 0;
            }
            if (operation == WAIT || operation == FINISH || operation == CANCEL) {
                return attend(operation, number, arguments, message);
            }
            if ((operation == RUN || operation == START)
                    && !Request.needsModel(Memory.string(Memory.argument(arguments, 0), ""))) {
                run(operation, null, arguments);
                return 0;
            }
            Handle handle = operation == CLOSE ? HANDLES.remove(number) : HANDLES.get(number);
            if (handle == null) {
                throw new Closed();
            }
            if (operation == EVALUATE) {
                evaluate(handle, arguments);
            } else {
                serve(operation, handle, arguments);
            }
            return 0;
        } catch (Closed closed) {
            return fail(BAD_HANDLE, String.valueOf(closed.getMessage()), message);
        } catch (Throwable thrown) {
            return fail(thrown, message);
        }
    }

    private static void open(int operation, long earlier, long arguments) {
        long out = Memory.require(Memory.argument(arguments, 2), "model");
        String text = operation == REVISE
                ? ""
                : Memory.string(
                        Memory.require(Memory.argument(arguments, 0), operation == OPEN ? "model_file" : "json"), "");
        String options = Memory.string(Memory.argument(arguments, 1), "");
        Handle handle = switch (operation) {
            case OPEN -> new Handle(Source.ofFile(text, options));
            case DEFINE -> new Handle(Source.ofDefinition(text, options));
            case REVISE -> handle(earlier).revised(new Settings(options, Source.CHOICES));
            default -> new Handle(Source.restore(text));
        };
        long number = LAST_HANDLE.incrementAndGet();
        HANDLES.put(number, handle);
        Memory.writeLong(number, out);
    }

    private static void run(int operation, @Nullable Handle handle, long arguments) throws Throwable {
        long out = Memory.require(Memory.argument(arguments, 2), operation == RUN ? "json" : "job");
        var request = new Request(
                handle,
                Memory.string(Memory.argument(arguments, 0), ""),
                Memory.string(Memory.argument(arguments, 1), ""));
        if (operation == RUN) {
            Memory.give(request.run((_, _, _) -> {}, () -> false), out);
        } else {
            long number = LAST_HANDLE.incrementAndGet();
            JOBS.put(number, Background.start(request));
            Memory.writeLong(number, out);
        }
    }

    private static int attend(int operation, long number, long arguments, long message) throws Throwable {
        Background job = JOBS.get(number);
        if (job == null) {
            return fail(BAD_HANDLE, "this job is finished or cancelled, or was never started", message);
        }
        if (operation == WAIT) {
            long out = Memory.require(Memory.argument(arguments, 1), "progress");
            boolean finished = job.await(Memory.argument(arguments, 0));
            Background.Progress progress = job.progress();
            Memory.writeLong(finished ? 1 : 0, out);
            Memory.writeLong(progress.done(), out + Long.BYTES);
            Memory.writeLong(progress.total(), out + 2 * Long.BYTES);
            Memory.write(progress.stage(), out + 3 * Long.BYTES, STAGE_BYTES);
            return 0;
        }
        long out = operation == FINISH ? Memory.require(Memory.argument(arguments, 0), "json") : 0;
        try {
            if (operation == FINISH) {
                Memory.give(job.finish(), out);
            } else {
                job.cancel();
            }
        } finally {
            JOBS.remove(number);
        }
        return 0;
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
            case RUN, START -> run(operation, handle, arguments);
            case SAVE -> Memory.give(handle.save(), Memory.require(first, "json"));
            case REPORT ->
                Memory.give(
                        handle.report(Memory.require(buffer(arguments, 0, n, "x"), "x")),
                        Memory.require(Memory.argument(arguments, 2), "json"));
            case SIMULATE ->
                Memory.give(
                        handle.simulate(first, Memory.argument(arguments, 1)),
                        Memory.require(Memory.argument(arguments, 2), "json"));
            default -> {}
        }
    }

    private static int fail(Throwable thrown, long message) {
        try {
            int code = thrown instanceof InputException || thrown instanceof InvalidPathException
                    ? BAD_INPUT
                    : thrown instanceof NoResultException
                                    || thrown instanceof CancellationException
                                    || thrown instanceof UncheckedIOException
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
