package org.rorqual.model;

/**
 * A harvest rule of your own, for a closed-loop trial. It sees what managers would, and never the true stock. Many threads call
 * one rule, so it should keep no state.
 */
@FunctionalInterface
public interface CatchRule {
    /** The catch for the year, of 0 or more: weight for fish, and animals for whales. */
    double catchFor(Situation now);

    /** What is known when a year's catch is set. It is valid only during the call, and only rorqual implements it. */
    interface Situation {
        int year();

        /** For fish, the assessment's SSB projected to this year, before any of its catch. For whales, the latest estimate. */
        double stock();

        /** The catch that was set for the year before, or at first the one taken in it. */
        double lastCatch();

        /** The catch at a rate: for fish an F in the unit of the reference points, and for whales a share of the stock. */
        double catchAt(double rate);
    }
}
