package org.rorqual.internal.model.capability;

/** Standard errors for outputs that lie outside the likelihood. */
@FunctionalInterface
public interface OwnErrors {
    /** Infinity if it cannot be had, and NaN for an output that has none. */
    double ownStandardError(String quantity);
}
