package org.rorqual.internal.table;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The files that a run has read, by name.
 *
 * @param kept the same as they may be stored and handed on: with no absolute path, and no sheet that was not read
 * @param paths where those that came from a disk lie
 */
public record Copies(SortedMap<String, byte[]> asRead, SortedMap<String, byte[]> kept, List<Path> paths) {
    public static final Copies NONE = of(Map.of());

    /** Files that lie on no disk, and hold nothing to leave out. */
    public static Copies of(Map<String, byte[]> files) {
        return new Copies(new TreeMap<>(files), new TreeMap<>(files), List.of());
    }

    /** With others, whose names get a prefix. */
    public Copies plus(String prefix, Copies others) {
        var all = new Copies(
                new TreeMap<>(asRead),
                new TreeMap<>(kept),
                Stream.concat(paths.stream(), others.paths.stream()).toList());
        others.asRead.forEach((name, bytes) -> all.asRead.put(prefix + name, bytes));
        others.kept.forEach((name, bytes) -> all.kept.put(prefix + name, bytes));
        return all;
    }
}
