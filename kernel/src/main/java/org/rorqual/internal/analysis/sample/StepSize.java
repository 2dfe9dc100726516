package org.rorqual.internal.analysis.sample;

import org.rorqual.internal.simd.Elementary;

/**
 * Finds the step size that gives a mean acceptance, by dual averaging (Hoffman and Gelman 2014):
 *
 * <pre>
 * ln step[t] = ln start - sqrt(t) / (0.1 (t + 10)) sum of (target - acceptance)
 * </pre>
 *
 * The result is a mean of the ln step that forgets the early ones.
 */
final class StepSize {
    private final double logStart;
    private final double target;
    private double shortfall;
    private double logStep;
    private double logMean;
    private int count;

    StepSize(double start, double target) {
        this.target = target;
        logStart = Elementary.log(start);
        logStep = logStart;
        logMean = logStart;
    }

    double next() {
        return Elementary.exp(logStep);
    }

    void record(double acceptance) {
        count++;
        shortfall += target - acceptance;
        logStep = logStart - Math.sqrt(count) / (0.1 * (count + 10)) * shortfall;
        logMean += (logStep - logMean) / Math.sqrt(count * Math.sqrt(count));
    }

    double logResult() {
        return logMean;
    }
}
