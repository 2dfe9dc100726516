package org.rorqual.internal.bench;

import org.openjdk.jmh.annotations.Param;
import org.rorqual.internal.analysis.Formulation;

/** How the cost grows with the years, on a synthetic stock. */
public class GrowthBench extends FitBench {
    @Param({"60", "300", "1200"})
    public int years;

    @Override
    Formulation formulation() {
        return BenchModels.synthetic(years);
    }
}
