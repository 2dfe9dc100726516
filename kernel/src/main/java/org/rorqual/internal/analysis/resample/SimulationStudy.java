package org.rorqual.internal.analysis.resample;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.rorqual.internal.analysis.Sweep;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.Sweep.Row;

/** A sweep over simulated data sets, one per key. */
public interface SimulationStudy extends Sweep {
    /** The names of a row's values. */
    List<String> columns();

    /** The names of all that every row holds, which a checkpoint must match. Main results may follow its values. */
    List<String> layout();

    /** Computes the first stored replicates again, and warns if a correction since they were stored has changed them. */
    default List<String> recheck(int[] keys, Ledger ledger) {
        List<Row> stored = Arrays.stream(keys)
                .limit(3)
                .mapToObj(ledger::find)
                .filter(Objects::nonNull)
                .toList();
        if (stored.isEmpty()) {
            return List.of();
        }
        IntFunction<Row> worker = worker();
        return stored.stream()
                .filter(row -> !row.resembles(worker.apply(row.key())))
                .limit(1)
                .map(row ->
                        "The stored replicate " + (row.key() + 1) + " is not what this release computes: the model or"
                                + " its fit has been corrected since. The stored replicates are kept, and are in the summary."
                                + " For results of this release alone, use a new folder.")
                .toList();
    }
}
