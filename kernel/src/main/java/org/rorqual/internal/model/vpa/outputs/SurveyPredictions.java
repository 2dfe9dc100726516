package org.rorqual.internal.model.vpa.outputs;

import java.util.random.RandomGenerator;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.capability.PredictedSurveys;
import org.rorqual.internal.model.vpa.terms.Surveys;

/** A density has each q as a parameter, so the draws need no closed forms. */
public record SurveyPredictions(Surveys surveys) implements PredictedSurveys {
    @Override
    public int size() {
        return surveys.likelihood.size();
    }

    @Override
    public Table table() {
        return surveys.likelihood.table();
    }

    @Override
    public void predict(RandomGenerator random, double[] closedForms, double[] logEstimates) {
        surveys.simulate(random, logEstimates);
    }
}
