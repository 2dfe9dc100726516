package org.rorqual.internal.future;

/** Decides what is taken from a stock. One object serves one thread, and begins afresh in the stock's first year. */
@FunctionalInterface
public interface Rule<M extends OperatingModel> {
    /** Gives the open year's orders. The paths hold the earlier years, and take any series that the rule has of its own. */
    void order(M stock, int year, Streams streams, Paths paths);

    /** This rule from a year on, and another before it. */
    default Rule<M> from(int firstYear, Rule<M> before) {
        return (stock, year, streams, paths) -> (year < firstYear ? before : this).order(stock, year, streams, paths);
    }
}
