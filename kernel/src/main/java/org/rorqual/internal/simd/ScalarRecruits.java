package org.rorqual.internal.simd;

import static org.rorqual.internal.simd.Fused.fma;

final class ScalarRecruits implements Recruits {
    @Override
    public void predict(Years data, double resilience, double floor) {
        for (int y = 0; y < data.residual().length; y++) {
            double response = fma(data.density()[y], -resilience, 1 + resilience);
            double level = Math.max(response, floor);
            double mirrored = level + level - response;
            data.mirrored()[y] = mirrored;
            data.residual()[y] = data.recruits()[y] * mirrored / (data.adults()[y] * level * level);
        }
    }

    @Override
    public void differentiate(Years data, double resilience, double compensation, double shift) {
        for (int y = 0; y < data.residual().length; y++) {
            data.residual()[y] += shift;
            double byResidual = data.residual()[y] * data.precision()[y];
            double byResponse = byResidual * resilience / data.mirrored()[y];
            double byLogCapacity = byResponse * data.density()[y] * -compensation;
            data.byResidual()[y] = byResidual;
            data.byLogResilience()[y] = byResponse * (data.density()[y] - 1);
            data.byLogCapacity()[y] = byLogCapacity;
            data.byAdults()[y] = -(byResidual + byLogCapacity) / data.adults()[y];
            data.byRecruits()[y] = byResidual / data.recruits()[y];
        }
    }
}
