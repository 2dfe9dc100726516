package org.rorqual.internal.stock;

import org.apache.commons.math3.special.Erf;

/** The ageing-error matrix: the true age t is read as {@code round(t (1 + e))}, with e normal of SD cv. */
public final class AgeingError {
    private AgeingError() {}

    /** From age 1, where readings above {@code maxAge} drop out. */
    public static double[][] matrix(double cv, int maxAge) {
        return matrix(cv, 1, maxAge, false);
    }

    /**
     * The probability of each read age (row) for each true age (column). Younger readings count to the first age.
     *
     * @param pooled whether older readings count to the last age, and do not drop out
     */
    public static double[][] matrix(double cv, int first, int last, boolean pooled) {
        double[][] matrix = new double[last - first + 1][last - first + 1];
        for (int age = first; age <= last; age++) {
            double below = 0;
            for (int read = first; read <= last; read++) {
                double upTo = age == 0 || (pooled && read == last)
                        ? 1
                        : Erf.erfc((age - read - 0.5) / (cv * age * Math.sqrt(2))) / 2;
                matrix[read - first][age - first] = upTo - below;
                below = upTo;
            }
        }
        return matrix;
    }
}
