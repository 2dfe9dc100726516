package org.rorqual.internal.simd;

import java.util.List;

/** A kind of work, with the kernels that it uses. Each is warmed when enough of it has been done to repay that. */
public enum Workload {
    FACTORS,
    /** Fitting ADAPT-VPA. */
    COHORTS,
    /** Fitting BALEEN II. */
    HERDS,
    /** Fitting a tuned VPA. */
    BACKCASTS,
    /** Fitting a state-space model. */
    STATES,
    /** Projecting fish. */
    SHOALS,
    /** Projecting whales. */
    PODS,
    /** The Catch Limit Algorithm. */
    LIMITS;

    List<Class<? extends Kernel>> kernels() {
        return switch (this) {
            case FACTORS -> List.of(Algebra.class);
            case COHORTS ->
                List.of(BackProjection.class, Convolution.class, Likelihood.class, Recruits.class, Algebra.class);
            case HERDS -> List.of(Thinning.class);
            case BACKCASTS -> List.of(Backcast.class, Indexing.class, Likelihood.class, Algebra.class);
            case STATES -> List.of(Combining.class, Tiles.class, Likelihood.class, Algebra.class);
            case SHOALS -> List.of(Catching.class, Likelihood.class);
            case PODS -> List.of(Herding.class, Likelihood.class, Algebra.class);
            case LIMITS -> List.of(LimitGrid.class, Likelihood.class, Algebra.class);
        };
    }

    /** How many long runs' worth of cells come before the warm-up. Half of a tuned VPA is scalar in any case. */
    int patience() {
        return this == BACKCASTS ? 2 : 1;
    }
}
