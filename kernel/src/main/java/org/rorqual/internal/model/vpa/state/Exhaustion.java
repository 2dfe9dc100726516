package org.rorqual.internal.model.vpa.state;

import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.model.capability.VanishingSlopes;
import org.rorqual.internal.model.vpa.Calendar;
import org.rorqual.internal.simd.Elementary;

/**
 * Cohorts that their catches use up. Their log survivors run to minus infinity, where every slope vanishes, so a
 * minimiser leaves them there even when other data or a held quantity would have some survive.
 */
public record Exhaustion(Calendar calendar, Cohorts cohorts) implements VanishingSlopes {
    /** Survivors under this share of the recruits count as none. */
    private static final double NONE = 1e-4;

    private static final double REVIVED = 0.03;
    /** The fall in the objective, for survivors as many as the recruits, that is worth following. */
    private static final double LEAST_PULL = 1e-3;

    private double share(int year) {
        return cohorts.survivors[cohorts.grid.cohort(year, 0)] / cohorts.recruits(year);
    }

    @Override
    public boolean any() {
        for (int y = cohorts.firstEstimated; y < calendar.years(); y++) {
            if (share(y) < NONE) {
                return true;
            }
        }
        return false;
    }

    /** Gives survivors back to each exhausted cohort whose slope in plain numbers asks for them. */
    @Override
    public boolean revive(double[] x, double[] gradient) {
        boolean revived = false;
        for (int y = cohorts.firstEstimated; y < calendar.years(); y++) {
            int parameter = y - cohorts.firstEstimated;
            if (share(y) < NONE && gradient[parameter] < -LEAST_PULL * share(y)) {
                x[parameter] = Elementary.log(REVIVED * cohorts.recruits(y));
                revived = true;
            }
        }
        return revived;
    }

    /** The years in which the exhausted cohorts were recruited. */
    public List<String> years() {
        return IntStream.range(cohorts.firstEstimated, calendar.years())
                .filter(y -> share(y) < NONE)
                .mapToObj(y -> Integer.toString(calendar.year(y)))
                .toList();
    }
}
