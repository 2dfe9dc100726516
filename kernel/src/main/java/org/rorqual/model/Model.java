package org.rorqual.model;

import java.util.List;

/**
 * A statistical model with its data. It must be immutable: threads share it, each through its own {@link Evaluator}.
 */
public interface Model {
    /** A short name, recorded in results. */
    String name();

    /** The parameters, in the order of the evaluator's vectors. */
    List<Parameter> parameters();

    /** The names of the terms that add up to the objective, in the order of {@link Evaluator#components}. */
    default List<String> components() {
        return List.of();
    }

    /** Results derived from the parameters, in the order that {@link Evaluator#quantity} indexes them. */
    default List<Quantity> quantities() {
        return List.of();
    }

    /** How many numbers {@link Evaluator#simulate} draws; 0 if the model cannot be bootstrapped. */
    default int observations() {
        return 0;
    }

    /** A new evaluator on the model's own data. */
    Evaluator evaluator();
}
