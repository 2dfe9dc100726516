package org.rorqual.internal.model.vpa.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.math.Chebyshev;
import org.rorqual.internal.math.Draws;
import org.rorqual.internal.model.capability.LabelledData;
import org.rorqual.internal.model.capability.LabelledData.Datum;
import org.rorqual.internal.model.vpa.hessian.HessianSum;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.AgePair;
import org.rorqual.internal.stock.AgeingSeries;

/**
 * The likelihood of one table of animals that were read twice, {@code -sum ln P[first, second]}, with the P of
 * {@link AgeingSeries}. The data are counts with a row for each first reading, whose last column holds all second readings above
 * the oldest age.
 */
public final class ReadTwice extends Term {
    private final AgeingCv cv;
    private final int columns;
    private final double[] counts;
    // The term's own series, and the piece that it was summed on.
    private final double[] coefficients = new double[Chebyshev.TERMS];
    private AgeingSeries.@Nullable Piece summed;

    public ReadTwice(String table, List<AgePair> pairs, AgeingCv cv) {
        super(Kind.DATA, table);
        this.cv = cv;
        int maxAge = cv.reader().error().maxAge;
        columns = maxAge + 1;
        counts = new double[size(maxAge)];
        for (AgePair pair : pairs) {
            if (pair.table().equals(table) && pair.first() <= maxAge) {
                counts[(Math.max(1, pair.first()) - 1) * columns + Math.clamp(pair.second(), 1, columns) - 1] +=
                        pair.animals();
            }
        }
    }

    public static int size(int maxAge) {
        return maxAge * (maxAge + 1);
    }

    /** Such counts as pairs. */
    public static List<AgePair> pairs(String table, int maxAge, double[] values, int offset) {
        return IntStream.range(0, size(maxAge))
                .filter(i -> values[offset + i] > 0)
                .mapToObj(i -> new AgePair(table, i / (maxAge + 1) + 1, i % (maxAge + 1) + 1, values[offset + i]))
                .toList();
    }

    public int size() {
        return counts.length;
    }

    @Override
    public double forward(double[] x, Kernels kernels) {
        cv.update(x);
        AgeingSeries.Piece piece = cv.piece();
        if (!piece.equals(summed)) {
            summed = piece;
            Arrays.fill(coefficients, 0);
            for (int i = 0; i < counts.length; i++) {
                for (int k = 0; counts[i] > 0 && k < coefficients.length; k++) {
                    coefficients[k] -= counts[i] * piece.pairs()[i][k];
                }
            }
        }
        return cv.series().sum(coefficients, 0);
    }

    @Override
    public void backward(double[] gradient, Kernels kernels) {
        if (cv.parameter() >= 0) {
            gradient[cv.parameter()] += cv.series().sum(coefficients, 1);
        }
    }

    @Override
    public void addHessian(HessianSum hessian) {
        if (cv.parameter() >= 0) {
            hessian.add(cv.parameter(), cv.parameter(), cv.series().sum(coefficients, 2));
        }
    }

    private double animals(int row) {
        double sum = 0;
        for (int i = row; i < row + columns; i++) {
            sum += counts[i];
        }
        return sum;
    }

    /** Each animal keeps its first reading, and is read again. */
    public void simulate(RandomGenerator random, double[] observations, int offset) {
        Arrays.fill(observations, offset, offset + counts.length, 0);
        double[][] pairs = cv.piece().pairs();
        for (int row = 0; row < counts.length; row += columns) {
            long animals = Math.round(animals(row));
            if (animals > 0) {
                for (int i = row; i < row + columns; i++) {
                    // A probability too small for a double has no logarithm.
                    double log = cv.series().sum(pairs[i], 0);
                    observations[offset + i] = Double.isNaN(log) ? 0 : Elementary.exp(log);
                }
                Draws.multinomial(random, animals, observations, offset + row, 1, columns);
            }
        }
    }

    public void observe(double[] observations, int offset) {
        System.arraycopy(observations, offset, counts, 0, counts.length);
        summed = null;
    }

    /** What the places of its counts stand for, from {@code offset} on. */
    public List<Datum> data(int offset) {
        List<Datum> all = new ArrayList<>();
        for (int row = 0; row < counts.length; row += columns) {
            String series = "the second readings in " + name + " of animals first read as " + (row / columns + 1);
            for (int age = 1; animals(row) > 0 && age <= columns; age++) {
                int place = row + age - 1;
                var ages = new AgeGroup(age, age < columns ? age : AgeGroup.OPEN);
                all.add(new Datum(offset + place, LabelledData.Kind.COUNT, series, List.of(0), ages, counts[place]));
            }
        }
        return all;
    }
}
