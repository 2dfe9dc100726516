package org.rorqual.internal.analysis.sample;

import java.util.Locale;
import org.rorqual.internal.analysis.RunControl;

/** Watches the transitions of all chains, and says once, with the time to expect, if they keep reaching the greatest depth. */
final class Pace {
    private static final int BATCH = 60;

    private final Sampler.Request request;
    private final RunControl run;
    private long began = System.nanoTime();
    private int seen;
    private int saturated;
    private boolean told;

    Pace(Sampler.Request request, RunControl run) {
        this.request = request;
        this.run = run;
    }

    /** Takes a transition that has just ended, and its number in its chain. */
    synchronized void record(Nuts nuts, int transition) {
        saturated += request.cutOff(nuts) ? 1 : 0;
        if (told || ++seen < BATCH) {
            return;
        }
        long now = System.nanoTime();
        told = saturated >= BATCH / 4;
        if (told) {
            double left = (double) request.chains() * Math.max(0, request.warmup() + request.draws() - transition);
            long seconds = (long) Math.ceil((now - began) / 1e9 / BATCH * left);
            run.listener()
                    .notice(String.format(
                            Locale.ROOT,
                            "%d of the last %d trajectories were cut off at the greatest depth. At this pace the run needs"
                                    + " another %d min %d s. Narrower priors on what the data do not determine would shorten it.",
                            saturated,
                            BATCH,
                            seconds / 60,
                            seconds % 60));
        }
        began = now;
        seen = 0;
        saturated = 0;
    }
}
