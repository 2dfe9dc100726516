package org.rorqual.internal.stock;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Chebyshev;
import org.rorqual.internal.simd.Elementary;

/**
 * A reader's {@link AgeingError} at any CV, for ages from 1. With E its matrix, an animal that was first read as f is read again
 * as s with the probability
 *
 * <pre>
 * P[f, s] = sum over t of E[f, t] E[s, t] / sum over t of E[f, t]
 * </pre>
 *
 * Both depend on the CV alone. To work them out costs many gradients, so an estimate takes them from {@link Chebyshev} series in
 * ln cv, whose pieces are made when first needed and shared by threads.
 */
public final class AgeingSeries {
    /**
     * The coefficients on one piece.
     *
     * @param matrix of E, by degree, at {@code read * maxAge + true age}
     * @param pairs of ln P, at {@code f * (maxAge + 1) + s}, and then by degree. All ages count from 0
     */
    public record Piece(double[][] matrix, double[][] pairs) {}

    public final int maxAge;
    public final double bias;
    private final Map<Integer, Piece> pieces = new ConcurrentHashMap<>();

    public AgeingSeries(double bias, int maxAge) {
        this.bias = bias;
        this.maxAge = maxAge;
    }

    public Piece piece(int index) {
        Piece known = pieces.get(index);
        return known != null ? known : pieces.computeIfAbsent(index, this::expand);
    }

    private Piece expand(int index) {
        int cells = maxAge * (maxAge + 1);
        double[][] both = Chebyshev.coefficients(index, logCv -> {
            // One more age stands for all older readings. No animal truly has it.
            double[][] matrix = AgeingError.matrix(Elementary.exp(logCv), bias, 1, maxAge + 1, true);
            double[] values = new double[2 * cells];
            for (int first = 0; first < maxAge; first++) {
                System.arraycopy(matrix[first], 0, values, first * maxAge, maxAge);
                double all = Arrays.stream(matrix[first], 0, maxAge).sum();
                for (int second = 0; second <= maxAge; second++) {
                    double sum = 0;
                    for (int age = 0; age < maxAge; age++) {
                        sum += matrix[first][age] * matrix[second][age];
                    }
                    values[cells + first * (maxAge + 1) + second] = Elementary.log(sum / all);
                }
            }
            return values;
        });
        return new Piece(
                Arrays.stream(both).map(row -> Arrays.copyOf(row, cells)).toArray(double[][]::new),
                IntStream.range(cells, 2 * cells)
                        .mapToObj(i ->
                                Arrays.stream(both).mapToDouble(row -> row[i]).toArray())
                        .toArray(double[][]::new));
    }
}
