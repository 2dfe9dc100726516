package org.rorqual.internal.future;

/** What a model file asks about its stock's future. Immutable. */
public interface Advice {
    Horizon horizon();

    /** For {@code advise}: the options see the true stock. */
    Groundwork advise(Basis basis);

    /** For {@code trial}: each option is a {@link ClosedLoop}. */
    Groundwork trial(Basis basis);
}
