package org.rorqual.internal.model.capability;

import java.util.Optional;

/** For quantities whose limits do not cover if they are read from the objective. */
public interface OwnLimits {
    /** Why neither the curvature nor the rise gives this quantity limits, and what to do; empty if they do. */
    String whyBiased(String quantity);

    /** Its lower and upper limit at the current point, if the model has a way to them. */
    default Optional<double[]> limits(String quantity, double level) {
        return Optional.empty();
    }
}
