package org.rorqual.internal.model.tuned;

/**
 * The largest of some numbers that are not negative, with its derivatives. An optimum can lie where two are equal, so that
 * corner is rounded over a few millionths of their size.
 */
final class Largest {
    private static final double WIDTH = 2e-6;

    /** The numbers, which the caller fills. */
    final double[] values;

    final double[] slopes;

    Largest(int size) {
        values = new double[size];
        slopes = new double[size];
    }

    /** Over the numbers from {@code first} to {@code last}. */
    double of(int first, int last) {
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

    /** The largest F of a year, up to an age. */
    double ofYear(Stock stock, int year, int lastAge) {
        for (int a = 0; a <= lastAge; a++) {
            values[a] = stock.f(a, year);
        }
        return of(0, lastAge);
    }

    /** Straight after that, hands a derivative for it back to the stock. */
    void handBack(Stock stock, int year, int lastAge, double byLargest) {
        for (int a = 0; a <= lastAge; a++) {
            stock.rows[a].byF()[year] += byLargest * slopes[a];
        }
    }
}
