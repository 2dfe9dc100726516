package org.rorqual.internal.future.whale;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.math.Polyline;
import org.rorqual.internal.model.Text;

/**
 * What goes wrong in a trial without the rule's knowing, apart from its {@link Sightings}.
 *
 * @param from the advice year; before it the stock is as fitted
 * @param capacity multiplies K
 * @param productivity multiplies the resilience A
 * @param chance of a catastrophe in a year, which multiplies every age by {@code survival} along with its natural mortality
 * @param unreported the share of the catch that is taken beyond what the rule sees
 * @param unreportedPast the same before the advice year
 */
public record Robustness(
        int from,
        Polyline capacity,
        Polyline productivity,
        Polyline chance,
        Polyline survival,
        Polyline unreported,
        Polyline unreportedPast) {
    private static final Polyline ZERO = Polyline.constant(0);
    private static final Polyline ONE = Polyline.constant(1);
    public static final Robustness NONE = new Robustness(0, ONE, ONE, ZERO, ONE, ZERO, ZERO);

    double capacity(int year) {
        return year < from ? 1 : capacity.in(year);
    }

    double productivity(int year) {
        return year < from ? 1 : productivity.in(year);
    }

    double chance(int year) {
        return year < from ? 0 : chance.in(year);
    }

    /** The whales taken for each one that the rule sees. */
    double takenPerSeen(int year) {
        return 1 + (year < from ? unreportedPast : unreported).in(year);
    }

    void describe(Preparation found) {
        if (!capacity.isAlways(1)) {
            found.assumptions.put("true K", "times " + words(capacity) + "; each year's depletion is over its own K");
        }
        if (!productivity.isAlways(1)) {
            found.assumptions.put("true productivity", "A times " + words(productivity));
        }
        if (!chance.isAlways(0) && !survival.isAlways(1)) {
            found.assumptions.put(
                    "catastrophes",
                    "a yearly chance of " + words(chance) + ", with a survival of " + words(survival)
                            + "; the deterministic run has none");
        }
        if (!unreported.isAlways(0)) {
            found.assumptions.put("unreported catch", "beyond what is set, a share of " + words(unreported));
        }
        if (!unreportedPast.isAlways(0)) {
            found.assumptions.put(
                    "unreported past catch",
                    "the stock bore the recorded catches; these exceed what the rules see by a share of "
                            + words(unreportedPast));
        }
    }

    static String words(Polyline line) {
        return line.isAlways(line.values()[0])
                ? Text.number(line.values()[0])
                : IntStream.range(0, line.years().length)
                        .mapToObj(i -> Text.number(line.values()[i]) + " in " + line.years()[i])
                        .collect(Collectors.joining(" to "));
    }
}
