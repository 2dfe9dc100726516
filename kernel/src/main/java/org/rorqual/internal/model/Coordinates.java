package org.rorqual.internal.model;

import org.rorqual.model.Evaluator;

/**
 * Coordinates y in which a model is easier to sample than in its parameters x. They differ only in some random effects.
 * Allocates nothing.
 */
public interface Coordinates {
    /** Fills y for a point. */
    void fromParameters(double[] x, double[] y);

    /**
     * Fills x, evaluates the model there, and returns its objective less {@code ln |dx / dy|}, with the gradient for y.
     * Infinity marks a y that no x has.
     */
    double objective(double[] y, double[] x, double[] gradient);

    /** The parameters themselves. */
    static Coordinates plain(Evaluator model) {
        return new Coordinates() {
            @Override
            public void fromParameters(double[] x, double[] y) {
                System.arraycopy(x, 0, y, 0, x.length);
            }

            @Override
            public double objective(double[] y, double[] x, double[] gradient) {
                System.arraycopy(y, 0, x, 0, x.length);
                return model.objective(x, gradient);
            }
        };
    }
}
