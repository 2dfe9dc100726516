package org.rorqual.internal.model.statespace;

/**
 * One normal term of the joint density, linearised at a point: {@code residual + slopes (u - point)} is standard normal, and
 * independent of every other. Years, fleets, ages and states count from 0.
 *
 * @param year that of an observation, or the one that a step leads into
 * @param age for a step of ln F, the first that has the state
 * @param residual given the earlier ages of its fleet's year, or of its step
 * @param mean of the logarithm, whatever those ages hold, and so too the SD
 */
public record Innovation(
        Source source,
        int year,
        int fleet,
        int age,
        double residual,
        double mean,
        double sd,
        int[] states,
        double[] slopes) {
    /** The model's three sums. */
    public enum Source {
        FISHING,
        NUMBERS,
        OBSERVATION
    }
}
