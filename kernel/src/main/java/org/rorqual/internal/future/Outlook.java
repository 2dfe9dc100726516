package org.rorqual.internal.future;

import java.util.List;
import java.util.function.IntFunction;

/**
 * All that the loop needs to run a stock's options. Thread-safe.
 *
 * @param stocks makes a true stock of a padded width
 * @param series those of the stock, and then those of the rules
 * @param statistics of each path, besides its series
 */
public record Outlook<M extends OperatingModel>(
        Horizon horizon,
        Yardstick yardstick,
        IntFunction<M> stocks,
        List<Series> series,
        List<Policy<M>> options,
        List<Statistic> statistics) {
    /**
     * One of the user's options.
     *
     * @param words what it does
     * @param rules makes its rule for a padded width
     */
    public record Policy<M extends OperatingModel>(String name, String words, IntFunction<Rule<M>> rules) {}

    /**
     * What the stock is judged by.
     *
     * @param size the series that says how large it is
     * @param watched the series that the limit and the target refer to
     * @param limit NaN if there is none, as for the target
     * @param byWorstYear whether the leading risk is that of the worst year, and not of a fall in any year
     */
    public record Yardstick(String size, String watched, double limit, double target, boolean byWorstYear) {
        public Yardstick(String size, String watched, double limit, double target) {
            this(size, watched, limit, target, false);
        }
    }

    /** With one of its options alone. */
    public Outlook<M> only(String option) {
        List<Policy<M>> kept =
                options.stream().filter(each -> each.name.equals(option)).toList();
        return new Outlook<>(horizon, yardstick, stocks, series, kept, statistics);
    }

    public Projector<M> projector(int width, long seed) {
        return Projector.of(stocks.apply(width), width, series, horizon.lastYear(), seed);
    }
}
