package org.rorqual.internal.model;

import java.util.List;
import java.util.SortedMap;
import java.util.random.RandomGenerator;

/** A fitted model whose M and numbers at age are another model's data. */
public interface SourceModel {
    double mortality();

    /** The series, from the source's best fit. */
    double[] numbers();

    /** The series continued beyond its last year, for as long as the source has it. */
    SortedMap<Integer, Double> later();

    /** The factor by which the scatter of its surveys widens its limits. */
    double sdsr();

    List<String> warnings();

    /** A new bootstrap of the source, for one thread. */
    Redraws redraws();

    @FunctionalInterface
    interface Redraws {
        /** Refits one replicate, fills its series of numbers from {@code offset}, and returns its M. */
        double next(RandomGenerator random, double[] numbers, int offset);
    }
}
