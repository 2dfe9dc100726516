package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.LANES;
import static org.rorqual.internal.simd.Species.load;

final class VectorBackcast implements Backcast {
    @Override
    public void pope(Row row, double[] older) {
        for (int y = 0; y < row.f().length; y += LANES) {
            var spared = load(older, y + 1).mul(load(row.escape(), y));
            var lifted = load(row.lifted(), y);
            var n = spared.add(lifted);
            n.intoArray(row.n(), y);
            n.div(spared).intoArray(row.growth(), y);
            lifted.div(n).intoArray(row.thinning(), y);
        }
    }

    @Override
    public void baranov(Row row, double[] older) {
        for (int y = 0; y < row.f().length; y += LANES) {
            var f = load(row.f(), y);
            var z = f.add(load(row.m(), y));
            var growth = load(row.growth(), y);
            var survivors = load(older, y + 1);
            var perF = growth.sub(1).div(z);
            var slope = perF.add(f.mul(growth.sub(perF)).div(z));
            var step = load(row.catches(), y).div(survivors).sub(f.mul(perF)).div(slope);
            survivors.mul(growth).intoArray(row.n(), y);
            f.mul(perF).div(slope).intoArray(row.thinning(), y);
            step.intoArray(row.work(), y);
            f.add(step).intoArray(row.f(), y);
        }
    }

    @Override
    public void adjoint(Row row, double[] byOlder) {
        for (int y = 0; y < row.f().length; y += LANES) {
            var byLogN = load(row.byLogN(), y);
            var own = byLogN.sub(load(row.thinning(), y).mul(byLogN.add(load(row.byF(), y))));
            load(byOlder, y + 1).add(own).intoArray(byOlder, y + 1);
        }
    }
}
