package org.rorqual.internal.ffi;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.charset.StandardCharsets;
import org.rorqual.internal.model.InputException;

/** Reads and writes the caller's memory by address, which allocates nothing. */
final class Memory {
    private static final MemorySegment ALL = MemorySegment.NULL.reinterpret(Long.MAX_VALUE);
    private static final MethodHandle MALLOC = Linker.nativeLinker()
            .downcallHandle(
                    Linker.nativeLinker().defaultLookup().findOrThrow("malloc"),
                    FunctionDescriptor.of(JAVA_LONG, JAVA_LONG));

    private Memory() {}

    static long require(long address, String what) {
        if (address == 0) {
            throw new InputException(what + " is a null pointer");
        }
        return address;
    }

    /** Fails unless a buffer has exactly the length that the call needs. */
    static void requireLength(long length, long needed, String what) {
        if (length != needed) {
            throw new InputException(
                    what + " has length " + Long.toUnsignedString(length) + ", but must have " + needed);
        }
    }

    /** One of the 64-bit arguments that the shim has laid out. */
    static long argument(long arguments, int index) {
        return ALL.get(JAVA_LONG_UNALIGNED, arguments + (long) Long.BYTES * index);
    }

    static String string(long address, String fallback) {
        return address == 0 ? fallback : ALL.getString(address);
    }

    static void read(long address, long index, double[] into) {
        MemorySegment.copy(ALL, JAVA_DOUBLE_UNALIGNED, address + Double.BYTES * index, into, 0, into.length);
    }

    static void write(double[] from, long address, long index) {
        MemorySegment.copy(from, 0, ALL, JAVA_DOUBLE_UNALIGNED, address + Double.BYTES * index, from.length);
    }

    static void write(double value, long address, long index) {
        ALL.set(JAVA_DOUBLE_UNALIGNED, address + Double.BYTES * index, value);
    }

    static void writeLong(long value, long address) {
        ALL.set(JAVA_LONG_UNALIGNED, address, value);
    }

    /** Writes as much of a text as fits, with its terminator. */
    static void write(String text, long address, int capacity) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        int length = Math.min(bytes.length, capacity - 1);
        MemorySegment.copy(bytes, 0, ALL, JAVA_BYTE, address, length);
        ALL.set(JAVA_BYTE, address + length, (byte) 0);
    }

    /** Stores at {@code pointer} the address of a copy of the text, which the caller frees. */
    static void give(String text, long pointer) throws Throwable {
        int size = text.getBytes(StandardCharsets.UTF_8).length + 1;
        long address = (long) MALLOC.invokeExact((long) size);
        if (address == 0) {
            throw new OutOfMemoryError("no memory for the result");
        }
        write(text, address, size);
        writeLong(address, pointer);
    }
}
