package org.rorqual.internal.analysis.normal;

import java.util.random.RandomGenerator;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Widening;

/** The draws about one optimum. Immutable. */
interface Basin {
    /** Leaves the refitter evaluated at a draw, or returns false if that one is no stock. */
    boolean draw(Refitter at, RandomGenerator random, Widening widening);
}
