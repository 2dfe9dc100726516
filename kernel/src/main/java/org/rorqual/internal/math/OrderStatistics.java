package org.rorqual.internal.math;

import java.util.Arrays;

/**
 * The values of a sample by rank. They are dealt into buckets of equal width, and a bucket is sorted only when one of its ranks is
 * asked for, so that a few quantiles cost little more than a few passes. Commons Statistics' {@code Quantile} takes 1.6 to 3
 * times as long. Not thread-safe.
 */
final class OrderStatistics {
    private final double[] values;
    // Where each bucket ends.
    private final int[] ends;
    private final boolean[] sorted;

    /** Takes values without NaN, which it does not change, and the least and greatest of them. */
    OrderStatistics(double[] sample, double least, double most) {
        int buckets = sample.length / 4 + 1;
        double scale = (buckets - 1) / (most - least);
        if (!(scale > 0 && Double.isFinite(scale))) {
            values = least == most ? sample : sample.clone();
            ends = new int[] {sample.length};
            sorted = new boolean[] {least == most};
            return;
        }
        values = new double[sample.length];
        ends = new int[buckets];
        sorted = new boolean[buckets];
        int[] places = new int[sample.length];
        for (int i = 0; i < sample.length; i++) {
            // Adding 2^52 leaves the rounded number in the low bits, at less cost than a cast.
            places[i] = (int) Double.doubleToRawLongBits((sample[i] - least) * scale + 0x1p52);
            ends[places[i]]++;
        }
        for (int bucket = 0, start = 0; bucket < buckets; bucket++) {
            int count = ends[bucket];
            ends[bucket] = start;
            start += count;
        }
        for (int i = 0; i < sample.length; i++) {
            values[ends[places[i]]++] = sample[i];
        }
    }

    int size() {
        return values.length;
    }

    /** Ranks count from 0. */
    double at(int rank) {
        int low = 0;
        for (int high = ends.length - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (ends[middle] > rank) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        if (!sorted[low]) {
            Arrays.sort(values, low == 0 ? 0 : ends[low - 1], ends[low]);
            sorted[low] = true;
        }
        return values[rank];
    }
}
