package org.rorqual.internal.future.fish;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.rorqual.internal.future.Groundwork;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;

/**
 * Deterministic MSY. The yield at equilibrium is {@code SSB YPR / SPR}, and the stock dies out from {@code Fcrash}, where
 * {@code a SPR = 1}. A value that does not exist is NaN.
 */
final class Equilibrium {
    private static final double HIGHEST_CRASH = 1000;

    final double crash;
    final double rate;

    /** Why the curve supports no MSY, or an empty string. */
    final String objection;

    private final StockRecruit curve;
    private final PerRecruit perRecruit;
    private final double[] selectivity;
    private final double mostF;

    Equilibrium(LifeHistory life, double[] selectivity, StockRecruit curve, double mostF) {
        this.curve = curve;
        this.selectivity = selectivity;
        this.mostF = mostF;
        perRecruit = new PerRecruit(life);
        objection = objection();
        crash = !objection.isEmpty() || curve.curve() == Curve.MEAN || gain(HIGHEST_CRASH) > 1
                ? Double.NaN
                : new BrentSolver(1e-14, 1e-14, 0).solve(1000, f -> gain(f) - 1, 0, HIGHEST_CRASH);
        rate = objection.isEmpty() ? Extremum.least(f -> -catchAt(f), 0, end(), 200) : Double.NaN;
    }

    private String objection() {
        if (curve.curve() != Curve.MEAN
                && curve.curve() != Curve.HOCKEY_STICK
                && curve.bound() == StockRecruit.Bound.LOWER) {
            return "the " + curve.curve().word
                    + " curve is a straight line through these data, so that nothing limits the stock";
        }
        return curve.curve() != Curve.MEAN && gain(0) <= 1
                ? "even without fishing the stock does not replace itself (a times SPR0 is " + Text.number(gain(0))
                        + ")"
                : "";
    }

    private double end() {
        return crash < mostF ? crash : mostF;
    }

    double spawnersPerRecruit(double f) {
        perRecruit.at(f, selectivity, -1, false);
        return perRecruit.spawners.value();
    }

    double yieldPerRecruit(double f) {
        perRecruit.at(f, selectivity, -1, true);
        return perRecruit.landed.value();
    }

    private double gain(double f) {
        return curve.a() * spawnersPerRecruit(f);
    }

    /** The hockey stick keeps its breakpoint at Fcrash itself. */
    double ssb(double f) {
        if (!objection.isEmpty()) {
            return Double.NaN;
        }
        double gain = curve.curve() == Curve.MEAN ? gain(f) : Math.max(1, gain(f));
        return f > crash ? 0 : curve.curve().equilibrium(curve.b(), gain);
    }

    double catchAt(double f) {
        return curve.recruits(ssb(f)) * yieldPerRecruit(f);
    }

    void report(Groundwork found) {
        found.put("Fmsy", rate);
        found.put("MSY", objection.isEmpty() ? catchAt(rate) : Double.NaN);
        found.put("Bmsy", ssb(rate));
        found.put("B0", ssb(0));
        found.put("Fcrash", crash);
        if (!objection.isEmpty()) {
            found.warnings.add("MSY and its reference points are withheld: " + objection
                    + ". Try another recruitment.curve, give recruitment.b, or use F0.1 or an Fx%.");
            return;
        }
        if (rate == end()) {
            found.warnings.add(
                    rate == crash
                            ? "Fmsy is Fcrash: yield rises until the stock collapses, so Fmsy leaves no margin. Use a lower rate, such as long.Fmsy."
                            : "Fmsy is at reference_points.most_f: yield still rises there, so it is a bound and not an estimate.");
        }
        double largest = Arrays.stream(curve.ssb()).max().orElseThrow();
        if (ssb(rate) > largest) {
            found.warnings.add(
                    "Bmsy (" + Text.number(ssb(rate)) + ") is above every SSB that the curve was fitted to (at most "
                            + Text.number(largest) + "), so MSY is an extrapolation.");
        }
        Table table = Table.of("yield-curve", "F", "catch", "SSB");
        double reach = Math.min(mostF, Math.min(1.05 * end(), 5 * rate));
        IntStream.rangeClosed(0, 200).mapToDouble(i -> reach * i / 200).forEach(f -> table.add(f, catchAt(f), ssb(f)));
        found.tables.add(table);
    }
}
