package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Species.LANES;
import static org.rorqual.internal.simd.Species.load;

final class VectorRecruits implements Recruits {
    @Override
    public void predict(Years data, double resilience, double floor) {
        for (int y = 0; y < data.residual().length; y += LANES) {
            var bracket = load(data.crowding(), y).fma(-resilience, 1 + resilience);
            var level = bracket.max(floor);
            var span = level.add(level).sub(bracket);
            span.intoArray(data.span(), y);
            load(data.recruits(), y)
                    .mul(span)
                    .div(load(data.adults(), y).mul(level).mul(level))
                    .intoArray(data.residual(), y);
        }
    }

    @Override
    public void differentiate(Years data, double resilience, double compensation, double shift) {
        for (int y = 0; y < data.residual().length; y += LANES) {
            var residual = load(data.residual(), y).add(shift);
            var crowding = load(data.crowding(), y);
            var pull = residual.mul(load(data.precision(), y));
            var byBracket = pull.mul(resilience).div(load(data.span(), y));
            var byLogCapacity = byBracket.mul(crowding).mul(-compensation);
            residual.intoArray(data.residual(), y);
            pull.intoArray(data.pull(), y);
            byBracket.mul(crowding.sub(1)).intoArray(data.byLogResilience(), y);
            byLogCapacity.intoArray(data.byLogCapacity(), y);
            pull.add(byLogCapacity).neg().div(load(data.adults(), y)).intoArray(data.byAdults(), y);
            pull.div(load(data.recruits(), y)).intoArray(data.byRecruits(), y);
        }
    }
}
