package org.rorqual.internal.model.capability;

import java.util.random.RandomGenerator;
import org.rorqual.internal.model.Table;

/** Estimates of abundance that can be drawn anew, for a posterior predictive check. */
public interface PredictedSurveys {
    int size();

    /** One row for each, in order, with its series, year and estimate, and its area if it has one. */
    Table table();

    /** Draws the logarithm of each, at the current point and these values of the closed forms. */
    void predict(RandomGenerator random, double[] closedForms, double[] logEstimates);
}
