package org.rorqual.internal.job;

import java.util.stream.IntStream;

/** Part {@code index} of a run in {@code count} parts, counting from 1. */
public record Shard(int index, int count) {
    public static final Shard WHOLE = new Shard(1, 1);

    /** Its share of the replicates, which are dealt out in turn so that raising their number moves none. */
    public int[] keys(int replicates) {
        return IntStream.iterate(index - 1, key -> key < replicates, key -> key + count)
                .toArray();
    }

    @Override
    public String toString() {
        return index + "/" + count;
    }
}
