package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.LANES;
import static org.rorqual.internal.simd.Species.load;

final class VectorIndexing implements Indexing {
    @Override
    public void addPart(double[] weight, double[] surviving, double[] n, double[] part, double[] sum) {
        for (int y = 0; y < sum.length; y += LANES) {
            var own = load(weight, y).mul(load(surviving, y)).mul(load(n, y));
            own.intoArray(part, y);
            load(sum, y).add(own).intoArray(sum, y);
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
        for (int y = 0; y < logSum.length; y += LANES) {
            var own = load(logIndex, y).sub(logQ).sub(load(logSum, y).mul(power));
            own.intoArray(residual, y);
            own.mul(load(precision, y)).intoArray(weighted, y);
        }
    }

    @Override
    public void handBack(double[] bySum, double[] part, double[] logSlope, double[] byLogN, double[] byF) {
        for (int y = 0; y < bySum.length; y += LANES) {
            var own = load(bySum, y).mul(load(part, y));
            load(byLogN, y).add(own).intoArray(byLogN, y);
            load(byF, y).add(own.mul(load(logSlope, y))).intoArray(byF, y);
        }
    }
}
