package org.rorqual.internal.future;

import java.util.List;

/** The one loop over the years, for a batch of simulations on one thread. Projections, long runs and trials all go through it. */
public record Projector<M extends OperatingModel>(M stock, Streams streams, Paths paths, int lastYear) {
    public static <M extends OperatingModel> Projector<M> of(
            M stock, int width, List<Series> series, int lastYear, long seed) {
        return new Projector<>(
                stock, new Streams(seed, width, stock.firstYear(), lastYear), new Paths(series, width), lastYear);
    }

    public Paths run(Rule<M> rule) {
        stock.restart();
        return again(rule);
    }

    /** Runs through the same years and draws, from the stock as it stands. */
    public Paths again(Rule<M> rule) {
        advance(lastYear, rule);
        rule.order(stock, lastYear, streams, paths);
        stock.close(lastYear, paths);
        return paths;
    }

    /** Runs from the start, and leaves a year open and without orders. */
    public void reach(int end, Rule<M> rule) {
        stock.restart();
        advance(end, rule);
    }

    private void advance(int end, Rule<M> rule) {
        for (int year = stock.firstYear(); year < end; year++) {
            stock.open(year, streams);
            rule.order(stock, year, streams, paths);
            stock.close(year, paths);
        }
        stock.open(end, streams);
    }
}
