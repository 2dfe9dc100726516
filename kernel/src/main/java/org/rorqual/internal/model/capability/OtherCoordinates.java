package org.rorqual.internal.model.capability;

import org.rorqual.internal.model.Coordinates;

/** Coordinates in which a model is easier to sample than in its parameters. */
@FunctionalInterface
public interface OtherCoordinates {
    /** Those about the current point, in which only the free parameters move. */
    Coordinates about(boolean[] free);
}
