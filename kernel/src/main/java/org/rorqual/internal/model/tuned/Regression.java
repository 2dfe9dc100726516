package org.rorqual.internal.model.tuned;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.tuned.TunedProblem.Index;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.model.Parameter;

/**
 * One index against what it measures, with weights {@code w = 1 / c^2}:
 *
 * <pre>
 * residual = ln I - ln q - b ln X
 * squares  = sum w residual^2
 * </pre>
 *
 * ln q, and b unless it is given, minimise the squares, and so drop out of their gradient. Either may be held, and
 * the other then minimises them alone.
 */
final class Regression {
    final Index index;
    final int[] years;
    final Vulnerable vulnerable;
    final double[] logIndex;
    final double[] residual;

    /** The sum of ln c. */
    final double logScales;

    double logQ;
    double power;
    double squares;

    private final double[] precision;
    private final double[] weighted;
    private final double[] work;
    private final double totalPrecision;
    private double meanLogSum;
    private double spread;
    // NaN where it is solved for.
    private double heldLogQ = Double.NaN;
    private double heldPower;

    Regression(Stock stock, Index index, int width) {
        this.index = index;
        heldPower = Objects.requireNonNullElse(index.power(), Double.NaN);
        years = IntStream.range(0, index.values().length)
                .filter(y -> index.values()[y] > 0)
                .toArray();
        vulnerable = new Vulnerable(stock, index, years, width);
        logIndex = new double[width];
        residual = new double[width];
        precision = new double[width];
        weighted = new double[width];
        work = new double[width];
        for (int y : years) {
            logIndex[y] = Elementary.log(index.values()[y]);
            precision[y] = 1 / index.variances()[y];
        }
        totalPrecision = Arrays.stream(precision).sum();
        logScales = Arrays.stream(years)
                .mapToDouble(y -> Elementary.log(index.variances()[y]) / 2)
                .sum();
    }

    void registerHolds(Registry registry) {
        registry.holdable(Parameter.positive("q." + index.name(), 1), value -> heldLogQ = value);
        if (index.power() == null) {
            registry.holdable(Parameter.real("b." + index.name(), 1), value -> heldPower = value);
        }
    }

    void forward(Kernels kernels) {
        Algebra algebra = kernels.algebra;
        vulnerable.forward(kernels);
        double[] logSum = vulnerable.logSum;
        // The line passes through the means, or through a held ln q at ln X = 0.
        boolean held = !Double.isNaN(heldLogQ);
        meanLogSum = held ? 0 : algebra.dot(precision, logSum, logSum.length) / totalPrecision;
        double meanLogIndex = held ? heldLogQ : algebra.dot(precision, logIndex, logSum.length) / totalPrecision;
        if (Double.isNaN(heldPower)) {
            kernels.indexing.residuals(logSum, logSum, meanLogSum, 0, precision, residual, weighted);
            spread = algebra.dot(residual, weighted, logSum.length);
            double throughQ = held ? heldLogQ * algebra.dot(precision, logSum, logSum.length) : 0;
            power = (algebra.dot(weighted, logIndex, logSum.length) - throughQ) / spread;
        } else {
            power = heldPower;
        }
        logQ = meanLogIndex - power * meanLogSum;
        kernels.indexing.residuals(logIndex, logSum, logQ, power, precision, residual, weighted);
        squares = algebra.dot(residual, weighted, logSum.length);
    }

    void addBySquares(double derivative, Kernels kernels) {
        vulnerable.backward(-2 * power * derivative, weighted, kernels);
    }

    /** Hands back derivatives for ln q and b themselves. */
    void addBySolution(double byLogQ, double byPower, Kernels kernels) {
        double[] logSum = vulnerable.logSum;
        double throughPower = Double.isNaN(heldPower) ? (byPower - byLogQ * meanLogSum) / spread : 0;
        for (int y : years) {
            work[y] = precision[y]
                    * (throughPower * (residual[y] - power * (logSum[y] - meanLogSum))
                            - (Double.isNaN(heldLogQ) ? byLogQ * power / totalPrecision : 0));
        }
        vulnerable.backward(1, work, kernels);
    }

    /** The squares at another ln q and b. Hands back a multiple of their derivatives, and fills {@code by} with that for the two. */
    double squaresAt(double otherLogQ, double otherPower, double factor, double[] by, Kernels kernels) {
        double sum = 0;
        Arrays.fill(by, 0);
        for (int y : years) {
            double own = logIndex[y] - otherLogQ - otherPower * vulnerable.logSum[y];
            work[y] = -2 * factor * precision[y] * own;
            sum += precision[y] * own * own;
            by[0] += work[y];
            by[1] += work[y] * vulnerable.logSum[y];
        }
        vulnerable.backward(otherPower, work, kernels);
        return sum;
    }

    /** The index in a year: as given, unless a simulated one has replaced it. */
    double value(int year) {
        double given = index.values()[year];
        return Elementary.log(given) == logIndex[year] ? given : Elementary.exp(logIndex[year]);
    }

    /** A year's c. */
    double scale(int year) {
        return Math.sqrt(index.variances()[year]);
    }
}
