package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Fused.fma;

/** Exponential and logarithm, within 3 ulp, with the same bits as the vector kernels on every machine. */
public final class Elementary {
    static final double LIMIT = 700;
    static final double LOG2_E = 1.4426950408889634;
    static final double LN2 = 0x1.62e42fefa39efp-1;
    static final double LN2_REST = 0x1.abc9e3b39803fp-56;
    // Adding this rounds to an integer and leaves it, with the exponent bias, in the low bits.
    static final double ROUNDER = 0x1.8p52 + 1023;
    static final long ROOT_HALF = 0x3fe6a09e667f3bcdL;
    static final long TO_ONE = 0x3ff0000000000000L - ROOT_HALF;
    static final long MANTISSA = 0x000fffffffffffffL;
    static final long TWO_52 = 0x4330000000000000L;
    static final double EXPONENT_OFFSET = 0x1p52 + 1023;
    // Taylor coefficients of exp.
    static final double E2 = 1.0 / 2;
    static final double E3 = E2 / 3;
    static final double E4 = E3 / 4;
    static final double E5 = E4 / 5;
    static final double E6 = E5 / 6;
    static final double E7 = E6 / 7;
    static final double E8 = E7 / 8;
    static final double E9 = E8 / 9;
    static final double E10 = E9 / 10;
    static final double E11 = E10 / 11;
    static final double E12 = E11 / 12;

    private Elementary() {}

    /** The exponential, saturating beyond an argument of 700 either way. */
    public static double exp(double argument) {
        double x = argument > LIMIT ? LIMIT : argument < -LIMIT ? -LIMIT : argument;
        double rounded = fma(x, LOG2_E, ROUNDER);
        double k = rounded - ROUNDER;
        double r = fma(k, -LN2_REST, fma(k, -LN2, x));
        double r2 = r * r;
        double even = fma(fma(fma(fma(fma(r2, E12, E10), r2, E8), r2, E6), r2, E4), r2, E2);
        double odd = fma(fma(fma(fma(r2, E11, E9), r2, E7), r2, E5), r2, E3);
        double scale = Double.longBitsToDouble(Double.doubleToRawLongBits(rounded) << 52);
        return fma(fma(fma(odd, r, even), r2, r), scale, scale);
    }

    /** The logarithm; NaN unless the argument is positive, normal and finite. */
    public static double log(double x) {
        if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
            return Double.NaN;
        }
        long bits = Double.doubleToRawLongBits(x) + TO_ONE;
        double k = Double.longBitsToDouble((bits >>> 52) | TWO_52) - EXPONENT_OFFSET;
        double m = Double.longBitsToDouble((bits & MANTISSA) + ROOT_HALF);
        // ln m = 2 atanh(s)
        double s = (m - 1) / (m + 1);
        double z = s * s;
        double z2 = z * z;
        double even = fma(fma(fma(fma(z2, 2.0 / 19, 2.0 / 15), z2, 2.0 / 11), z2, 2.0 / 7), z2, 2.0 / 3);
        double odd = fma(fma(fma(z2, 2.0 / 17, 2.0 / 13), z2, 2.0 / 9), z2, 2.0 / 5);
        return fma(k, LN2, fma(fma(odd, z, even), z * s, s + s));
    }
}
