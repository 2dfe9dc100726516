package org.rorqual.internal.fishery;

/** A fitted stock's spawners and recruits, by year. */
public interface RecruitHistory {
    double ssb(int year);

    double recruits(int year);

    /** Whether a year's recruits are no estimate, since nothing has seen them. */
    boolean isAssumed(int year);
}
