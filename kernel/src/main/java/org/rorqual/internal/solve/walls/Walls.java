package org.rorqual.internal.solve.walls;

import org.rorqual.internal.math.Jet;

/**
 * The edges of a small model's feasible region, such as a catch that takes all of its stock. Each wall has a positive
 * load, which may not exceed 1. Walls are in the order in which the model comes to them.
 */
public interface Walls {
    int count();

    /** A wall's load at the point last evaluated or probed, with the derivatives that were asked for there. */
    Jet load(int wall);

    /** The same after a Hessian, with its second derivatives, which a model need not carry until they are asked for. */
    Jet curvedLoad(int wall);

    /** Evaluates the loads up to a wall, with their gradients; returns false if the model broke down before it. */
    boolean probe(double[] x, int wall);

    /** The model's objective without derivatives; infinity beyond a wall. */
    double value(double[] x);

    /** A large change in a parameter. */
    double scale(int parameter);

    /** The parameters that move the model away from its walls as they rise, the surest first. */
    int[] controls();

    /** The ends of the range over which a parameter is searched. */
    double least(int parameter);

    double most(int parameter);

    /** The number of places at which the objective may have a corner. */
    int corners();

    /** A function that is zero in the middle of a rounded corner, at the point last evaluated. */
    Jet corner(int index);

    /** Rounds the objective's corners over this width; 0 restores the model as defined. */
    void roundCorners(double width);

    /**
     * Ends the model with its last data, which leaves the objective as it is but drops the later walls and corners, and
     * their cost. Later outputs then mean nothing. False restores the model as defined.
     */
    void endWithData(boolean early);

    /** A wall's short name, as in "the catch of 1958". */
    String name(int wall);

    /** What holds on a wall, as in "the catch of 1958 takes all of the mature females". */
    String describe(int wall);

    /** Why the point last evaluated is infeasible. */
    String breach();

    /** Whether the objective may flatten out along a ridge, so that its curvature at an optimum says little of its limits. */
    default boolean hasRidge() {
        return false;
    }

    /** The wall on which the point last evaluated lies, or -1. */
    default int touched() {
        for (int wall = 0; wall < count(); wall++) {
            if (load(wall).value() > 1 - 1e-5) {
                return wall;
            }
        }
        return -1;
    }
}
