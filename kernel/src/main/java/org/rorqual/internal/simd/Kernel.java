package org.rorqual.internal.simd;

import java.util.List;
import java.util.function.IntConsumer;

/** A few loops with a scalar and a vector twin, which give the same bits. */
public interface Kernel {
    /** Each exercise is called with the rounds from 0 up to this. */
    int ROUNDS = 64;

    /** The length of arrays that are long enough for any exercise. */
    int EXERCISE_LENGTH = 48 * 48;

    /**
     * One call of each method on small inputs, for the warm-up. Over the rounds every branch is taken, and loops run from no
     * turn to several, so that real inputs do not undo the compilation.
     */
    List<IntConsumer> exercises();
}
