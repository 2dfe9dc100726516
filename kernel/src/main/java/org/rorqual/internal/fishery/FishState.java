package org.rorqual.internal.fishery;

/** A fish stock at the end of a year: all that a projection starts from. It is filled in place. */
public final class FishState {
    /** By age in the next year. The first age has 0, unless its recruits are known. */
    public final double[] survivors;

    public final double[] selectivity;

    /** Of the last year, and then of each before it. */
    public final double[] ssb;

    /** By age, the SD of the log of the numbers that reach it about those that F and M leave. */
    public final double[] survivalSd;

    /** Whether the survivors are estimates that hold that error already. */
    public boolean surveyed;

    /** What multiplies the biology's M. */
    public double mScale = 1;

    public int lastYear;
    public double lastRecruits;

    /** In weight. */
    public double lastCatch;

    /** Takes how many years of SSB the lags reach back. */
    public FishState(int ages, int memory) {
        survivors = new double[ages];
        selectivity = new double[ages];
        ssb = new double[memory];
        survivalSd = new double[ages];
    }

    public void copy(FishState other) {
        System.arraycopy(other.survivors, 0, survivors, 0, survivors.length);
        System.arraycopy(other.selectivity, 0, selectivity, 0, selectivity.length);
        System.arraycopy(other.ssb, 0, ssb, 0, ssb.length);
        System.arraycopy(other.survivalSd, 0, survivalSd, 0, survivalSd.length);
        surveyed = other.surveyed;
        mScale = other.mScale;
        lastYear = other.lastYear;
        lastRecruits = other.lastRecruits;
        lastCatch = other.lastCatch;
    }

    public boolean isFinite() {
        double sum = lastRecruits + lastCatch + ssb[0] + mScale;
        for (int a = 0; a < survivors.length; a++) {
            sum += survivors[a] + selectivity[a];
        }
        return Double.isFinite(sum);
    }

    /** Multiplies its numbers and spawners. */
    public void scale(double factor) {
        for (int a = 0; a < survivors.length; a++) {
            survivors[a] *= factor;
        }
        for (int back = 0; back < ssb.length; back++) {
            ssb[back] *= factor;
        }
        lastRecruits *= factor;
    }
}
