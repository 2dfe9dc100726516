package org.rorqual.model;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a model into the caller's buffers. Not thread-safe: use one per thread.
 *
 * <p>Vectors hold the parameters on their working scale ({@link Parameter#toWorking}). "The current point" is the one
 * last passed to {@link #objective} or {@link #hessian}.
 */
public interface Evaluator {
    /** Returns the negative log likelihood at {@code x} and fills its gradient. Infinity marks an infeasible point. */
    double objective(double[] x, double[] gradient);

    /** Fills the n by n Hessian at {@code x}, row after row. */
    void hessian(double[] x, double[] hessian);

    /** Fills the terms of the objective at the current point, as {@link Model#components} names them. */
    default void components(double[] values) {}

    /**
     * Returns a derived quantity at the current point.
     *
     * @param index its position in {@link Model#quantities}
     * @param element the position within a series, or 0
     * @param weight the factor on its gradient
     * @param gradient unless null, {@code weight} times the quantity's gradient is added to this
     */
    default double quantity(int index, int element, double weight, double @Nullable [] gradient) {
        throw new UnsupportedOperationException("this model has no derived quantities");
    }

    /** Draws a data set from the model at the current point, using no other source of chance than {@code random}. */
    default void simulate(RandomGenerator random, double[] observations) {
        throw new UnsupportedOperationException("this model cannot simulate data");
    }

    /** Replaces this evaluator's data with a copy of what {@link #simulate} drew. */
    default void observe(double[] observations) {
        throw new UnsupportedOperationException("this model cannot simulate data");
    }
}
