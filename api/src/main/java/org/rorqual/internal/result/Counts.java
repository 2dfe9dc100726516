package org.rorqual.internal.result;

import java.util.List;
import java.util.Map;

/** How many replicates ended in each way. */
public record Counts(
        int requested, int converged, int failed, int onBound, Map<String, Long> bounds, List<Failure> failures) {
    public record Failure(int replicate, String reason) {}
}
