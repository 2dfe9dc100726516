package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Fused.fma;

final class ScalarThinning implements Thinning {
    @Override
    public double first(Rows rows, int from, int t) {
        double[] own = rows.numbers()[t];
        double[] value = rows.numbers()[0];
        double[] exposed = rows.exposed();
        double spared = rows.spared()[0];
        double taken = -rows.taken()[0];
        double sparedT = t == 0 ? 0 : rows.spared()[t];
        double takenT = t == 0 ? 0 : -rows.taken()[t];
        for (int a = 0; a < exposed.length; a++) {
            double kept = own[from + a] * fma(exposed[a], taken, spared);
            own[from + a] = fma(value[from + a], fma(exposed[a], takenT, sparedT), kept);
        }
        return sum(own, from, rows.weights());
    }

    @Override
    public double second(Rows rows, int from, int t, int i, int j) {
        double[][] numbers = rows.numbers();
        double[] exposed = rows.exposed();
        double[] spared = rows.spared();
        double[] taken = rows.taken();
        for (int a = 0; a < exposed.length; a++) {
            double e = exposed[a];
            double kept = numbers[t][from + a] * fma(e, -taken[0], spared[0]);
            kept = fma(numbers[0][from + a], fma(e, -taken[t], spared[t]), kept);
            kept = fma(numbers[i][from + a], fma(e, -taken[j], spared[j]), kept);
            numbers[t][from + a] = fma(numbers[j][from + a], fma(e, -taken[i], spared[i]), kept);
        }
        return sum(numbers[t], from, rows.weights());
    }

    private static double sum(double[] row, int from, double[] weights) {
        double sum = 0;
        for (int lane = 0; lane < Lanes.BLOCK; lane += 2) {
            double even = 0;
            double odd = 0;
            for (int a = lane; a < weights.length; a += Lanes.BLOCK) {
                even = fma(row[from + a], weights[a], even);
                odd = fma(row[from + a + 1], weights[a + 1], odd);
            }
            sum += even + odd;
        }
        return sum;
    }
}
