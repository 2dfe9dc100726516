package org.rorqual.internal.fishery;

import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.rorqual.internal.math.Extremum;

/**
 * Deterministic MSY. The yield at equilibrium is {@code SSB YPR / SPR}, and the stock dies out from {@code Fcrash}, where
 * {@code a SPR = 1}. A value that does not exist is NaN.
 */
public final class Equilibrium {
    private static final double HIGHEST_CRASH = 1000;

    public final double crash;
    public final double rate;

    public final ReferenceRates perRecruit;

    private final StockRecruit curve;
    private final double mostF;
    private final boolean exists;

    public Equilibrium(LifeHistory life, double[] selectivity, StockRecruit curve, double mostF) {
        this.curve = curve;
        this.mostF = mostF;
        perRecruit = new ReferenceRates(life, selectivity);

        exists = !isStraight() && !(curve.curve() != Curve.MEAN && gain(0) <= 1);
        crash = !exists() || curve.curve() == Curve.MEAN || gain(HIGHEST_CRASH) > 1
                ? Double.NaN
                : new BrentSolver(1e-14, 1e-14, 0).solve(1000, f -> gain(f) - 1, 0, HIGHEST_CRASH);
        rate = exists() ? Extremum.least(f -> -catchAt(f), 0, end(), 200) : Double.NaN;
    }

    /** Whether nothing limits the stock. */
    public boolean isStraight() {
        return curve.curve() != Curve.MEAN
                && curve.curve() != Curve.HOCKEY_STICK
                && curve.bound() == StockRecruit.Bound.LOWER;
    }

    /** Whether the curve supports an MSY. */
    public boolean exists() {
        return exists;
    }

    /** The highest rate that is searched. */
    public double end() {
        return crash < mostF ? crash : mostF;
    }

    /** {@code a SPR}. */
    public double gain(double f) {
        return curve.a() * perRecruit.spawners(f);
    }

    /** The hockey stick keeps its breakpoint at Fcrash itself. */
    public double ssb(double f) {
        if (!exists()) {
            return Double.NaN;
        }
        double gain = curve.curve() == Curve.MEAN ? gain(f) : Math.max(1, gain(f));
        return f > crash ? 0 : curve.curve().equilibrium(curve.b(), gain);
    }

    public double catchAt(double f) {
        return curve.recruits(ssb(f)) * perRecruit.landed(f);
    }
}
