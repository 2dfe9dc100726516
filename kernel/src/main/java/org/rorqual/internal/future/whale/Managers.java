package org.rorqual.internal.future.whale;

import java.util.function.ToDoubleFunction;
import org.rorqual.internal.future.ClosedLoop;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.future.limits.Cla;
import org.rorqual.internal.future.limits.ClaCalculator;
import org.rorqual.internal.future.limits.History;
import org.rorqual.internal.future.limits.Pbr;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.model.CatchRule;

/** What those who set a whale stock's catch know in a trial: the records, the catches as reported, and the surveys. For one thread. */
final class Managers implements ClosedLoop.Observer<Pod>, ClosedLoop.Estimator<Managers>, CatchRule.Situation {
    private final History recorded;
    private final History history;
    private final Sightings sightings;
    private final int adviceYear;
    private int year;
    private double lastCatch;
    private boolean stopped;

    /** Takes the records from before the stock's first year, with the estimates up to the advice year. */
    Managers(History recorded, Sightings sightings, int adviceYear) {
        this.recorded = recorded;
        this.sightings = sightings;
        this.adviceYear = adviceYear;
        history = recorded.copy();
    }

    @Override
    public void begin(Pod truth, Streams streams) {
        history.resetTo(recorded);
        stopped = false;
        if (truth.firstYear() == adviceYear) {
            survey(adviceYear - 1, truth.totalBefore[0], streams);
        }
    }

    @Override
    public void observe(Pod truth, int seen, Streams streams) {
        truth.settle();
        double taken = truth.robustness.takenPerSeen(seen);
        history.addCatch(seen, truth.caught[0] / taken, truth.femalesCaught[0] / taken);
        if (seen + 1 >= adviceYear && (seen + 1 - adviceYear) % sightings.interval() == 0) {
            survey(seen, truth.total[0], streams);
        }
    }

    private void survey(int surveyed, double total, Streams streams) {
        stopped |= !sightings.survey(
                history,
                surveyed,
                total,
                streams.deterministic() ? null : streams.of(0, surveyed, Streams.Purpose.SURVEY));
    }

    @Override
    public Managers assess(int now, Paths paths) {
        year = now;
        lastCatch = now == adviceYear ? history.caught(now - 1) : paths.at(ClosedLoop.ADVICE, now - 1, 0);
        return this;
    }

    static ToDoubleFunction<Managers> rule(Pbr pbr) {
        return now -> now.stopped ? 0 : pbr.limit(now.history, now.year);
    }

    /** For one thread. */
    static ToDoubleFunction<Managers> rule(Cla cla) {
        var calculator = new ClaCalculator();
        double[] nominal = new double[1];
        return now -> {
            if (now.stopped) {
                return 0;
            }
            int blockStart = now.year - (now.year - now.adviceYear) % cla.block();
            if (now.year == blockStart) {
                nominal[0] = calculator.nominal(now.history, now.year, cla);
                if (Double.isNaN(nominal[0])) {
                    throw new NoResultException("in " + now.year
                            + " the Catch Limit Algorithm finds no stock that fits the catches and estimates");
                }
            }
            return cla.adjusted(nominal[0], now.history, blockStart, now.year);
        };
    }

    @Override
    public int year() {
        return year;
    }

    @Override
    public double stock() {
        return stopped ? 0 : history.estimate(history.estimatesBefore(year) - 1);
    }

    @Override
    public double lastCatch() {
        return lastCatch;
    }

    @Override
    public double catchAt(double rate) {
        return rate * stock();
    }
}
