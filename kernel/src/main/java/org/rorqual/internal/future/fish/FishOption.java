package org.rorqual.internal.future.fish;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.rorqual.internal.future.Amount;
import org.rorqual.internal.future.Rule;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;

/**
 * One of {@code [options]}, or the intermediate years, as written. It has a rate {@code f}, a catch or an SSB, and the other two are
 * not given.
 *
 * @param mostChange of the catch from one year to the next, as a share; infinite for no limit
 * @param freeBelow the SSB under which that limit is lifted
 * @param ofLandings whether the catch is its landed part alone
 */
public record FishOption(
        Amount f,
        double times,
        Amount trigger,
        Amount ban,
        int lag,
        double mostChange,
        Amount freeBelow,
        Amount catches,
        boolean ofLandings,
        Amount ssb) {
    /** An option whose names have their values. */
    sealed interface Resolved {}

    record Rate(ControlRule.Shape shape) implements Resolved {}

    record Quota(double weight, boolean ofLandings) implements Resolved {}

    record Rebuilding(double ssb) implements Resolved {}

    public static FishOption ofRate(Amount f) {
        return new FishOption(
                f,
                1,
                Amount.NONE,
                Amount.NONE,
                0,
                Double.POSITIVE_INFINITY,
                Amount.NONE,
                Amount.NONE,
                false,
                Amount.NONE);
    }

    Resolved resolve(ToDoubleFunction<String> names) {
        if (!f.isGiven()) {
            return catches.isGiven()
                    ? new Quota(catches.resolve(names), ofLandings)
                    : new Rebuilding(ssb.resolve(names));
        }
        double upper = trigger.isGiven() ? trigger.resolve(names) : 0;
        double lower = ban.isGiven() ? ban.resolve(names) : 0;
        InputException.require(
                lower == 0 || lower < upper,
                ban.place() + " (" + Text.number(lower) + ") must be below the trigger (" + Text.number(upper) + ")");
        return new Rate(new ControlRule.Shape(
                f.resolve(names) * times,
                upper,
                lower,
                lag,
                mostChange,
                freeBelow.isGiven() ? freeBelow.resolve(names) : 0));
    }

    String words(ToDoubleFunction<String> names) {
        if (!f.isGiven()) {
            return catches.isGiven()
                    ? (ofLandings ? "landings of " : "a catch of ") + words(catches, names)
                    : "the F that brings SSB to " + words(ssb, names) + " in a year";
        }
        return "F = " + (times == 1 ? "" : Text.number(times) + " x ") + words(f, names)
                + (trigger.isGiven() ? ", less below an SSB of " + words(trigger, names) : "")
                + (ban.isGiven() ? ", none below " + words(ban, names) : "")
                + (lag > 0 ? ", with a lag of " + lag : "")
                + (Double.isFinite(mostChange)
                        ? "; the catch changes by at most " + Text.number(100 * mostChange) + "%" + exceptions(names)
                        : "");
    }

    private String exceptions(ToDoubleFunction<String> names) {
        if (freeBelow.isGiven() && !(ban.isGiven() && ban.resolve(names) >= freeBelow.resolve(names))) {
            return ", except below an SSB of " + words(freeBelow, names);
        }
        return ban.isGiven() ? ", except below the ban" : "";
    }

    private static String words(Amount amount, ToDoubleFunction<String> names) {
        String number = Text.number(amount.resolve(names));
        return amount.name().isEmpty() ? number : amount.name() + " (" + number + ")";
    }

    static Rule<Shoal> quota(Quota quota, int width) {
        double[] catches = new double[width];
        Arrays.fill(catches, quota.weight);
        return (stock, _, _, _) -> stock.take(catches, quota.ofLandings);
    }

    /** The rule of a rate or a quota. A rebuilding must first be solved for its rate. */
    static Rule<Shoal> rule(Resolved option, int width) {
        return option instanceof Quota quota ? quota(quota, width) : new ControlRule(((Rate) option).shape, width);
    }

    /** The constant rate, up to the most, that leaves the SSB nearest to an aim. Takes the SSB that each rate leaves. */
    static double rebuildingRate(DoubleUnaryOperator left, double aim, double mostF) {
        if (left.applyAsDouble(0) <= aim) {
            return 0;
        }
        return left.applyAsDouble(mostF) >= aim
                ? mostF
                : new BrentSolver(1e-12, 1e-12, 0).solve(1000, f -> left.applyAsDouble(f) - aim, 0, mostF);
    }
}
