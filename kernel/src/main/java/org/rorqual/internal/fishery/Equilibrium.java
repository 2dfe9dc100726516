package org.rorqual.internal.fishery;

import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.rorqual.internal.math.Extremum;
import org.rorqual.internal.model.Text;

/**
 * Deterministic MSY. The yield at equilibrium is {@code SSB YPR / SPR}, and the stock dies out from {@code Fcrash}, where
 * {@code a SPR = 1}. A value that does not exist is NaN.
 */
public final class Equilibrium {
    private static final double HIGHEST_CRASH = 1000;

    public final double crash;
    public final double rate;

    /** Why the curve supports no MSY, or an empty string. */
    public final String objection;

    public final ReferenceRates perRecruit;

    private final StockRecruit curve;
    private final double mostF;

    public Equilibrium(LifeHistory life, double[] selectivity, StockRecruit curve, double mostF) {
        this.curve = curve;
        this.mostF = mostF;
        perRecruit = new ReferenceRates(life, selectivity);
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

    /** The highest rate that is searched. */
    public double end() {
        return crash < mostF ? crash : mostF;
    }

    private double gain(double f) {
        return curve.a() * perRecruit.spawners(f);
    }

    /** The hockey stick keeps its breakpoint at Fcrash itself. */
    public double ssb(double f) {
        if (!objection.isEmpty()) {
            return Double.NaN;
        }
        double gain = curve.curve() == Curve.MEAN ? gain(f) : Math.max(1, gain(f));
        return f > crash ? 0 : curve.curve().equilibrium(curve.b(), gain);
    }

    public double catchAt(double f) {
        return curve.recruits(ssb(f)) * perRecruit.landed(f);
    }
}
