package org.rorqual.internal.stock;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The ages that one catch column covers, both ends included. */
public record AgeGroup(int first, int last) {
    /** The last age of a group such as 52+. */
    public static final int OPEN = Integer.MAX_VALUE;

    public String label() {
        return last == OPEN ? first + "+" : first == last ? Integer.toString(first) : first + "-" + last;
    }

    /** The position of the first group that overlaps the one before it, in a list that rises by first age. */
    public static OptionalInt firstOverlap(List<AgeGroup> groups) {
        return IntStream.range(1, groups.size())
                .filter(g -> groups.get(g).first <= groups.get(g - 1).last)
                .findFirst();
    }
}
