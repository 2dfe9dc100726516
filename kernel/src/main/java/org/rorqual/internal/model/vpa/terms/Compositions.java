package org.rorqual.internal.model.vpa.terms;

import java.util.Arrays;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Draws;
import org.rorqual.internal.model.vpa.FleetData;
import org.rorqual.internal.model.vpa.hessian.GradientRow;
import org.rorqual.internal.model.vpa.hessian.HessianSum;
import org.rorqual.internal.model.vpa.hessian.Sensitivity;
import org.rorqual.internal.model.vpa.state.AgeCurve;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Likelihood.Multinomial;
import org.rorqual.internal.simd.Stencil;
import org.rorqual.internal.stock.Ageing.Reader;

/**
 * The likelihood of one fleet's age compositions, with n animals aged in a year and r their observed shares:
 *
 * <pre>
 * expected[g, y] = sum over true ages a of reading[y][g, a] S[a] N[y, a]
 * p[g, y]        = expected[g, y] / sum of the year's expected
 * term           = -lambda sum n r ln(p / r)
 * 1 / lambda     = max(1, mean over years of n sum (r - p)^2 / sum p (1 - p))
 * </pre>
 *
 * Reads the numbers at age, and hands its derivatives for them back to {@link Cohorts}. Owns the selectivity S. The reading
 * may move with an estimated CV.
 */
public final class Compositions extends Term {
    public final FleetData data;
    public final AgeCurve selectivity;
    public final Multinomial table;
    /** The columns that hold a sample. */
    public final int[] sampled;

    public double lambda = 1;
    private final Cohorts cohorts;
    private final Sensitivity sensitivity;
    private final GradientRow yearRow;
    private final GradientRow groupRow;
    private final int width;
    private final int groups;
    private final AgeReading[] readings;
    private final double[] available;
    private final double[] weights;
    private int firstWeighted;
    private int endWeighted;
    private final double[] logRatio;
    // The derivatives of the expected numbers: for each parameter of the selectivity, and for the ln cv of their year.
    private final double[][] partials;
    private final double[] cvPartial;

    public Compositions(
            FleetData data,
            AgeCurve selectivity,
            Function<Reader, AgeingCv> cvs,
            Cohorts cohorts,
            Sensitivity sensitivity) {
        super(Kind.DATA, "ages." + data.name());
        this.sensitivity = sensitivity;
        yearRow = sensitivity.newRow();
        groupRow = sensitivity.newRow();
        this.data = data;
        this.selectivity = selectivity;
        this.cohorts = cohorts;
        width = data.width();
        groups = data.groups();
        table = Multinomial.of(groups, width);
        sampled = IntStream.range(0, data.columns())
                .filter(y -> data.sampled(data.first() + y))
                .toArray();
        readings = AgeReading.of(data, selectivity, cvs, cohorts);
        available = new double[selectivity.value.length];
        weights = new double[selectivity.value.length];
        logRatio = new double[groups * width];
        partials = new double[selectivity.parameters.length][groups * width];
        cvPartial = new double[groups * width];
        observe(data.observed(), 0);
    }

    public int size() {
        return groups * width;
    }

    public void observe(double[] observations, int offset) {
        System.arraycopy(observations, offset, table.observed(), 0, size());
        for (int y = 0; y < width; y++) {
            double aged = 0;
            for (int i = y; i < size(); i += width) {
                aged += table.observed()[i];
            }
            table.aged()[y] = aged;
            for (int i = y; i < size(); i += width) {
                table.inverseShare()[i] = table.observed()[i] > 0 ? aged / table.observed()[i] : 1;
            }
        }
    }

    @Override
    public double forward(double[] x, Kernels kernels) {
        selectivity.update(x, kernels);
        kernels.algebra.multiply(selectivity.value, cohorts.survivorship.value, available, available.length);
        for (AgeReading reading : readings) {
            if (reading.update(x, kernels)) {
                // A stencil leaves alone the rows that it lacks.
                cohorts.clearDerivatives();
                for (double[] partial : partials) {
                    Arrays.fill(partial, 0);
                }
            }
            reading.apply(reading.matrix.all, available, table.expected(), kernels);
        }
        kernels.likelihood.multinomial(table, lambda);
        kernels.likelihood.log(table.ratio(), logRatio, size());
        return -lambda * kernels.algebra.dot(table.observed(), logRatio, size());
    }

    @Override
    public void backward(double[] gradient, Kernels kernels) {
        for (AgeReading reading : readings) {
            reading.handBack(available, table.byExpected(), kernels);
            reading.addByCv(available, table.byExpected(), cvPartial, gradient, kernels);
        }
        for (int k = 0; k < partials.length; k++) {
            kernels.algebra.multiply(available, selectivity.slope[k], weights, weights.length);
            for (AgeReading reading : readings) {
                reading.apply(reading.matrix.bySelectivity[k], weights, partials[k], kernels);
            }
            gradient[selectivity.parameters[k]] += kernels.algebra.dot(partials[k], table.byExpected(), size());
        }
    }

    public double predictedShare(int group, int column) {
        return table.ratio()[group * width + column] / table.inverseShare()[group * width + column];
    }

    public double observedShare(int group, int column) {
        return table.observed()[group * width + column] / table.aged()[column];
    }

    /** Sets lambda from the current residuals and returns its change. */
    public double reweight() {
        double sum = 0;
        int samples = 0;
        for (int y : sampled) {
            // Data that were drawn over more ages may have no animal in these.
            if (table.aged()[y] == 0) {
                continue;
            }
            samples++;
            double squares = 0;
            double variance = 0;
            for (int g = 0; g < groups; g++) {
                double p = predictedShare(g, y);
                double difference = observedShare(g, y) - p;
                squares += difference * difference;
                variance += p * (1 - p);
            }
            sum += table.aged()[y] * squares / variance;
        }
        double before = lambda;
        lambda = Math.min(1, samples / sum);
        return Math.abs(lambda - before);
    }

