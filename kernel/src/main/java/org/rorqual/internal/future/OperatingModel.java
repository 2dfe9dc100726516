package org.rorqual.internal.future;

import org.rorqual.internal.model.Workspace;

/**
 * The true stock in a batch of simulations, one in each lane, for one thread. A new one has the best fit in every lane. In each year
 * it is opened, a {@link Rule} gives it orders through methods of its own, and it is closed. No step allocates, and no lane's
 * bits depend on another lane.
 */
public interface OperatingModel {
    /** The first year that it steps through. */
    int firstYear();

    /** Gives a lane the state and parameters of another fitted workspace. Returns why it cannot, or an empty string. */
    String load(int lane, Workspace member);

    /** Returns every lane to the start of the first year. */
    void restart();

    /** Draws the year's deviations. */
    void open(int year, Streams streams);

    /** Records the year under its orders, in the first of the paths' series, and moves on to the next. */
    void close(int year, Paths paths);

    int firstAge();

    /** A lane's numbers at age at the start of the open year, once it has its orders. */
    double[] numbers(int lane);
}
