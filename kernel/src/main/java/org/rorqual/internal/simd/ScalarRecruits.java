package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Fused.fma;

final class ScalarRecruits implements Recruits {
    @Override
    public void predict(Years data, double resilience, double floor) {
        for (int y = 0; y < data.residual().length; y++) {
            double bracket = fma(data.crowding()[y], -resilience, 1 + resilience);
            double level = Math.max(bracket, floor);
            double span = level + level - bracket;
            data.span()[y] = span;
            data.residual()[y] = data.recruits()[y] * span / (data.adults()[y] * level * level);
        }
    }

    @Override
    public void differentiate(Years data, double resilience, double compensation, double shift) {
        for (int y = 0; y < data.residual().length; y++) {
            data.residual()[y] += shift;
            double pull = data.residual()[y] * data.precision()[y];
            double byBracket = pull * resilience / data.span()[y];
            double byLogCapacity = byBracket * data.crowding()[y] * -compensation;
            data.pull()[y] = pull;
            data.byLogResilience()[y] = byBracket * (data.crowding()[y] - 1);
            data.byLogCapacity()[y] = byLogCapacity;
            data.byAdults()[y] = -(pull + byLogCapacity) / data.adults()[y];
            data.byRecruits()[y] = pull / data.recruits()[y];
        }
    }
}
