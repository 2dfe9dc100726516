package org.rorqual.internal.analysis;

import org.rorqual.internal.model.Workspace;

/**
 * A numbered set of fitted states: the best fit, the refits of a bootstrap, or normal or posterior draws. A member depends on the
 * run's seed and its own number alone, never on the thread or on the members visited before it. Thread-safe.
 */
public interface Ensemble {
    /** The formulation whose workspaces and quantities the members have. */
    Formulation formulation();

    /** Counts the members that fail, too. */
    int size();

    /** A new cursor, for one thread. */
    Cursor cursor();

    /** Stands at one member at a time. Before the first move, and after one that failed, it has nothing to read. */
    interface Cursor {
        /** Moves to a member, counted from 0, and returns why it failed, or an empty string. */
        String moveTo(int member);

        /** The model, evaluated at the member's parameters and weights, with the data that the member was fitted to. */
        Workspace workspace();

        /** The member's parameters on the working scale, in an array that the next move overwrites. */
        double[] parameters();

        /** The member's value of a quantity. A posterior draws its closed forms, such as q, which the workspace only solves. */
        double value(NamedQuantity quantity);
    }
}
