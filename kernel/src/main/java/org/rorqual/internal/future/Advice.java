package org.rorqual.internal.future;

/** What a model file asks about its stock's future. Immutable. */
public interface Advice {
    Horizon horizon();

    /** For {@code advise}: the options see the true stock. */
    Preparation advise(Basis basis);

    /** For {@code trial}: each option is a {@link ClosedLoop}. */
    Preparation trial(Basis basis);
}
