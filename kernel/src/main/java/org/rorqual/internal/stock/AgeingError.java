package org.rorqual.internal.stock;

import org.apache.commons.math3.special.Erf;

/** The ageing-error matrix: the true age t is read as {@code round(t (1 + bias) (1 + e))}, with e normal of SD cv. */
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
        return matrix(cv, 0, first, last, pooled);
    }

    public static double[][] matrix(double cv, double bias, int first, int last, boolean pooled) {
        double[][] matrix = new double[last - first + 1][last - first + 1];
        for (int age = first; age <= last; age++) {
            double mean = age * (1 + bias);
            double before = 0;
            boolean passed = false;
            // Each share is a difference of tails on its own side of the mean, so that the least keep their digits.
            for (int read = first; read <= last; read++) {
                double beyond = pooled && read == last ? Double.POSITIVE_INFINITY : read + 0.5 - mean;
                // A half rounds up, also where it has lost its last bit.
                boolean passes = beyond > 1e-9;
                double tail = cv * mean == 0 ? 0 : Erf.erfc(Math.abs(beyond) / (cv * mean * Math.sqrt(2))) / 2;
                matrix[read - first][age - first] = passed ? before - tail : passes ? 1 - tail - before : tail - before;
                before = tail;
                passed = passes;
            }
        }
        return matrix;
    }
}
