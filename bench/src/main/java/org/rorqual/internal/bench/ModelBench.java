package org.rorqual.internal.bench;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Warmup;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.profile.ProfileBranch;

/** The models, and the main formulations of ADAPT-VPA, side by side. */
@SuppressWarnings("NullAway.Init")
public class ModelBench extends FitBench {
    private static final int STEPS = 6;

    @Param({
        "i-stock",
        "i-stock:ageing-error",
        "i-stock:ageing-error-pairs",
        "i-stock:fit-age-45",
        "i-stock:m-piecewise-45",
        "i-stock:logistic",
        "i-stock:expected-catches",
        "areas-iv-v",
        "area-iv",
        "area-iv:blocks",
        "baleen-area-iv",
        "baleen-chain-area-iv",
        "tanaka-i-stock:r-estimated"
    })
    public String model;

    @Override
    Formulation formulation() {
        return BenchModels.formulation(model);
    }

    /** As the TMB script does: six steps of 2% outward from the optimum along M, or along the first parameter that is listed. */
    @Benchmark
    @OperationsPerInvocation(STEPS)
    @Warmup(iterations = 6, time = 1)
    public double profilePoint() {
        NamedQuantity measure = fitted.formulation().reported().getFirst();
        ProfileBranch branch = ProfileBranch.of(fitted, measure, at);
        double estimate = at.value(measure);
        double sum = 0;
        for (int step = 1; step <= STEPS; step++) {
            Solution solution = branch.at(estimate * StrictMath.exp(0.02 * step));
            if (!solution.converged()) {
                throw new IllegalStateException(solution.stop().reason());
            }
            sum += solution.objective();
        }
        return sum;
    }
}
