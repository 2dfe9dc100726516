package org.rorqual.internal.model.capability;

import java.util.random.RandomGenerator;

/** The capability of a stock that is given and not fitted to stand for its own uncertainty. */
public interface Iterations {
    /** Becomes the stock of one simulation, counted from 0. */
    void moveTo(int simulation, RandomGenerator random);

    /** The SD of the log of its last SSB. */
    double lastLogError();
}
