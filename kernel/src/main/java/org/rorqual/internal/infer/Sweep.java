package org.rorqual.internal.infer;

import java.util.function.IntFunction;

/** Work in numbered units. A unit's row depends on its key alone, never on the thread or on what ran before it. */
@FunctionalInterface
public interface Sweep {
    /** A new worker, for one thread. */
    IntFunction<Row> worker();
}
