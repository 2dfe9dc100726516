package org.rorqual.internal.infer;

import java.util.List;

/** A sweep over simulated data sets, one per key. */
public interface Replicates extends Sweep {
    /** The names of a row's values. */
    List<String> columns();

    /** The names of all that a row holds, which a checkpoint must match. */
    default List<String> layout() {
        return columns();
    }
}
