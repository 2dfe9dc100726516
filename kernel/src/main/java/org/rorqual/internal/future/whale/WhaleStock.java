package org.rorqual.internal.future.whale;

import java.util.List;
import java.util.function.IntFunction;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.future.Statistic;

/** A kind of whale stock, as far as its file gives it. Immutable. */
public interface WhaleStock {
    /**
     * What the loop needs of it.
     *
     * @param statistics those of a trial
     */
    record Start(IntFunction<Pod> pods, List<Series> series, List<Statistic> statistics) {
        /** That of a fitted stock, which steps through the years from the first. */
        static Start of(IntFunction<Pod> pods, int firstYear, Horizon horizon) {
            return new Start(
                    pods, Pod.series(firstYear, horizon.lastYear()), Statistic.ofTrial(Pod.DEPLETION, horizon));
        }
    }

    /** Reads the best fit, and says what it assumes. Takes the fleets that will be given orders, and refuses one that cannot be. */
    Start start(Basis basis, Horizon horizon, List<Fleet.Use> fleets, Preparation found);
}
