package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.LANES;
import static org.rorqual.internal.simd.Species.addLanes;
import static org.rorqual.internal.simd.Species.all;
import static org.rorqual.internal.simd.Species.load;

final class VectorThinning implements Thinning {
    @Override
    public double first(Rows rows, int from, int t) {
        double[] own = rows.numbers()[t];
        double[] value = rows.numbers()[0];
        double[] weights = rows.weights();
        var spared = all(rows.spared()[0]);
        var taken = all(-rows.taken()[0]);
        var sparedT = all(t == 0 ? 0 : rows.spared()[t]);
        var takenT = all(t == 0 ? 0 : -rows.taken()[t]);
        double sum = 0;
        for (int lane = 0; lane < Lanes.BLOCK; lane += LANES) {
            var partial = all(0);
            for (int a = lane; a < weights.length; a += Lanes.BLOCK) {
                var exposed = load(rows.exposed(), a);
                var kept = load(own, from + a).mul(exposed.fma(taken, spared));
                kept = load(value, from + a).fma(exposed.fma(takenT, sparedT), kept);
                kept.intoArray(own, from + a);
                partial = kept.fma(load(weights, a), partial);
            }
            sum = addLanes(sum, partial);
        }
        return sum;
    }

    @Override
    public double second(Rows rows, int from, int t, int i, int j) {
        double[] own = rows.numbers()[t];
        double[] value = rows.numbers()[0];
        double[] byI = rows.numbers()[i];
        double[] byJ = rows.numbers()[j];
        double[] spared = rows.spared();
        double[] taken = rows.taken();
        double[] weights = rows.weights();
        double sum = 0;
        for (int lane = 0; lane < Lanes.BLOCK; lane += LANES) {
            var partial = all(0);
            for (int a = lane; a < weights.length; a += Lanes.BLOCK) {
                var e = load(rows.exposed(), a);
                var kept = load(own, from + a).mul(e.fma(all(-taken[0]), all(spared[0])));
                kept = load(value, from + a).fma(e.fma(all(-taken[t]), all(spared[t])), kept);
                kept = load(byI, from + a).fma(e.fma(all(-taken[j]), all(spared[j])), kept);
                kept = load(byJ, from + a).fma(e.fma(all(-taken[i]), all(spared[i])), kept);
                kept.intoArray(own, from + a);
                partial = kept.fma(load(weights, a), partial);
            }
            sum = addLanes(sum, partial);
        }
        return sum;
    }
}
