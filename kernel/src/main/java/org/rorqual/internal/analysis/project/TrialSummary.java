package org.rorqual.internal.analysis.project;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.rorqual.internal.future.ClosedLoop;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.future.Statistic;
import org.rorqual.internal.future.Value;
import org.rorqual.internal.math.Spread;

/** One option's results in a closed loop: those of its paths, its failed assessments, and the pooled variation of its catch. */
public final class TrialSummary {
    /** The share of all assessments that failed. */
    public static final String FAILED_SHARE = ClosedLoop.FAILED + ".share";

    private TrialSummary() {}

    /** Without simulations, the failures are those of the deterministic run. */
    public static Map<String, Value> of(Outlook<?> outlook, Futures futures) {
        Map<String, Value> values = PathSummary.of(outlook, futures);
        int from = outlook.horizon().adviceYear();
        int to = outlook.horizon().lastYear();
        Paths paths = futures.simulated().width() > 0 ? futures.simulated() : futures.deterministic();
        int n = paths.width();
        double[] failures = each(paths, lane -> Statistic.sum(paths, ClosedLoop.FAILED, from, to, lane));
        double count = Arrays.stream(failures).sum();
        double error = new Spread(failures).sd() * Math.sqrt(n);
        values.put(ClosedLoop.FAILED, Value.simulated(count, error));
        values.put(FAILED_SHARE, Value.simulated(count / n / (to - from + 1), error / n / (to - from + 1)));
        double[] changes = each(paths, lane -> Statistic.changes(paths, from, to, lane));
        double[] catches = each(paths, lane -> Statistic.sum(paths, Series.CATCH, from, to - 1, lane));
        double caught = Arrays.stream(catches).sum();
        double ratio = Arrays.stream(changes).sum() / caught;
        double spread = new Spread(each(paths, lane -> changes[lane] - ratio * catches[lane])).sd();
        values.put("AAV.pooled", Value.simulated(ratio, spread * Math.sqrt(n) / caught));
        return values;
    }

    private static double[] each(Paths paths, IntToDoubleFunction value) {
        return IntStream.range(0, paths.width()).mapToDouble(value).toArray();
    }
}
