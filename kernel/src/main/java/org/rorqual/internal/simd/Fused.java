package org.rorqual.internal.simd;

/** Fused multiply-add with the same bits on every machine. Without the instruction, the JDK's own is a thousand times slower. */
final class Fused {
    static final boolean IN_HARDWARE = !JvmOptions.value("UseFMA").equals("false");
    private static final double SPLITTER = 0x1p27 + 1;

    private Fused() {}

    static double fma(double a, double b, double c) {
        return IN_HARDWARE ? Math.fma(a, b, c) : emulated(a, b, c);
    }

    /** Boldo and Melquiond's (2008) algorithm: exact product and sums, with the small parts rounded to odd. */
    static double emulated(double a, double b, double c) {
        double product = a * b;
        if (!(Math.abs(product) > 1e-280 && Math.abs(a) + Math.abs(b) + Math.abs(c) + Math.abs(product) < 1e290)) {
            return a == 0 || b == 0 ? product + c : Math.fma(a, b, c);
        }
        double aHigh = high(a);
        double bHigh = high(b);
        double productError =
                (a - aHigh) * (b - bHigh) - (product - aHigh * bHigh - (a - aHigh) * bHigh - aHigh * (b - bHigh));
        double sum = c + product;
        double sumError = error(c, product, sum);
        double small = sumError + productError;
        double rest = error(sumError, productError, small);
        if (rest != 0 && (Double.doubleToRawLongBits(small) & 1) == 0) {
            small = rest > 0 ? Math.nextUp(small) : Math.nextDown(small);
        }
        return sum + small;
    }

    private static double high(double x) {
        double scaled = SPLITTER * x;
        return scaled - (scaled - x);
    }

    private static double error(double x, double y, double sum) {
        double part = sum - x;
        return (x - (sum - part)) + (y - part);
    }
}
