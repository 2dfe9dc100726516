package org.rorqual.internal.model.tuned;

import java.util.random.RandomGenerator;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.capability.PredictedSurveys;

/** The values of the indices, as estimates that can be drawn anew. */
record IndexPredictions(Indices indices, TunedTables tables) implements PredictedSurveys {
    @Override
    public int size() {
        return indices.size();
    }

    @Override
    public Table table() {
        return tables.fits();
    }

    @Override
    public void predict(RandomGenerator random, double[] closedForms, double[] logEstimates) {
        indices.predict(random, closedForms, logEstimates);
    }
}
