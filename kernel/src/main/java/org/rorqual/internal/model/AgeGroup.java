package org.rorqual.internal.model;

/** The ages that one catch column covers, both ends included. */
public record AgeGroup(int first, int last) {
    /** The last age of a group such as 52+. */
    public static final int OPEN = Integer.MAX_VALUE;

    public String label() {
        return last == OPEN ? first + "+" : first == last ? Integer.toString(first) : first + "-" + last;
    }
}
