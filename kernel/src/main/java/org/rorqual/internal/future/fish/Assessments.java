package org.rorqual.internal.future.fish;

import org.rorqual.internal.fishery.FishState;

/** Step 1 of a trial's year, for one thread: the stock as it is thought to have been at the end of a year. */
@FunctionalInterface
interface Assessments {
    /** Fills the state, or returns false if the assessment fails. A simulation asks for each year in turn, from the last recorded. */
    boolean assess(int year, FishState state);
}
