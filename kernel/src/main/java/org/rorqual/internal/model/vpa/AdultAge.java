package org.rorqual.internal.model.vpa;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.rorqual.internal.model.Text;

/**
 * The age at first birth, which runs in straight lines between some years and is flat outside them.
 *
 * @param byCohort whether those are years of birth
 */
public record AdultAge(NavigableMap<Integer, Double> knots, boolean byCohort) {
    /** An age that never changes has one form, whatever its years. */
    public AdultAge {
        knots = knots.values().stream().distinct().count() == 1
                ? new TreeMap<>(Map.of(0, knots.firstEntry().getValue()))
                : new TreeMap<>(knots);
        byCohort &= knots.size() > 1;
    }

    public static AdultAge constant(double age) {
        return new AdultAge(new TreeMap<>(Map.of(0, age)), false);
    }

    public boolean changes() {
        return knots.size() > 1;
    }

    public double in(int year) {
        var before = Objects.requireNonNullElse(knots.floorEntry(year), knots.firstEntry());
        var after = Objects.requireNonNullElse(knots.ceilingEntry(year), knots.lastEntry());
        int span = after.getKey() - before.getKey();
        return span == 0
                ? before.getValue()
                : before.getValue() + (after.getValue() - before.getValue()) * (year - before.getKey()) / span;
    }

    /** The share of an age that is adult in a year. An animal of age 1 was born in the year before. */
    public double share(int year, int age) {
        return Math.clamp(age + 1 - in(byCohort ? year - age : year), 0, 1);
    }

    /** Stored fits hold this text, as part of the key that says whose objectives are comparable. */
    @Override
    public String toString() {
        return "AdultAge[knots=" + knots + (byCohort ? " by cohort]" : "]");
    }

    String describe() {
        return knots.entrySet().stream()
                .map(knot -> Text.number(knot.getValue())
                        + (changes() ? (byCohort ? " if born in " : " in ") + knot.getKey() : ""))
                .collect(Collectors.joining(", ", "", changes() ? "; linear between, flat outside" : ""));
    }
}
