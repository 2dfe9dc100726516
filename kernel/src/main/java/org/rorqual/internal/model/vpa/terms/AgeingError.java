package org.rorqual.internal.model.vpa.terms;

import org.apache.commons.math3.special.Erf;

/**
 * The ageing-error matrix: the true age t is read as {@code round(t (1 + e))}, with e normal of SD cv, and at least as 1.
 */
public final class AgeingError {
    private AgeingError() {}

    /** The probability of each read age (row) for each true age (column). Readings above {@code maxAge} drop out. */
    public static double[][] matrix(double cv, int maxAge) {
        double[][] matrix = new double[maxAge][maxAge];
        for (int age = 1; age <= maxAge; age++) {
            double below = 0;
            for (int read = 1; read <= maxAge; read++) {
                double upTo = Erf.erfc((age - read - 0.5) / (cv * age * Math.sqrt(2))) / 2;
                matrix[read - 1][age - 1] = upTo - below;
                below = upTo;
            }
        }
        return matrix;
    }
}
