package org.rorqual.internal.math;

import java.util.function.DoubleFunction;

/**
 * Chebyshev series on the pieces of a line, each 0.05 long. They give a smooth function of one variable, and its derivatives,
 * to rounding error and for a few multiply-adds. An instance holds the polynomials at one point.
 */
public final class Chebyshev {
    public static final int TERMS = 8;
    private static final double HALF_WIDTH = 0.025;

    /** By derivative, up to the second, and then by degree. */
    public final double[][] polynomials = new double[3][TERMS];

    public int piece;
    private double at = Double.NaN;

    /** By degree, the coefficients of some functions on a piece. */
    public static double[][] coefficients(int piece, DoubleFunction<double[]> functions) {
        double[][] sums = new double[TERMS][];
        for (int node = 0; node < TERMS; node++) {
            double angle = Math.PI * (node + 0.5) / TERMS;
            double[] values = functions.apply((2 * piece + 1 + StrictMath.cos(angle)) * HALF_WIDTH);
            for (int k = 0; k < TERMS; k++) {
                sums[k] = node == 0 ? new double[values.length] : sums[k];
                double weight = (k == 0 ? 1 : 2 * StrictMath.cos(k * angle)) / TERMS;
                for (int i = 0; i < values.length; i++) {
                    sums[k][i] += weight * values[i];
                }
            }
        }
        return sums;
    }

    public void moveTo(double x) {
        if (x == at) {
            return;
        }
        at = x;
        piece = (int) Math.floor(x / (2 * HALF_WIDTH));
        double u = x / HALF_WIDTH - (2 * piece + 1);
        double[] value = polynomials[0];
        double[] first = polynomials[1];
        double[] second = polynomials[2];
        value[0] = 1;
        value[1] = u;
        first[1] = 1 / HALF_WIDTH;
        for (int k = 2; k < TERMS; k++) {
            value[k] = 2 * u * value[k - 1] - value[k - 2];
            first[k] = 2 * u * first[k - 1] - first[k - 2] + 2 / HALF_WIDTH * value[k - 1];
            second[k] = 2 * u * second[k - 1] - second[k - 2] + 4 / HALF_WIDTH * first[k - 1];
        }
    }

    /** A derivative of the series with these coefficients. */
    public double sum(double[] coefficients, int derivative) {
        double sum = 0;
        for (int k = TERMS - 1; k >= 0; k--) {
            sum += coefficients[k] * polynomials[derivative][k];
        }
        return sum;
    }
}
