package org.rorqual.internal.analysis.sample;

import java.util.random.RandomGenerator;

/** A Metropolis-Hastings move that can cross between optima, which trajectories seldom do. It allocates nothing, and belongs to one thread. */
@FunctionalInterface
interface Jump {
    Jump NONE = (_, _) -> {};

    /** Replaces y by the next point of its chain, which may be y itself. */
    void move(double[] y, RandomGenerator random);
}
