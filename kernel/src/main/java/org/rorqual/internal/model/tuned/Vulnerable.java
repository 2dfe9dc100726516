package org.rorqual.internal.model.tuned;

import java.util.Arrays;
import java.util.Objects;
import org.rorqual.internal.math.Largest;
import org.rorqual.internal.model.tuned.TunedProblem.Index;
import org.rorqual.internal.model.tuned.TunedProblem.Selectivity;
import org.rorqual.internal.simd.Backcast.Row;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;

/**
 * What an index measures: {@code X[y] = sum over its ages of s unit T N}. T is {@code exp(-t Z)} at a time t, or the year's mean
 * {@code (1 - exp(-Z)) / Z}. A selectivity s that is not given is {@code F share}, over its largest in that year, or summed over
 * the years and then over its largest. Reads the {@link Stock}, and hands its derivatives back.
 */
final class Vulnerable {
    /** 0 in a year without a value. */
    final double[] logSum;

    private final Stock stock;
    private final Index index;
    private final int[] years;
    private final int first;
    private final int last;
    private final boolean carriesF;
    // The ages over which the largest selectivity is taken.
    private final int from;
    private final int to;
    // By year, and none for a given selectivity.
    private final Largest[] largest;
    private final double[] pooled;
    private final double[] byPooled;
    private final double[] absent;
    private final double[] sum;
    private final double[] bySum;
    // By age: s unit, T, the derivative of ln T for F, and the part of X.
    private final double[][] weight;
    private final double[][] surviving;
    private final double[][] logSlope;
    private final double[][] part;

    Vulnerable(Stock stock, Index index, int[] years, int width) {
        this.stock = stock;
        this.index = index;
        this.years = years;
        first = index.ages().first();
        last = index.ages().last();
        carriesF = stock.carriesF(index);
        from = index.selectivity() == Selectivity.FISHERY ? 0 : first;
        to = index.selectivity() == Selectivity.FISHERY ? stock.ages - 1 : last;
        largest = stock.newMaxima(index.selectivity() == Selectivity.GIVEN ? 0 : stock.last + 2);
        pooled = new double[stock.ages];
        byPooled = new double[stock.ages];
        absent = Lanes.ones(width);
        sum = new double[width];
        logSum = new double[width];
        bySum = new double[width];
        weight = new double[last + 1][width];
        surviving = new double[last + 1][width];
        logSlope = new double[last + 1][width];
        part = new double[last + 1][width];
        for (int a = first; a <= last; a++) {
            Arrays.fill(surviving[a], 1);
            Arrays.fill(logSlope[a], -Objects.requireNonNullElse(index.timing(), 0.0));
            for (int y : years) {
                weight[a][y] = index.unit()[a][y];
                absent[y] = 0;
            }
        }
    }

    void forward(Kernels kernels) {
        if (index.selectivity() != Selectivity.GIVEN) {
            select();
        }
        System.arraycopy(absent, 0, sum, 0, sum.length);
        for (int a = first; a <= last; a++) {
            survive(a, kernels);
            kernels.indexing.addPart(weight[a], surviving[a], stock.rows[a].n(), part[a], sum);
        }
        kernels.likelihood.log(sum, logSum, sum.length);
    }

    private void survive(int a, Kernels kernels) {
        Double timing = index.timing();
        if (timing != null && timing == 0) {
            return;
        }
        Row row = stock.rows[a];
        double time = timing == null ? 1 : timing;
        kernels.algebra.scale(-time, 0, row.m(), 0, surviving[a], sum.length);
        kernels.algebra.addScaled(-time, row.f(), 0, surviving[a], 0, sum.length);
        surviving[a][stock.last + 1] -= time * f(a, stock.last + 1);
        kernels.likelihood.exp(surviving[a], surviving[a], sum.length);
        for (int i = 0; timing == null && i < years.length; i++) {
            int y = years[i];
            double z = f(a, y) + row.m()[y];
            logSlope[a][y] = surviving[a][y] / (1 - surviving[a][y]) - 1 / z;
            surviving[a][y] = (1 - surviving[a][y]) / z;
        }
    }

    private double f(int age, int year) {
        return stock.f(age, carriesF ? fished(year) : year);
    }

    /** The year after the last takes the selectivity of the last. */
    private int fished(int year) {
        return Math.min(year, stock.last);
    }

    private double largestIn(int year) {
        for (int a = from; a <= to; a++) {
            largest[year].values[a] = index.selectivity() == Selectivity.POOLED
                    ? pooled[a]
                    : stock.f(a, fished(year)) * index.share()[a][year];
        }
        return largest[year].of(from, to);
    }

    private void select() {
        for (int a = first; index.selectivity() == Selectivity.POOLED && a <= last; a++) {
            pooled[a] = 0;
            for (int y : years) {
                pooled[a] += f(a, y) * index.share()[a][y];
            }
        }
        for (int y : years) {
            double most = largestIn(y);
            for (int a = first; a <= last; a++) {
                weight[a][y] = index.unit()[a][y] * largest[y].values[a] / most;
            }
        }
    }

    /** Hands back a multiple of some derivatives for ln X, which must be 0 in years without a value. */
    void backward(double factor, double[] byLogSum, Kernels kernels) {
        kernels.algebra.divide(byLogSum, sum, bySum, sum.length);
        kernels.algebra.scale(factor, 0, bySum, 0, bySum, sum.length);
        for (int a = first; a <= last; a++) {
            kernels.indexing.handBack(bySum, part[a], logSlope[a], stock.rows[a].byLogN(), stock.rows[a].byF());
        }
        if (index.selectivity() != Selectivity.GIVEN) {
            backwardThroughSelectivity();
        }
        for (int a = first; a <= last; a++) {
            double[] byF = stock.rows[a].byF();
            byF[stock.last] += carriesF ? byF[stock.last + 1] : 0;
            byF[stock.last + 1] = 0;
        }
    }

    private void backwardThroughSelectivity() {
        boolean isPooled = index.selectivity() == Selectivity.POOLED;
        Arrays.fill(byPooled, 0);
        for (int y : years) {
            double most = largestIn(y);
            for (int a = from; a <= to; a++) {
                double own = a < first || a > last ? 0 : index.unit()[a][y] * surviving[a][y] * stock.n(a, y);
                double byRaw = bySum[y] * (own - sum[y] * largest[y].slopes[a]) / most;
                byPooled[a] += byRaw;
                stock.rows[a].byF()[fished(y)] += isPooled ? 0 : byRaw * index.share()[a][y];
            }
        }
        for (int a = first; isPooled && a <= last; a++) {
            for (int y : years) {
                stock.rows[a].byF()[y] += byPooled[a] * index.share()[a][y];
            }
        }
    }
}
