package org.rorqual.internal.model;

import java.util.List;
import java.util.random.RandomGenerator;

/** A fitted model whose M and numbers at age are another model's data. */
public interface SourceModel {
    double mortality();

    /** The series, from the source's best fit. */
    double[] numbers();

    List<String> warnings();

    /** A new bootstrap of the source, for one thread. */
    Redraws redraws();

    @FunctionalInterface
    interface Redraws {
        /** Refits one replicate, fills its series of numbers from {@code offset}, and returns its M. */
        double next(RandomGenerator random, double[] numbers, int offset);
    }
}
