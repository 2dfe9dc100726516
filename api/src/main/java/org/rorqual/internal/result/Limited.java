package org.rorqual.internal.result;

/** A row of a result that has a central value between limits. */
public interface Limited {
    double centre();

    double lower();

    double upper();

    /** How the limits were found, or empty. */
    default String limits() {
        return "";
    }

    /** Whether it was estimated, fixed or left on a bound, or empty. */
    default String status() {
        return "";
    }
}
