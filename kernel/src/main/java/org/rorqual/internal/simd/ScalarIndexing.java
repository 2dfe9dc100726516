package org.rorqual.internal.simd;

final class ScalarIndexing implements Indexing {
    @Override
    public void addPart(double[] weight, double[] surviving, double[] n, double[] part, double[] sum) {
        for (int y = 0; y < sum.length; y++) {
            part[y] = weight[y] * surviving[y] * n[y];
            sum[y] += part[y];
        }
    }

    @Override
    public void residuals(
            double[] logIndex,
            double[] logSum,
            double logQ,
            double power,
            double[] precision,
            double[] residual,
            double[] weighted) {
        for (int y = 0; y < logSum.length; y++) {
            residual[y] = logIndex[y] - logQ - logSum[y] * power;
            weighted[y] = residual[y] * precision[y];
        }
    }

    @Override
    public void handBack(double[] bySum, double[] part, double[] logSlope, double[] byLogN, double[] byF) {
        for (int y = 0; y < bySum.length; y++) {
            double own = bySum[y] * part[y];
            byLogN[y] += own;
            byF[y] += own * logSlope[y];
        }
    }
}
