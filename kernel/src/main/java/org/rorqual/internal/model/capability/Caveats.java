package org.rorqual.internal.model.capability;

/**
 * Where a model departs from what the public {@code Evaluator} promises, and so rules out some analyses.
 *
 * @param whyNoLikelihood why the objective's curvature and rise give no intervals; empty if they do
 * @param whyNoPosterior why the objective does not give a posterior of what the model reports; empty if it does
 * @param simulatesFromCurrentPoint if not, a bootstrap cannot be nested in a simulation
 */
public record Caveats(String whyNoLikelihood, String whyNoPosterior, boolean simulatesFromCurrentPoint) {
    public static final Caveats NONE = new Caveats("", "", true);

    /** Data are always drawn about one fixed fit. */
    public static final Caveats FIXED_SOURCE = new Caveats("", "", false);

    public static Caveats noLikelihood(String why) {
        return new Caveats(why, why, true);
    }

    public static Caveats noPosterior(String why) {
        return new Caveats("", why, true);
    }
}
