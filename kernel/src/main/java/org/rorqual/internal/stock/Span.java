package org.rorqual.internal.stock;

import java.util.stream.IntStream;

/** The first and the last of some ages or years. */
public record Span(int first, int last) {
    public int count() {
        return last - first + 1;
    }

    public boolean has(int each) {
        return each >= first && each <= last;
    }

    public IntStream stream() {
        return IntStream.rangeClosed(first, last);
    }

    public Span plus(int shift) {
        return new Span(first + shift, last + shift);
    }

    /** The least that holds both. One without a member adds nothing. */
    public Span with(Span other) {
        return count() < 1
                ? other
                : other.count() < 1 ? this : new Span(Math.min(first, other.first), Math.max(last, other.last));
    }

    /** It may have no member. */
    public Span between(int from, int to) {
        return new Span(Math.max(first, from), Math.min(last, to));
    }

    /** As in "2-5", or "3". */
    public String words() {
        return first + (count() > 1 ? "-" + last : "");
    }
}
