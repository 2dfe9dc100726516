package org.rorqual.internal.simd;

final class ScalarCatching implements Catching {
    @Override
    public void exponents(Batch batch, double[] f, double[] share, double[] out) {
        int width = batch.width();
        for (int a = 0; a < batch.ages(); a++) {
            for (int l = 0; l < width; l++) {
                out[a * width + l] = f[l] * batch.selectivity()[a * width + l] * -share[a * width + l];
            }
        }
    }

    @Override
    public void weigh(
            Batch batch, double[] weight, double[] bySlope, double level, double sign, double[] escape, Total out) {
        int width = batch.width();
        for (int l = 0; l < width; l++) {
            double sum = 0;
            double slope = 0;
            for (int a = 0; a < batch.ages(); a++) {
                int i = a * width + l;
                sum += batch.numbers()[i] * (escape[i] * sign + level) * weight[i];
                slope += batch.numbers()[i] * escape[i] * batch.selectivity()[i] * bySlope[i];
            }
            out.sum()[l] = sum;
            out.slope()[l] = slope;
        }
    }

    @Override
    public void baranov(Batch batch, double[] f, double[] weight, double[] escape, Total out) {
        int width = batch.width();
        for (int l = 0; l < width; l++) {
            double sum = 0;
            double slope = 0;
            for (int a = 0; a < batch.ages(); a++) {
                int i = a * width + l;
                double fished = f[l] * batch.selectivity()[i];
                double perZ = 1 / (fished + batch.m()[i]);
                double survival = escape[i] * batch.spared()[i];
                double dying = (1 - survival) * perZ;
                double exposed = batch.numbers()[i] * weight[i];
                sum += exposed * dying * fished;
                slope += exposed * batch.selectivity()[i] * perZ * (dying * batch.m()[i] + fished * survival);
            }
            out.sum()[l] = sum;
            out.slope()[l] = slope;
        }
    }

    @Override
    public void survive(Batch batch, double[] escape, double plus) {
        int width = batch.width();
        int oldest = batch.ages() - 1;
        double[] n = batch.numbers();
        for (int l = 0; l < width; l++) {
            double staying =
                    n[oldest * width + l] * escape[oldest * width + l] * (plus * batch.spared()[oldest * width + l]);
            for (int a = oldest - 1; a >= 0; a--) {
                int i = a * width + l;
                n[i + width] = n[i] * escape[i] * batch.spared()[i] + staying;
                staying = 0;
            }
        }
    }
}
