package org.rorqual.internal.model.vpa.hessian;

import java.util.Arrays;
import org.rorqual.internal.simd.Lanes;

/** The sparse gradient of one intermediate result: a dense band over cohorts, and a few other parameters. */
public final class GradientRow {
    double[] band = {};
    public int[] indices = {};
    public double[] others = {};
    private boolean[] listed = {};
    int from;
    int to;
    public int count;

    public GradientRow allocate(int parameters) {
        band = new double[parameters + Lanes.BLOCK];
        indices = new int[parameters];
        others = new double[parameters];
        listed = new boolean[parameters];
        return this;
    }

    public GradientRow clear() {
        Arrays.fill(band, from, to, 0);
        for (int i = 0; i < count; i++) {
            others[indices[i]] = 0;
            listed[indices[i]] = false;
        }
        from = 0;
        to = 0;
        count = 0;
        return this;
    }

    /** Widens the band to cover these cohort parameters. */
    void cover(int first, int end) {
        if (first < end) {
            from = from == to ? first : Math.min(from, first);
            to = Math.max(to, end);
        }
    }

    /** Adds to the derivative for a parameter that is no cohort's. */
    public GradientRow add(int index, double value) {
        if (!listed[index]) {
            listed[index] = true;
            indices[count++] = index;
        }
        others[index] += value;
        return this;
    }

    public GradientRow add(double factor, GradientRow row) {
        cover(row.from, row.to);
        for (int i = row.from; i < row.to; i++) {
            band[i] += factor * row.band[i];
        }
        for (int i = 0; i < row.count; i++) {
            add(row.indices[i], factor * row.others[row.indices[i]]);
        }
        return this;
    }

    public GradientRow scale(double factor) {
        for (int i = from; i < to; i++) {
            band[i] *= factor;
        }
        for (int i = 0; i < count; i++) {
            others[indices[i]] *= factor;
        }
        return this;
    }

    public void addTo(double factor, double[] gradient) {
        for (int i = from; i < to; i++) {
            gradient[i] += factor * band[i];
        }
        for (int i = 0; i < count; i++) {
            gradient[indices[i]] += factor * others[indices[i]];
        }
    }
}
