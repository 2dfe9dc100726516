package org.rorqual.internal.job;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;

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

    public static Shard parse(String text) {
        Matcher parts = Pattern.compile("(\\d{1,9})/(\\d{1,9})").matcher(text);
        InputException.require(
                parts.matches(), Message.option("shard") + " must be I/N, such as 2/8, not '" + text + "'");
        return new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
    }
}
