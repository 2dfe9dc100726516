package org.rorqual.internal.solve.marginal;

/** How {@link Laplace} finds the mode, and the slopes of ln det H. */
sealed interface Route permits ByDifferences, ByTraces {
    /** Drops the factor that the last point left. */
    void forget();

    /** Moves the random effects to their mode and returns ln det H; NaN if there is no mode with a positive definite H. */
    double settle(double[] mode, double decrement);

    double jointValue();

    double jointSlope(int effect);

    /** Fills the slope of {@code ln det(H) / 2} along each path. */
    void differentiate(double[] mode, double[] slope);

    /** After that, one fixed effect's path. */
    double[] path(int effect);

    /** After that too, sets the random effects of x by the paths. */
    void predict(double[] mode, double[] x);

    /** The largest move of a parameter in a central difference of the slopes. */
    double curvatureStep();
}
