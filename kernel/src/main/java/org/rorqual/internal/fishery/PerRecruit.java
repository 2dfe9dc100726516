package org.rorqual.internal.fishery;

import org.rorqual.internal.simd.Elementary;

/**
 * The lifetime yield or spawning biomass V of one recruit, with {@code F[a] = f s[a]}. From the oldest age down, and with u what one
 * fish gives in its year:
 *
 * <pre>
 * V[a] = u[a] + exp(-Z[a]) V[a + 1]
 * </pre>
 *
 * A plus group is its own next age. The same recursion carries the derivatives for f and for one other variable: the selectivity of
 * one age, or the scale of M.
 */
final class PerRecruit {
    /** In place of an age: no other variable, and the scale of M. */
    static final int NONE = -1;

    static final int M_SCALE = -2;

    double mScale = 1;

    double value;
    double slope;
    double curvature;
    double byOther;
    double slopeByOther;

    private final LifeHistory life;
    // u, and its derivatives for the age's F and M.
    private double u;
    private double uF;
    private double uM;
    private double uFF;
    private double uFM;

    PerRecruit(LifeHistory life) {
        this.life = life;
    }

    /** Computes the yield, or else the spawners, and returns it. */
    double at(double f, double[] selectivity, int other, boolean ofYield) {
        value = 0;
        slope = 0;
        curvature = 0;
        byOther = 0;
        slopeByOther = 0;
        for (int a = selectivity.length - 1; a >= 0; a--) {
            double s = selectivity[a];
            double m = mScale * life.m()[a];
            double survival = Elementary.exp(-f * s - m);
            if (!ofYield) {
                spawning(a, f * s, m);
            } else if (life.baranov()) {
                baranov(life.yieldWeight(a), f * s, m, survival);
            } else {
                pope(life.yieldWeight(a), f * s, m);
            }
            double sOther = a == other ? 1 : 0;
            double mOther = other == M_SCALE ? life.m()[a] : 0;
            double zOther = f * sOther + mOther;

            boolean plus = a == selectivity.length - 1 && life.plusGroup();
            double stay = plus ? 1 / CatchEquation.dying(f * s + m, survival) : 1;
            double own = stay * (u + survival * value);
            double next = plus ? own : value;
            double ownSlope = stay * (s * uF + survival * (slope - s * next));
            double nextSlope = plus ? ownSlope : slope;
            double ownByOther = stay * (f * sOther * uF + mOther * uM + survival * (byOther - zOther * next));
            double nextByOther = plus ? ownByOther : byOther;
            curvature = stay * (s * s * uFF + survival * (curvature - 2 * s * nextSlope + s * s * next));
            slopeByOther = stay
                    * (sOther * uF
                            + s * (f * sOther * uFF + mOther * uFM)
                            + survival
                                    * (slopeByOther
                                            - s * nextByOther
                                            - zOther * nextSlope
                                            + (s * zOther - sOther) * next));
            value = own;
            slope = ownSlope;
            byOther = ownByOther;
        }
        return value;
    }

    /** {@code u = w m exp(-pf F - pm M)}. */
    private void spawning(int age, double f, double m) {
        double fBefore = life.fBefore()[age];
        double mBefore = life.mBefore()[age];
        u = life.weight()[age] * life.maturity()[age] * Elementary.exp(-fBefore * f - mBefore * m);
        uF = -fBefore * u;
        uM = -mBefore * u;
        uFF = -fBefore * uF;
        uFM = -mBefore * uF;
    }

    /** {@code u = v F h}, with {@code h = (1 - exp(-Z)) / Z}. */
    private void baranov(double weight, double f, double m, double survival) {
        double perZ = 1 / (f + m);
        double h = weight * CatchEquation.dying(f + m, survival) * perZ;
        double hZ = (weight * survival - h) * perZ;
        double hZZ = (-weight * survival - 2 * hZ) * perZ;
        u = f * h;
        uM = f * hZ;
        uF = h + uM;
        uFM = hZ + f * hZZ;
        uFF = hZ + uFM;
    }

    /** {@code u = v (1 - exp(-F)) exp(-M / 2)}. */
    private void pope(double weight, double f, double m) {
        double midYear = weight * Elementary.exp(-m / 2);
        double spared = Elementary.exp(-f);
        u = midYear * CatchEquation.dying(f, spared);
        uF = midYear * spared;
        uM = -u / 2;
        uFF = -uF;
        uFM = -uF / 2;
    }
}
