package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.LANES;
import static org.rorqual.internal.simd.Species.load;

final class VectorRecruits implements Recruits {
    @Override
    public void predict(Years data, double resilience, double floor) {
        for (int y = 0; y < data.residual().length; y += LANES) {
            var response = load(data.density(), y).fma(-resilience, 1 + resilience);
            var level = response.max(floor);
            var mirrored = level.add(level).sub(response);
            mirrored.intoArray(data.mirrored(), y);
            load(data.recruits(), y)
                    .mul(mirrored)
                    .div(load(data.adults(), y).mul(level).mul(level))
                    .intoArray(data.residual(), y);
        }
    }

    @Override
    public void differentiate(Years data, double resilience, double compensation, double shift) {
        for (int y = 0; y < data.residual().length; y += LANES) {
            var residual = load(data.residual(), y).add(shift);
            var density = load(data.density(), y);
            var byResidual = residual.mul(load(data.precision(), y));
            var byResponse = byResidual.mul(resilience).div(load(data.mirrored(), y));
            var byLogCapacity = byResponse.mul(density).mul(-compensation);
            residual.intoArray(data.residual(), y);
            byResidual.intoArray(data.byResidual(), y);
            byResponse.mul(density.sub(1)).intoArray(data.byLogResilience(), y);
            byLogCapacity.intoArray(data.byLogCapacity(), y);
            byResidual.add(byLogCapacity).neg().div(load(data.adults(), y)).intoArray(data.byAdults(), y);
            byResidual.div(load(data.recruits(), y)).intoArray(data.byRecruits(), y);
        }
    }
}
