package org.rorqual.internal.fishery;

/**
 * The rates of fishing that one recruit's lifetime yield and spawning biomass mark, under some selectivity. Allocates nothing.
 *
 * <pre>
 * Fmax: YPR' = 0          F0.1: YPR' = YPR'(0) / 10
 * Fx%:  SPR = x% SPR(0)   Fmed: SPR = 1 / median of recruits per SSB
 * </pre>
 *
 * Each is a root, and the implicit function theorem gives its derivatives. One that does not exist is NaN.
 */
public final class ReferenceRates {
    private static final double MOST = 20;

    private final PerRecruit perRecruit;
    private final double[] selectivity;
    private final double[] bySelectivity;
    // The last root, and its equation.
    private double rate;
    private boolean ofYield;
    private double share;

    /** Keeps the selectivity, which its owner may change between calls. */
    public ReferenceRates(LifeHistory life, double[] selectivity) {
        perRecruit = new PerRecruit(life);
        this.selectivity = selectivity;
        bySelectivity = new double[selectivity.length];
    }

    void scaleM(double scale) {
        perRecruit.mScale = scale;
    }

    /** The derivative of SPR for the scale of M. */
    public double spawnersByMScale(double f) {
        perRecruit.at(f, selectivity, PerRecruit.M_SCALE, false);
        return perRecruit.byOther;
    }

    /** YPR. */
    public double landed(double f) {
        return perRecruit.at(f, selectivity, PerRecruit.NONE, true);
    }

    /** SPR. */
    public double spawners(double f) {
        return perRecruit.at(f, selectivity, PerRecruit.NONE, false);
    }

    public double spawnersSlope(double f) {
        spawners(f);
        return perRecruit.slope;
    }

    /** The first F at which the slope of YPR is a share of that at 0. */
    public double ofYieldSlope(double ofFirstSlope) {
        ofYield = true;
        share = ofFirstSlope;
        return root(0);
    }

    /** The F at which SPR is a share of that at 0, plus a level. */
    public double ofSpawners(double ofUnfished, double level) {
        ofYield = false;
        share = ofUnfished;
        return root(level);
    }

    /** By age, the derivatives of the rate that was just solved for, times a weight. The array is reused. */
    public double[] bySelectivity(double weight) {
        double byGap = byGap(weight);
        for (int a = 0; a < selectivity.length; a++) {
            bySelectivity[a] = byGap * gapSlope(a);
        }
        return bySelectivity;
    }

    /** Likewise for the scale of M. */
    double byMScale(double weight) {
        height(rate, PerRecruit.NONE);
        return byGap(weight) * gapSlope(PerRecruit.M_SCALE);
    }

    private double byGap(double weight) {
        return exists() ? -weight / slope() : Double.NaN;
    }

    private double gapSlope(int varied) {
        height(rate, varied);
        double own = byOther();
        height(0, varied);
        return own - share * byOther();
    }

    /** The slope of the yield, or the spawners. Both fall with F. */
    private double height(double f, int varied) {
        perRecruit.at(f, selectivity, varied, ofYield);
        return ofYield ? perRecruit.slope : perRecruit.value;
    }

    /** The derivative of the last height. */
    private double slope() {
        return ofYield ? perRecruit.curvature : perRecruit.slope;
    }

    private double byOther() {
        return ofYield ? perRecruit.slopeByOther : perRecruit.byOther;
    }

    private double root(double level) {
        double height = height(0, PerRecruit.NONE);
        double target = share * height + level;
        double low = 0;
        double high = MOST;
        double step = 1;
        rate = 0;
        for (int i = 0; i < 100 && Math.abs(step) > 1e-9 * rate; i++) {
            low = height > target ? rate : low;
            high = height > target ? high : rate;
            double next = rate - (height - target) / slope();
            step = (next >= low && next <= high ? next : Math.min(2 * low + 0.1, (low + high) / 2)) - rate;
            rate += step;
            height = height(rate, PerRecruit.NONE);
        }
        return exists() ? rate : Double.NaN;
    }

    private boolean exists() {
        return rate > 0 && rate < 0.99 * MOST;
    }
}
