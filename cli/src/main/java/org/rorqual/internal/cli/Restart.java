package org.rorqual.internal.cli;

import static java.lang.foreign.ValueLayout.ADDRESS;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;

/** Replaces a JVM that was tuned for a short run with one that has the optimising compiler. It stays the same process, so signals reach it. */
final class Restart {
    private Restart() {}

    /** Returns only if that fails, and the run then goes on slowly. */
    static void inFullJvm(String launcher, String[] args) {
        List<String> words = Stream.concat(Stream.of("/usr/bin/env", "RORQUAL_LONG_RUN=1", launcher), Stream.of(args))
                .toList();
        Charset charset = Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment pointers = arena.allocate(ADDRESS, words.size() + 1L);
            for (int i = 0; i < words.size(); i++) {
                byte[] bytes = (words.get(i) + "\0").getBytes(charset);
                pointers.setAtIndex(ADDRESS, i, arena.allocate(bytes.length).copyFrom(MemorySegment.ofArray(bytes)));
            }
            Linker linker = Linker.nativeLinker();
            linker.downcallHandle(
                            linker.defaultLookup().findOrThrow("execv"), FunctionDescriptor.ofVoid(ADDRESS, ADDRESS))
                    .invokeExact(pointers.getAtIndex(ADDRESS, 0), pointers);
        } catch (Throwable impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
