package org.rorqual.internal.future;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.InputException;
import org.rorqual.model.CatchRule;

/**
 * A rule that does not see the truth. The true stock yields data, an estimator reads them, a catch rule sets the catch, and the
 * true stock bears it. It runs the one simulation in lane 0. A failed assessment repeats the last catch.
 *
 * @param before the true stock's rule until the advice year
 */
public record ClosedLoop<M extends OperatingModel, E extends CatchRule.Situation>(
        int adviceYear,
        Rule<M> before,
        Observer<M> observer,
        Estimator<E> estimator,
        ToDoubleFunction<? super E> rule,
        Fishery<M> fishery)
        implements Rule<M> {
    /** The series of the catches that were set, which the stock may not give. */
    public static final String ADVICE = "advice";

    public static final String FAILED = "failed";

    /** Adds to the data that it shares with the estimator. */
    public interface Observer<M> {
        /** Begins a simulation, with the recorded data alone. */
        void begin(M truth, Streams streams);

        /** Sees a year once the stock has its orders. */
        void observe(M truth, int year, Streams streams);
    }

    @FunctionalInterface
    public interface Estimator<E> {
        /** What is known when a year's catch is set; null if the assessment fails, which the first may not. */
        @Nullable
        E assess(int year, Paths paths);
    }

    @FunctionalInterface
    public interface Fishery<M> {
        /** Orders the true stock to give the catch that was set. */
        void take(M truth, int year, double advice);
    }

    /** The series that a closed loop records. */
    public static List<Series> series(Horizon horizon) {
        return List.of(
                Series.amount(ADVICE, horizon.adviceYear(), horizon.lastYear()),
                new Series(FAILED, Series.Kind.FAILURE, horizon.adviceYear(), horizon.lastYear()));
    }

    /** A user's rule, whose answers are checked. */
    public static ToDoubleFunction<CatchRule.Situation> checked(String name, CatchRule rule) {
        return now -> {
            double advice = rule.catchFor(now);
            if (!(advice >= 0 && Double.isFinite(advice))) {
                throw new InputException("the rule '" + name + "' gave a catch of " + advice + " for " + now.year()
                        + "; it must be a number of 0 or more");
            }
            return advice;
        };
    }

    @Override
    public void order(M truth, int year, Streams streams, Paths paths) {
        if (year == truth.firstYear()) {
            observer.begin(truth, streams);
        }
        if (year < adviceYear) {
            before.order(truth, year, streams, paths);
        } else {
            E known = estimator.assess(year, paths);
            double advice = known == null ? paths.at(ADVICE, year - 1, 0) : rule.applyAsDouble(known);
            paths.row(paths.indexOf(ADVICE), year)[0] = advice;
            paths.row(paths.indexOf(FAILED), year)[0] = known == null ? 1 : 0;
            fishery.take(truth, year, advice);
        }
        observer.observe(truth, year, streams);
    }
}