    public void simulate(RandomGenerator random, double[] observations, int offset) {
        Arrays.fill(observations, offset, offset + size(), 0);
        for (int y : sampled) {
            double aged = table.aged()[y];
            long draws = Math.max(1, Math.round(lambda * aged));
            for (int i = y; i < size(); i += width) {
                observations[offset + i] = table.expected()[i];
            }
            Draws.multinomial(random, draws, observations, offset + y, width, groups);
            for (int i = y; i < size(); i += width) {
                observations[offset + i] *= aged / (double) draws;
            }
        }
    }

    @Override
    public void addHessian(HessianSum hessian) {
        for (AgeReading reading : readings) {
            if (reading.cv != null && reading.matrix instanceof ReadingMatrix.Estimated estimated) {
                estimated.updateForHessian(reading.cv.series(), Dispatch.kernels());
            }
        }
        int block = 0;
        for (int y : sampled) {
            while (!readings[block].holds(y)) {
                block++;
            }
            AgeReading reading = readings[block];
            int[] youngest = reading.matrix.youngest;
            int[] end = reading.matrix.end;
            GradientRow sum = yearRow.clear();
            double expected = 0;
            for (int g = 0; g < groups; g++) {
                int i = g * width + y;
                for (int a = youngest[g]; a < end[g]; a++) {
                    weights[a] = reading.matrix.shares[g][a] * selectivity.value[a];
                }
                GradientRow row = sensitivity.add(groupRow.clear(), 1, data.first() + y, weights, youngest[g], end[g]);
                for (int k = 0; k < partials.length; k++) {
                    row.add(selectivity.parameters[k], partials[k][i]);
                }
                if (reading.cv != null) {
                    row.add(reading.cv.parameter(), cvPartial[i]);
                }
                hessian.addSquare(lambda * table.observed()[i] / (table.expected()[i] * table.expected()[i]), row);
                sum.add(1, row);
                expected += table.expected()[i];
            }
            hessian.addSquare(-lambda * table.aged()[y] / (expected * expected), sum);
            addSelectivityCurvature(y, reading, hessian);
            if (reading.cv != null && reading.matrix instanceof ReadingMatrix.Estimated estimated) {
                addCvCurvature(y, estimated, reading.cv.parameter(), hessian);
            }
        }
    }

    /** Fills the weights with the derivative of a column's term for each age's numbers, through a stencil. */
    private void weigh(Stencil terms, int column) {
        Arrays.fill(weights, 0);
        firstWeighted = weights.length;
        endWeighted = 0;
        for (int t = terms.age().length - 1, target = 0; t >= 0; t--) {
            target = terms.target()[t] >= 0 ? terms.target()[t] : target;
            int a = terms.age()[t];
            weights[a] += terms.share()[t] * selectivity.value[a] * table.byExpected()[target + column];
            firstWeighted = Math.min(firstWeighted, a);
            endWeighted = Math.max(endWeighted, a + 1);
        }
    }

    private double weighted(int year, double[] byAge) {
        double sum = 0;
        for (int a = firstWeighted; a < endWeighted; a++) {
            sum += weights[a] * cohorts.number(year, a) * byAge[a];
        }
        return sum;
    }

    private GradientRow weightedRow(int year) {
        return sensitivity.add(groupRow.clear(), 1, year, weights, firstWeighted, endWeighted);
    }

    private void addSelectivityCurvature(int column, AgeReading reading, HessianSum hessian) {
        int year = data.first() + column;
        for (int i = 0; i < partials.length; i++) {
            weigh(reading.matrix.bySelectivity[i], column);
            for (int j = 0; j <= i; j++) {
                double second = 0;
                for (int a = firstWeighted; a < endWeighted; a++) {
                    second += weights[a] * cohorts.number(year, a) * selectivity.relativeSecond(i, j, a);
                }
                hessian.add(selectivity.parameters[i], selectivity.parameters[j], second);
            }
            for (int a = firstWeighted; a < endWeighted; a++) {
                weights[a] *= selectivity.slope[i][a];
            }
            hessian.addCross(1, weightedRow(year), selectivity.parameters[i]);
        }
    }

    private void addCvCurvature(int column, ReadingMatrix.Estimated reading, int logCv, HessianSum hessian) {
        int year = data.first() + column;
        weigh(reading.curvature, column);
        hessian.add(logCv, logCv, weighted(year, cohorts.ones));
        weigh(reading.slope, column);
        for (int k = 0; k < partials.length; k++) {
            hessian.add(logCv, selectivity.parameters[k], weighted(year, selectivity.slope[k]));
        }
        hessian.addCross(1, weightedRow(year), logCv);
    }

    /** Replaces the fleet's observed catches in the fitted ages by their total times the predicted shares. */
    void substituteExpectedCatches(double[] removals) {
        int from = data.edges()[0];
        int to = data.edges()[groups];
        for (int y : sampled) {
            int year = data.first() + y;
            double caught = 0;
            double exposed = 0;
            for (int a = from; a < to; a++) {
                caught += data.caught()[y][a];
                exposed += selectivity.value[a] * cohorts.number(year, a);
            }
            for (int a = from; a < to; a++) {
                removals[cohorts.grid.cell(year, a)] +=
                        caught * selectivity.value[a] * cohorts.number(year, a) / exposed - data.caught()[y][a];
            }
        }
    }
}
