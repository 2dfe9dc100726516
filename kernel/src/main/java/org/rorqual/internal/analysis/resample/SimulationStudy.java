package org.rorqual.internal.analysis.resample;

import java.util.function.UnaryOperator;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep;
import org.rorqual.internal.analysis.Sweep.Row;

/** A sweep over simulated data sets, one per key. */
public interface SimulationStudy extends Sweep {
    /** The layout of the rows that its workers give. */
    Layout layout();

    /** Puts rows of one layout in another. */
    default UnaryOperator<Row> arranging(Layout from, Layout to) {
        return to.from(from);
    }
}
