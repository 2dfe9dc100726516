package org.rorqual.model;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A result derived from the parameters: one number, or a series addressed as {@code name[label]}. Immutable. */
public final class Quantity {
    /** The values that a quantity can take, which its calibrated limits keep to. */
    public enum Range {
        ANY,
        /** It may be 0, and its limits are cut there. */
        NOT_NEGATIVE,
        /** It errs by factors, so its limits are lognormal. */
        POSITIVE,
        /** It lies between -1 and 1, so its limits are normal in its inverse hyperbolic tangent. */
        CORRELATION
    }

    private final String name;
    private final Range range;
    private final List<Integer> labels;
    private final @Nullable String whyNotProfiled;

    private Quantity(String name, List<Integer> labels, @Nullable String whyNotProfiled, Range range) {
        this.range = range;
        this.name = name;
        this.labels = List.copyOf(labels);
        this.whyNotProfiled = whyNotProfiled;
    }

    /** One number. */
    public static Quantity scalar(String name) {
        return new Quantity(name, List.of(), null, Range.ANY);
    }

    /** A series with one element for each label; the labels, usually years, must rise. */
    public static Quantity series(String name, List<Integer> labels) {
        if (labels.isEmpty()) {
            throw new IllegalArgumentException("series " + name + " needs at least one label");
        }
        return new Quantity(name, labels, null, Range.ANY);
    }

    /** A copy that cannot be profiled or fixed, with the reason that a user who tries is given. */
    public Quantity notProfiled(String reason) {
        return new Quantity(name, labels, reason, range);
    }

    /** A copy that takes only those values. */
    public Quantity within(Range values) {
        return new Quantity(name, labels, whyNotProfiled, values);
    }

    public Range range() {
        return range;
    }

    public String name() {
        return name;
    }

    /** The labels of a series; empty for a scalar. */
    public List<Integer> labels() {
        return labels;
    }

    public Optional<String> whyNotProfiled() {
        return Optional.ofNullable(whyNotProfiled);
    }
}
