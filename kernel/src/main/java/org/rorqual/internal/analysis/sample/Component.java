package org.rorqual.internal.analysis.sample;

/**
 * A centre with a precision {@code P = U'U}: the place and the shape of one part of a posterior. Allocates nothing once made.
 *
 * @param logRoot {@code ln det U}
 */
record Component(double[] centre, Metric metric, double logRoot) {
    Component(double[] centre, Metric metric) {
        this(centre, metric, metric.factor().logDeterminant() / 2);
    }

    /** Returns {@code (y - centre)' P (y - centre)}, and leaves {@code P (y - centre)} in {@code pull}. */
    double squaredDistance(double[] y, double[] pull) {
        int n = centre.length;
        double[] precision = metric.precision();
        double sum = 0;
        for (int i = 0; i < n; i++) {
            double row = 0;
            for (int j = 0; j < n; j++) {
                row += precision[i * n + j] * (y[j] - centre[j]);
            }
            pull[i] = row;
            sum += row * (y[i] - centre[i]);
        }
        return sum;
    }

    /** Replaces a padded z by {@code centre + U^-1 z}. */
    void place(double[] z) {
        metric.factor().unwhiten(z);
        for (int i = 0; i < centre.length; i++) {
            z[i] += centre[i];
        }
    }
}
