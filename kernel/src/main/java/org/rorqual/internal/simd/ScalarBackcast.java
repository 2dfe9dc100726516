package org.rorqual.internal.simd;

final class ScalarBackcast implements Backcast {
    @Override
    public void pope(Row row, double[] older) {
        for (int y = 0; y < row.f().length; y++) {
            double spared = older[y + 1] * row.escape()[y];
            double n = spared + row.lifted()[y];
            row.n()[y] = n;
            row.growth()[y] = n / spared;
            row.thinning()[y] = row.lifted()[y] / n;
        }
    }

    @Override
    public void baranov(Row row, double[] older) {
        for (int y = 0; y < row.f().length; y++) {
            double f = row.f()[y];
            double z = f + row.m()[y];
            double perF = (row.growth()[y] - 1) / z;
            double slope = perF + f * (row.growth()[y] - perF) / z;
            double step = (row.catches()[y] / older[y + 1] - f * perF) / slope;
            row.n()[y] = older[y + 1] * row.growth()[y];
            row.thinning()[y] = f * perF / slope;
            row.work()[y] = step;
            row.f()[y] = f + step;
        }
    }

    @Override
    public void adjoint(Row row, double[] byOlder) {
        for (int y = 0; y < row.f().length; y++) {
            byOlder[y + 1] += row.byLogN()[y] - row.thinning()[y] * (row.byLogN()[y] + row.byF()[y]);
        }
    }
}
