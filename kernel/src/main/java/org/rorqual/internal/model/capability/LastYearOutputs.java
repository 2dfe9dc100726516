package org.rorqual.internal.model.capability;

import java.util.Optional;

/** Scalars that belong to the last year, and so mean something else in each peel of a retrospective. */
@FunctionalInterface
public interface LastYearOutputs {
    /** The quantity that a scalar stands for in a peel that ends in this year; empty if there is none. */
    Optional<String> asOf(String scalar, int lastYear);
}
