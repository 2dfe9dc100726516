package org.rorqual.internal.ffi;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.table.Inputs;

/** Paths as the host means them. Java keeps to the folder in which it started, but R and Python move. */
final class HostPaths {
    private static final int MOST_BYTES = 1 << 14;
    private static final MethodHandle GETCWD = Linker.nativeLinker()
            .downcallHandle(
                    Linker.nativeLinker().defaultLookup().findOrThrow("getcwd"),
                    FunctionDescriptor.of(ADDRESS, ADDRESS, JAVA_LONG));

    private HostPaths() {}

    static Path of(String name) {
        Path path = Inputs.expand(name);
        return path.isAbsolute() ? path : current().resolve(path);
    }

    private static Path current() {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment buffer = arena.allocate(MOST_BYTES);
            if (!((MemorySegment) GETCWD.invokeExact(buffer, (long) MOST_BYTES)).equals(MemorySegment.NULL)) {
                return Path.of(buffer.getString(0, Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"))));
            }
        } catch (Throwable impossible) {
            throw new IllegalStateException(impossible);
        }
        throw new InputException("the working directory no longer exists");
    }
}
