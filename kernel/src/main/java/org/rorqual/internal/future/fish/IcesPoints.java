package org.rorqual.internal.future.fish;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.rorqual.internal.fishery.Curve;
import org.rorqual.internal.fishery.StockRecruit;
import org.rorqual.internal.future.Amount;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.future.Value;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.capability.FishDynamics;
import org.rorqual.internal.model.capability.Iterations;

/**
 * ICES's reference points, in outline.
 *
 * <pre>
 * Blim = the limit, or the hockey stick's b within the observed SSB     Bpa  = Blim exp(1.645 s)
 * Btrigger = the long run's trigger, or Bpa                             Fmsy = min(long.Fmsy, long.Fp05)
 * </pre>
 *
 * s is the SE of the last log SSB, and at least 0.2. The limit and the trigger may name other results, so each is found when asked for.
 */
public record IcesPoints(FishAdvice advice, Basis basis, ToDoubleFunction<String> names) {
    public static final String LIMIT = "ices.Blim";
    public static final String PRECAUTION = "ices.Bpa";
    public static final String TRIGGER = "ices.Btrigger";
    public static final String RATE = "ices.Fmsy";
    static final List<String> BIOMASSES = List.of(LIMIT, PRECAUTION, TRIGGER);

    private static final double LEAST_ERROR = 0.2;

    double biomass(String name) {
        Amount limit = advice.horizon().limit();
        Amount trigger =
                advice.longRun() == null ? Amount.NONE : advice.longRun().trigger();
        return switch (name) {
            case LIMIT -> limit.name().equals(LIMIT) ? breakpoint() : limit.resolve(names);
            case TRIGGER ->
                trigger.isGiven() && !trigger.name().equals(TRIGGER) ? trigger.resolve(names) : biomass(PRECAUTION);
            default -> biomass(LIMIT) * StrictMath.exp(1.645 * logError());
        };
    }

    private double breakpoint() {
        StockRecruit stick = advice.recruiting().only(Curve.HOCKEY_STICK).fit(FishDynamics.of(basis.best()));
        var seen = Arrays.stream(stick.ssb()).summaryStatistics();
        return Math.clamp(stick.b(), seen.getMin(), seen.getMax());
    }

    private double logError() {
        double error = basis.best()
                .capabilities()
                .find(Iterations.class)
                .map(Iterations::lastLogError)
                .orElseGet(() -> basis.error("SSB[last]") / basis.quantity("SSB[last]"));
        return error > LEAST_ERROR ? error : LEAST_ERROR;
    }

    /** Takes Fmsy. */
    void report(Value rate, Preparation found) {
        BIOMASSES.forEach(name -> found.put(name, biomass(name)));
        found.estimates.put(RATE, rate);
        found.assumptions.put(
                "conventions",
                "ICES's guidelines in outline, with an error of " + Text.number(logError())
                        + " in the last log SSB; a working group may choose otherwise");
        if (advice.horizon().limit().name().equals(LIMIT)
                && Double.isNaN(advice.recruiting().only(Curve.HOCKEY_STICK).b())) {
            double[] seen =
                    advice.recruiting().fit(FishDynamics.of(basis.best())).ssb();
            if (breakpoint() >= Arrays.stream(seen).max().orElseThrow()) {
                found.warnings.add(
                        "ices.Blim is the highest observed SSB, since recruitment rises over all of them. Choose one with projection.limit.");
            }
        }
    }
}
