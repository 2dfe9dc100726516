package org.rorqual.internal.math;

import org.rorqual.internal.simd.Elementary;

/**
 * The largest of some numbers that are not negative, with its derivatives. An optimum can lie where two are equal, so that
 * corner is rounded over a few millionths of their size. Eased at numbers u, whose largest is L with elasticities w, it is
 * {@code L (sum w (v / u)^p)^(1 / p)}: the same value and slopes, with a gentle curvature.
 */
public final class Largest {
    private static final double WIDTH = 2e-6;

    /** The eased form rises as much as the corner does once two numbers differ by about 4 / p in their logs. */
    private static final double POWER = 6;

    /** The numbers, which the caller fills. */
    public final double[] values;

    public final double[] slopes;

    // u and L w, while it is eased.
    private final double[] anchors;
    private final double[] parts;
    private boolean eased;

    public Largest(int size) {
        anchors = new double[size];
        parts = new double[size];
        values = new double[size];
        slopes = new double[size];
    }

    /** Over the numbers from {@code first} to {@code last}. */
    public double of(int first, int last) {
        if (eased) {
            return easedOf(first, last);
        }
        double largest = values[first];
        slopes[first] = 1;
        for (int i = first + 1; i <= last; i++) {
            double width = WIDTH * (largest + values[i]) / 2;
            double gap = values[i] - largest;
            double share = gap >= width ? 1 : gap <= -width ? 0 : (1 + gap / width) / 2;
            // As the width moves with the numbers, the rounded part has a slope of its own for both.
            double widening = WIDTH / 2 * share * (1 - share);
            largest = share == 1 ? values[i] : largest + width * share * share;
            for (int j = first; share > 0 && j < i; j++) {
                slopes[j] *= 1 - share + widening;
            }
            slopes[i] = share + widening;
        }
        return largest;
    }

    /** At the numbers that it last had, if several of them share the largest. */
    public void ease() {
        int tied = 0;
        for (int i = 0; i < values.length; i++) {
            anchors[i] = values[i];
            parts[i] = slopes[i] * values[i];
            tied += parts[i] > 0 ? 1 : 0;
        }
        eased = tied > 1;
    }

    public void sharpen() {
        eased = false;
    }

    private double easedOf(int first, int last) {
        double whole = 0;
        double sum = 0;
        for (int i = first; i <= last; i++) {
            slopes[i] = parts[i] > 0 ? parts[i] * Elementary.exp(POWER * Elementary.log(values[i] / anchors[i])) : 0;
            whole += parts[i];
            sum += slopes[i];
        }
        double largest = whole * Elementary.exp(Elementary.log(sum / whole) / POWER);
        for (int i = first; i <= last; i++) {
            slopes[i] *= parts[i] > 0 ? largest / (sum * values[i]) : 0;
        }
        return largest;
    }
}
