package org.rorqual.internal.simd;

/**
 * For a of 0 or more, {@code Phi(-a) exp(a^2 / 2)} is t times a polynomial in {@code t = 4 / (4 + a)}, within 1e-7 of itself.
 * The polynomial interpolates it at the ten Chebyshev points of 0 to 1.
 */
final class NormalTail {
    static final double SCALE = 4;
    static final double T0 = 0.09973556103636631;
    static final double T1 = 0.09973739676776285;
    static final double T2 = 0.09343951472415413;
    static final double T3 = 0.08188963163295326;
    static final double T4 = 0.057446258837561916;
    static final double T5 = 0.06827399421576566;
    static final double T6 = -0.03974686106867298;
    static final double T7 = 0.10379885546452355;
    static final double T8 = -0.08538922893075293;
    static final double T9 = 0.020814888195928905;

    private NormalTail() {}
}
