package org.rorqual.internal.model;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A doubt about the input, with its end. No doubt ends in a warning, since a run that goes on must be right.
 *
 * @param text a whole message, which begins with its place
 */
public record Doubt(End end, String text, List<Way> ways) {
    public enum End {
        /** The data or the field's convention settle it. Every command lists the answer. */
        ASSUMED,
        /** It is ambiguous, and could move a main result, a reference point or the advice by {@link #MATTERS}. */
        REFUSED,
        /** It cannot matter, so only `check` lists it. */
        HARMLESS
    }

    /** The least relative change in a result that matters. */
    public static final double MATTERS = 0.01;

    /**
     * A setting that settles a doubt one way.
     *
     * @param meaning when to choose it, as in "If none was caught"
     * @param key a dotted key of the model file, as TOML has it; from a table's reader, one of that table's reading options
     * @param value in TOML
     */
    public record Way(String meaning, String key, String value) {
        public Way(String meaning, String key, long value) {
            this(meaning, key, Long.toString(value));
        }

        /** Takes a value that is text, such as a word or a name. */
        public static Way text(String meaning, String key, String value) {
            return new Way(meaning, key, Text.quoted(value));
        }
    }

    public static Doubt assumed(String text) {
        return new Doubt(End.ASSUMED, text, List.of());
    }

    public static Doubt harmless(String text) {
        return new Doubt(End.HARMLESS, text, List.of());
    }

    /** Whoever raises it reads on, so that all doubts are told at once. A way that only an edit of the data gives is in the text. */
    public static Doubt refused(String text, Way... ways) {
        return new Doubt(End.REFUSED, text, List.of(ways));
    }

    /** Refused if what is in doubt is at least {@link #MATTERS} of the whole that it belongs to, and otherwise harmless. */
    public static Doubt ofShare(double share, String text, Way... ways) {
        return Math.abs(share) < MATTERS ? harmless(text) : refused(text, ways);
    }

    /** For input that an earlier release stored, and read without refusing it. */
    public Doubt setAside() {
        return end == End.REFUSED
                ? assumed("Read as the release that stored it did, although this one would refuse it: " + text)
                : this;
    }

    public Doubt withWays(UnaryOperator<Way> change) {
        return new Doubt(end, text, ways.stream().map(change).toList());
    }

    /** The texts of those with one end. */
    public static List<String> texts(List<Doubt> doubts, End end) {
        return doubts.stream()
                .filter(doubt -> doubt.end == end)
                .map(Doubt::text)
                .distinct()
                .toList();
    }
}
