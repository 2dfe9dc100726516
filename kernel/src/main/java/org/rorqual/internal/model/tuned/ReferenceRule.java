package org.rorqual.internal.model.tuned;

import java.util.Arrays;
import org.rorqual.internal.math.Largest;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.stock.Span;

/**
 * A last year's F that is the fixed point of a rule G over some reference years:
 *
 * <pre>
 * untuned: F[a] = mean of F[y, a]
 * update:  F[a] = f s[a] / max s,   s[a] = mean of F[y, a] / max F[y]
 * </pre>
 *
 * It is iterated until it is nearly stable, and finished by Newton's method in ln F. With J the Jacobian of ln G, a derivative
 * b for ln F then becomes {@code (I - J')^-1 b} for ln G.
 */
final class ReferenceRule {
    private static final int MOST_ROUNDS = 2000;
    private static final double NEAR = 1e-3;
    // Catches can be such that each round lowers F, and the stock grows without end.
    private static final double LEAST_F = 1e-7;

    private final Stock stock;
    private final Span years;
    private final boolean scaled;
    private final int size;
    private final Largest[] ofYear;
    private final Largest ofMeans;
    private final double[] bySelectivity;
    private final double[] gap;
    // By age: the row of I - J, which ends as that of its inverse, and the derivatives of ln G for the ln ratios.
    private final double[][] inverse;
    private final double[][] byLogRatio;
    private double largest;

    /** Takes whether the rule is the update. */
    ReferenceRule(Stock stock, Span years, boolean scaled) {
        this.stock = stock;
        this.years = years;
        this.scaled = scaled;
        size = stock.ages - 1;
        ofYear = stock.newMaxima(stock.last + 1);
        ofMeans = stock.newMaxima(1)[0];
        bySelectivity = new double[stock.ages];
        gap = new double[size];
        inverse = new double[size][size];
        byLogRatio = new double[size][stock.last + 1];
    }

    /** Leaves the stock at the fixed point; returns false if there is none. Takes ln f, or for the untuned rule 0. */
    boolean solve(double logScale, Kernels kernels) {
        Arrays.fill(stock.logF, scaled ? logScale : -0.5);
        for (int round = 0; round < MOST_ROUNDS; round++) {
            stock.forward(kernels);
            double distance = measureGaps(logScale);
            if (!(distance < 100) || (!scaled && stock.largestF(ofYear[stock.last], stock.last, size) < LEAST_F)) {
                return false;
            }
            if (distance < NEAR) {
                differentiate(kernels);
            }
            if (isStable()) {
                return true;
            }
            for (int a = 0; a < size; a++) {
                double step = distance < NEAR ? 0 : gap[a];
                for (int b = 0; distance < NEAR && b < size; b++) {
                    step += inverse[a][b] * gap[b];
                }
                stock.logF[a] += Math.max(-1, Math.min(1, step));
            }
        }
        return false;
    }

    /** F comes from ln(1 + F), so a small one has few digits. */
    private boolean isStable() {
        for (int a = 0; a < size; a++) {
            if (Math.abs(gap[a]) > 1e-13 + 1e-15 / stock.f(a, stock.last)) {
                return false;
            }
        }
        return true;
    }

    /** Fills {@code ln G - ln F}, and returns the largest. */
    private double measureGaps(double logScale) {
        double[] means = ofMeans.values;
        Arrays.fill(means, 0);
        for (int y = years.first(); y <= years.last(); y++) {
            double unit = years.count() * (scaled ? stock.largestF(ofYear[y], y, size) : 1);
            for (int a = 0; a <= size; a++) {
                means[a] += stock.f(a, y) / unit;
            }
        }
        largest = scaled ? ofMeans.of(0, size) : 1;
        double distance = 0;
        for (int a = 0; a < size; a++) {
            gap[a] = logScale + Elementary.log(means[a] / largest) - stock.logF[a];
            distance = Math.max(distance, Math.abs(gap[a]));
        }
        return distance;
    }

    private void differentiate(Kernels kernels) {
        for (int a = 0; a < size; a++) {
            for (int b = 0; b <= size; b++) {
                bySelectivity[b] = (a == b ? 1 / ofMeans.values[a] : 0) - (scaled ? ofMeans.slopes[b] / largest : 0);
            }
            stock.clear();
            for (int y = years.first(); y <= years.last(); y++) {
                double most = scaled ? stock.largestF(ofYear[y], y, size) : 1;
                double byMost = 0;
                for (int b = 0; b <= size; b++) {
                    stock.rows[b].byF()[y] += bySelectivity[b] / (years.count() * most);
                    byMost -= bySelectivity[b] * stock.f(b, y) / (years.count() * most * most);
                }
                stock.addByLargestF(ofYear[y], y, size, scaled ? byMost : 0);
            }
            stock.backward(kernels);
            System.arraycopy(stock.byLogRatio, 0, byLogRatio[a], 0, stock.last + 1);
            for (int b = 0; b < size; b++) {
                inverse[a][b] = (a == b ? 1 : 0) - stock.byLogF[b];
            }
        }
        invert();
    }

    /** Gauss-Jordan in place. The rule is a contraction, so the diagonal serves for the pivots. */
    private void invert() {
        for (int k = 0; k < size; k++) {
            double pivot = inverse[k][k];
            inverse[k][k] = 1;
            for (int j = 0; j < size; j++) {
                inverse[k][j] /= pivot;
            }
            for (int i = 0; i < size; i++) {
                double factor = i == k ? 0 : inverse[i][k];
                inverse[i][k] -= factor;
                for (int j = 0; j < size; j++) {
                    inverse[i][j] -= factor * inverse[k][j];
                }
            }
        }
    }

    /** After the stock's backward pass, adds what passes through the rule to its ratios' derivatives, and returns that for ln f. */
    double backward() {
        double byScale = 0;
        for (int a = 0; a < size; a++) {
            double byRule = 0;
            for (int b = 0; b < size; b++) {
                byRule += inverse[b][a] * stock.byLogF[b];
            }
            byScale += byRule;
            for (int y = 0; y <= stock.last; y++) {
                stock.byLogRatio[y] += byRule * byLogRatio[a][y];
            }
        }
        return byScale;
    }
}
