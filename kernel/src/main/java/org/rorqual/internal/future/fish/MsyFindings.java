package org.rorqual.internal.future.fish;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rorqual.internal.fishery.Equilibrium;
import org.rorqual.internal.fishery.StockRecruit;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;

/** Reports deterministic MSY, with what is amiss in it. */
final class MsyFindings {
    private MsyFindings() {}

    static void report(Equilibrium at, StockRecruit curve, double mostF, Preparation found) {
        found.put("Fmsy", at.rate);
        found.put("MSY", at.exists() ? at.catchAt(at.rate) : Double.NaN);
        found.put("Bmsy", at.ssb(at.rate));
        found.put("B0", at.ssb(0));
        found.put("Fcrash", at.crash);
        if (!at.exists()) {
            found.warnings.add("MSY and its reference points are withheld: "
                    + (at.isStraight()
                            ? "the " + curve.curve().word
                                    + " curve is a straight line through these data, so that nothing limits the stock"
                            : "even without fishing the stock does not replace itself (a times SPR0 is "
                                    + Text.number(at.gain(0)) + ")")
                    + ". Try another recruitment.curve, give recruitment.b, or use F0.1 or an Fx%.");
            return;
        }
        if (at.rate == at.end()) {
            found.warnings.add(
                    at.rate == at.crash
                            ? "Fmsy is Fcrash: yield rises until the stock collapses, so Fmsy leaves no margin. Use a lower rate, such as long.Fmsy."
                            : "Fmsy is at reference_points.most_f: yield still rises there, so it is a bound and not an estimate.");
        }
        double largest = Arrays.stream(curve.ssb()).max().orElseThrow();
        if (at.ssb(at.rate) > largest) {
            found.warnings.add("Bmsy (" + Text.number(at.ssb(at.rate))
                    + ") is above every SSB that the curve was fitted to (at most " + Text.number(largest)
                    + "), so MSY is an extrapolation.");
        }
        Table table = Table.of("yield-curve", "F", "catch", "SSB");
        double reach = Math.min(mostF, Math.min(1.05 * at.end(), 5 * at.rate));
        IntStream.rangeClosed(0, 200)
                .mapToDouble(i -> reach * i / 200)
                .forEach(f -> table.add(f, at.catchAt(f), at.ssb(f)));
        found.tables.add(table);
    }
}
