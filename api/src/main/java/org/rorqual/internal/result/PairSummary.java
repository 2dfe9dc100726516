package org.rorqual.internal.result;

import java.util.Arrays;
import java.util.List;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.math.Spread;

/**
 * How one quantity fared in one pair of a cross-test, over the n replicates that gave it a value:
 *
 * <pre>
 * bias = mean - truth                        with error  sd / sqrt(n)
 * rmse = sqrt(mean of (estimate - truth)^2)  with error  sd of those squares / (2 rmse sqrt(n))
 * </pre>
 */
public record PairSummary(
        double truth,
        double mean,
        double bias,
        double relativeBias,
        double biasError,
        double sd,
        double rmse,
        double rmseError,
        int values,
        double hessianCoverage,
        double hessianCoverageError,
        int hessianIntervals) {
    static PairSummary of(int column, double truth, List<Row> converged) {
        List<Row> rows = converged.stream()
                .filter(row -> Double.isFinite(row.values()[column]))
                .toList();

        double[] values = rows.stream().mapToDouble(row -> row.values()[column]).toArray();
        var squares = new Spread(Arrays.stream(values)
                .map(value -> (value - truth) * (value - truth))
                .toArray());
        var sample = new Spread(values);
        double rmse = Math.sqrt(squares.mean());
        double root = Math.sqrt(values.length);
        var covered = rows.stream()
                .mapToDouble(row -> row.series()[column])
                .filter(value -> !Double.isNaN(value))
                .summaryStatistics();
        double share = covered.getSum() / covered.getCount();
        return new PairSummary(
                truth,
                sample.mean(),
                sample.mean() - truth,
                (sample.mean() - truth) / Math.abs(truth),
                sample.sd() / root,
                sample.sd(),
                rmse,
                rmse == 0 ? 0.0 : squares.sd() / (2 * rmse * root),
                values.length,
                share,
                shareError(share, covered.getCount()),
                (int) covered.getCount());
    }

    static double shareError(double share, long count) {
        return Math.sqrt(share * (1 - share) / count);
    }
}
