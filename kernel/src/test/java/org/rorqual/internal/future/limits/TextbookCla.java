package org.rorqual.internal.future.limits;

import java.util.Arrays;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * The Catch Limit Algorithm by brute force. It shares none of the engine's devices: even steps in the root of mu, in log
 * K and in the bias, each cell of K weighed by the depletion that it spans, and no derivative.
 */
final class TextbookCla {
    private static final int PRODUCTIVITIES = 100;
    private static final int CAPACITIES = 1200;
    private static final int BIASES = 40;

    private final double[] catches;
    private final double[][] mass = new double[PRODUCTIVITIES][CAPACITIES];
    // At the edges of the cells, and negative below the protection level.
    private final double[][] limits = new double[PRODUCTIVITIES][CAPACITIES + 1];

    /** Years count from the first of the catches, and the limit is for the year after the last. */
    TextbookCla(double[] catches, int[] years, double[] estimates, double[][] covariance) {
        this.catches = catches;
        RealMatrix h =
                MatrixUtils.inverse(MatrixUtils.createRealMatrix(covariance)).scalarMultiply(1.0 / 16);
        RealVector ones = MatrixUtils.createRealVector(new double[years.length]).mapAdd(1);
        RealVector rowSums = h.operate(ones);
        double all = rowSums.dotProduct(ones);
        double top = Math.log(1e4 * Arrays.stream(estimates).max().orElseThrow());
        for (int i = 0; i < PRODUCTIVITIES; i++) {
            double root = (i + 0.5) / PRODUCTIVITIES;
            double mu = 0.05 * root * root;
            double least = leastCapacity(mu);
            double bottom = Math.log(1e-7 * least);
            double step = (top - bottom) / CAPACITIES;
            double before = 0;
            for (int j = 0; j <= CAPACITIES; j++) {
                double capacity = least + Math.exp(bottom + j * step);
                double stock = run(mu, capacity)[catches.length];
                limits[i][j] = 3 * mu * (stock / capacity - 0.54) * stock;
                if (j > 0) {
                    double[] middle = run(mu, least + Math.exp(bottom + (j - 0.5) * step));
                    RealVector e = ones.copy();
                    for (int k = 0; k < years.length; k++) {
                        e.setEntry(k, Math.log(estimates[k] / middle[Math.max(years[k], 0)]));
                    }
                    mass[i][j - 1] = root
                            * (stock / capacity - before)
                            * overBias(h.operate(e).dotProduct(e), rowSums.dotProduct(e), all);
                }
                before = stock / capacity;
            }
        }
    }

    /** Simpson's rule in the log of the bias, over the part of its range that has mass. */
    private static double overBias(double squares, double cross, double all) {
        double centre = (cross + 1) / all;
        double to = Math.min(Math.log(5.0 / 3), centre + 6 / Math.sqrt(all));
        double from = Math.min(to, centre) - 6 / Math.sqrt(all);
        double sum = 0;
        for (int k = 0; k <= BIASES; k++) {
            double log = from + (to - from) * k / BIASES;
            sum += (k == 0 || k == BIASES ? 1 : k % 2 == 1 ? 4 : 2)
                    * Math.exp(log - (squares - 2 * log * cross + log * log * all) / 2);
        }
        return sum * (to - from);
    }

    private double[] run(double mu, double capacity) {
        double[] stock = new double[catches.length + 1];
        stock[0] = capacity;
        for (int t = 0; t < catches.length; t++) {
            double share = stock[t] / capacity;
            stock[t + 1] = Math.max(0, stock[t] - catches[t] + 1.4184 * mu * stock[t] * (1 - share * share));
        }
        return stock;
    }

    private double leastCapacity(double mu) {
        double low = 0;
        double high = 2 * Arrays.stream(catches).sum();
        for (int step = 0; step < 60; step++) {
            double middle = (low + high) / 2;
            if (run(mu, middle)[catches.length] > 0) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }

    /** The probability that the limit is at most a value. */
    double probabilityOf(double limit) {
        double below = 0;
        double total = 0;
        for (int i = 0; i < PRODUCTIVITIES; i++) {
            for (int j = 0; j < CAPACITIES; j++) {
                double left = limits[i][j];
                double right = limits[i][j + 1];
                total += mass[i][j];
                below += mass[i][j] * (right <= limit ? 1 : left >= limit ? 0 : (limit - left) / (right - left));
            }
        }
        return below / total;
    }
}
